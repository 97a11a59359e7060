package binarize

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/file/input"
)

const bamMagic = "BAM\x01"

func isBAM(head []byte) bool {
	unzipped, err := gzip.NewReader(bytes.NewReader(head))
	if err != nil {
		return false
	}
	var magic [len(bamMagic)]byte
	_, err = io.ReadFull(unzipped, magic[:])
	return err == nil && string(magic[:]) == bamMagic
}

func damagedBAM(err error) error { return fmt.Errorf("the BAM file is damaged or cut off: %w", err) }

func (t *tally) readBAM(data *bufio.Reader) error {
	references, plain, err := replaceHeader(data)
	if err != nil {
		return damagedBAM(err)
	}
	for _, r := range references {
		if length, listed := t.lengths[r.Name]; listed && length != r.Length {
			return fmt.Errorf("its chromosome %s has %d bases, and the sizes file says %d; give the sizes of the assembly that the reads were aligned to",
				input.Excerpt(r.Name), r.Length, length)
		}
	}
	if err := t.readRecords(plain, references); err != nil {
		return damagedBAM(err)
	}
	return nil
}

func (t *tally) readRecords(data io.Reader, references []Chromosome) error {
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
		case slices.ContainsFunc(read.Cigar, func(op sam.CigarOp) bool { return op.Type() > sam.CigarBack }): // End would panic
			return fmt.Errorf("the read %s has an unknown CIGAR operation", input.Excerpt(read.Name))
		default:
			t.addAlignment(references[read.Ref.ID()].Name, read)
		}
	}
}

func (t *tally) addAlignment(name string, read *sam.Record) {
	reverse := read.Flags&sam.Reverse != 0
	switch {
	case !t.Center || read.Flags&sam.Paired == 0:
		t.addRead(name, read.Pos, read.End(), reverse)
	case read.Flags&sam.ProperPair != 0 && read.Flags&sam.Read1 != 0: // the first mate stands for the fragment
		if half := max(read.TempLen, -read.TempLen) / 2; t.listed(name, read.Pos) {
			t.addPoint(name, downstream(read.Pos, read.End(), reverse, half))
		}
	}
}
