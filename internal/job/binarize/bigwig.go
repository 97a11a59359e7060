package binarize

import (
	"errors"
	"fmt"
	"os"

	"github.com/annotate/annotate/internal/file/bigwig"
	"github.com/annotate/annotate/internal/file/input"
)

// startsAsBigWig looks into a plain file. A pipe can be read only once.
func startsAsBigWig(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	var head [4]byte
	n, _ := file.Read(head[:])
	return bigwig.Is(head[:n])
}

func (t *tally) readBigWig(file *os.File) error {
	info, err := file.Stat()
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("a bigWig file cannot be read from a pipe, since its index is at its end")
	case t.kind != BedGraph:
		return fmt.Errorf("a bigWig file holds signal, not %s", t.kind)
	}
	reader, err := bigwig.NewReader(file, info.Size())
	if err != nil {
		return err
	}
	warned := false
	for _, c := range reader.Chromosomes {
		// Some programs give the end of the data as the length, so a shorter one proves nothing.
		switch length, listed := t.lengths[c.Name]; {
		case listed && c.Length > length:
			return otherAssembly(c.Name, c.Length, length)
		case listed && c.Length < length && !warned:
			t.warnings, warned = append(t.warnings, fmt.Sprintf("%s: %v.", file.Name(), otherAssembly(c.Name, c.Length, length))), true
		}
	}
	return reader.Each(func(s bigwig.Span) error {
		if err := t.addSignal(s.Chromosome, s.Start, s.End, s.Value); err != nil {
			return fmt.Errorf("at base %d of %s: %w", s.Start+1, input.Excerpt(s.Chromosome), err)
		}
		return nil
	})
}
