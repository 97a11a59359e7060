package binarize

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/bgzf"
	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/bed"
	"github.com/annotate/annotate/internal/input"
)

// maxSignal is the limit on a bedGraph value, far above any read depth.
const maxSignal = 1e9

func (t *tally) readFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	data := bufio.NewReaderSize(file, bgzf.MaxBlockSize)
	head, _ := data.Peek(bgzf.MaxBlockSize)
	switch {
	case bytes.HasPrefix(head, []byte("\x26\xfc\x8f\x88")):
		err = errors.New("this is a bigWig file; convert it with bigWigToBedGraph")
	case bytes.HasPrefix(head, []byte("CRAM")), bytes.HasPrefix(head, []byte("@HD\t")), bytes.HasPrefix(head, []byte("@SQ\t")):
		err = errors.New("this is a CRAM or SAM file; convert it with samtools view -b")
	case !isBAM(head):
		return t.readText(input.NewReader(data, path))
	case t.kind != Reads:
		err = fmt.Errorf("a BAM file holds reads, not %s", t.kind)
	default:
		if err = t.readBAM(file, data); err != nil {
			err = fmt.Errorf("the BAM file is damaged or cut off: %w", err)
		}
	}
	if err != nil {
		return &input.Error{Name: path, Err: err}
	}
	return nil
}

func isBAM(head []byte) bool {
	unzipped, err := gzip.NewReader(bytes.NewReader(head))
	if err != nil {
		return false
	}
	var magic [4]byte
	_, err = io.ReadFull(unzipped, magic[:])
	return err == nil && string(magic[:]) == "BAM\x01"
}

func (t *tally) readBAM(file *os.File, data io.Reader) error {
	// A file cut between two blocks would otherwise read as whole. A pipe cannot be checked.
	if whole, err := bgzf.HasEOF(file); err == nil && !whole {
		return errors.New("it has no end-of-file block")
	}
	reader, err := bam.NewReader(data, 1)
	if err != nil {
		return err
	}
	defer func() { _ = reader.Close() }()
	reader.Omit(bam.AllVariableLengthData)
	for {
		read, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case read.Flags&sam.Unmapped != 0 || read.Ref == nil:
		case !t.Center || read.Flags&sam.Paired == 0:
			t.addRead(read.Ref.Name(), read.Pos, read.End(), read.Flags&sam.Reverse != 0)
		case read.Flags&sam.ProperPair != 0 && read.Flags&sam.Read1 != 0: // the first mate stands for the fragment
			half := max(read.TempLen, -read.TempLen) / 2
			t.addPoint(read.Ref.Name(), downstream(read.Pos, read.End(), read.Flags&sam.Reverse != 0, half))
		}
	}
}

func (t *tally) readText(text *input.Reader) error {
	rows := bed.NewScanner(text)
	for rows.Scan() {
		at := rows.Interval()
		switch t.kind {
		case Peaks:
			t.addSpan(at.Chrom, at.Start, at.End, 0)
		case BedGraph:
			value, err := strconv.ParseFloat(string(rows.Field(3)), 64)
			if err != nil || math.Abs(value) > maxSignal {
				return text.Errorf("the signal %s in column 4 is not a number within ±%g", input.Excerpt(rows.Field(3)), maxSignal)
			}
			if !math.IsNaN(value) { // deepTools writes nan where there is no data
				t.addSpan(at.Chrom, at.Start, at.End, value)
			}
		default:
			strand := string(strandField(rows))
			if strand != "+" && strand != "-" && !t.Center {
				return text.Errorf("a read needs a strand, + or -, in column 6; " +
					"use --center for fragments, --type peaks for peaks or --type bedgraph for signal")
			}
			t.addRead(at.Chrom, at.Start, at.End, strand == "-")
		}
	}
	return rows.Err()
}

// strandField is column 6 or, in a shorter row, the last.
func strandField(rows *bed.Scanner) []byte {
	column := 5
	for column > 3 && rows.Field(column) == nil {
		column--
	}
	return rows.Field(column)
}
