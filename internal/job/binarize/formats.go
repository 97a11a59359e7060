package binarize

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"

	"github.com/annotate/annotate/internal/file/bam"
	"github.com/annotate/annotate/internal/file/bed"
	"github.com/annotate/annotate/internal/file/bigwig"
	"github.com/annotate/annotate/internal/file/input"
)

func (t *tally) readFile(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	data := bufio.NewReaderSize(file, bam.HeadSize)
	head, _ := data.Peek(bam.HeadSize)
	switch {
	case bigwig.Is(head):
		err = t.readBigWig(file)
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

func (t *tally) readText(text *input.Reader) (err error) {
	rows, pairs := bed.NewScanner(text), hasEnding(text.Name(), "bedpe")
	rows.Pairs = t.kind == Reads
	for err == nil && rows.Scan() {
		at := rows.Interval()
		switch {
		case t.kind == Peaks:
			t.addPeak(at.Chrom, at.Start, at.End)
		case t.kind == BedGraph:
			err = t.addSignalRow(text, rows)
		case pairs || rows.IsPair():
			pairs, err = true, t.addPairRow(rows)
		default:
			err = t.addReadRow(text, rows)
		}
	}
	return cmp.Or(err, rows.Err())
}

func (t *tally) addSignalRow(text *input.Reader, rows *bed.Scanner) error {
	value, err := strconv.ParseFloat(string(rows.Field(3)), 64)
	if err != nil {
		return text.Errorf("the signal %s in column 4 is not a number within ±%g", input.Excerpt(rows.Field(3)), maxSignal)
	}
	at := rows.Interval()
	if err := t.addSignal(at.Chrom, at.Start, at.End, value); err != nil {
		return text.Errorf("%w", err)
	}
	return nil
}

// addPairRow counts a fragment once, at its middle. Its length is known, so it needs no shift.
func (t *tally) addPairRow(rows *bed.Scanner) error {
	at, whole, err := rows.Fragment()
	if !whole {
		t.file.unpaired++
	} else if t.listed(at.Chrom, at.Start) {
		t.addPoint(at.Chrom, (at.Start+at.End-1)/2)
	}
	return err
}

func (t *tally) addReadRow(text *input.Reader, rows *bed.Scanner) error {
	at, strand := rows.Interval(), string(strandField(rows))
	if strand != "+" && strand != "-" && !t.Center {
		return text.Errorf("a read needs a strand, + or -, in column 6; " +
			"use --center for fragments, --type peaks for peaks or --type bedgraph for signal")
	}
	if at.End-at.Start > longestRead {
		t.file.long++
	}
	t.addRead(at.Chrom, at.Start, at.End, strand == "-")
	return nil
}

// strandField is column 6 or, in a shorter row, the last.
func strandField(rows *bed.Scanner) []byte {
	column := 5
	for column > 3 && rows.Field(column) == nil {
		column--
	}
	return rows.Field(column)
}
