package binarize

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"

	"github.com/annotate/annotate/internal/file/bam"
	"github.com/annotate/annotate/internal/file/bed"
	"github.com/annotate/annotate/internal/file/input"
)

// maxSignal is the limit on a bedGraph value, far above any read depth.
const maxSignal = 1e9

func (t *tally) readFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	data := bufio.NewReaderSize(file, bam.HeadSize)
	head, _ := data.Peek(bam.HeadSize)
	switch {
	case bytes.HasPrefix(head, []byte("\x26\xfc\x8f\x88")):
		err = errors.New("this is a bigWig file; convert it with bigWigToBedGraph")
	case bytes.HasPrefix(head, []byte("CRAM")), bytes.HasPrefix(head, []byte("@HD\t")), bytes.HasPrefix(head, []byte("@SQ\t")):
		err = errors.New("this is a CRAM or SAM file; convert it with samtools view -b")
	case !bam.Is(head):
		return t.readText(input.NewReader(data, path))
	case t.kind != Reads:
		err = fmt.Errorf("a BAM file holds reads, not %s", t.kind)
	default:
		err = t.readBAM(data)
	}
	if err != nil {
		return &input.Error{Name: path, Err: err}
	}
	return nil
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
			if at.End-at.Start > longestRead {
				t.file.long++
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
