package binarize

import (
	"io"

	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/file/bam"
)

func (t *tally) readBAM(data io.Reader) error {
	reader, err := bam.NewReader(data, 1) // the threads are shared out among the files
	if err != nil {
		return err
	}
	for _, r := range reader.References {
		if length, listed := t.lengths[r.Name]; listed && length != r.Length {
			return otherAssembly(r.Name, r.Length, length)
		}
	}
	for reader.Scan() {
		if read := reader.Record(); read.Flags&sam.Unmapped == 0 && read.Reference >= 0 {
			t.addAlignment(reader.References[read.Reference].Name, read)
		}
	}
	return reader.Err()
}

func (t *tally) addAlignment(name string, read *bam.Record) {
	reverse := read.Flags&sam.Reverse != 0
	switch {
	case !t.Center || read.Flags&sam.Paired == 0:
		t.addRead(name, read.Start, read.End(), reverse)
	case read.Flags&sam.ProperPair != 0 && read.Flags&sam.Read1 != 0: // the first mate stands for the fragment
		if half := max(read.TemplateLength, -read.TemplateLength) / 2; t.listed(name, read.Start) {
			t.addPoint(name, downstream(read.Start, read.End(), reverse, half))
		}
	}
}
