package binarize

import (
	"bytes"
	"slices"
	"testing"

	"github.com/annotate/annotate/internal/file/bam"
	"github.com/annotate/annotate/internal/file/bam/bamtest"
)

// forwardRead is the record of a read on chr1.
func forwardRead(start int) []byte {
	return bamtest.Record(bam.Record{Reference: 1, Start: start, Cigar: bamtest.Cigar("36M")}, "")
}

// countBAM returns the counts of chr1. The file also lists chrU, which the sizes lack.
func countBAM(t *testing.T, records []byte) ([]uint32, error) {
	l, err := newLayout([]Chromosome{{"chr1", 1000}}, Options{Kind: Reads, BinSize: 200, Shift: 100})
	if err != nil {
		t.Fatal(err)
	}
	header := bamtest.Header("", bam.Reference{Name: "chrU", Length: 50}, bam.Reference{Name: "chr1", Length: 1000})
	tally := l.newTally([]string{"in"})
	err = tally.readBAM(bytes.NewReader(bamtest.Pack(t, header, records)))
	return tally.counts["chr1"], err
}

func TestBAMReadsAreCounted(t *testing.T) {
	records := append(bytes.Repeat(forwardRead(350), 5000), forwardRead(0)...)
	if got, err := countBAM(t, records); err != nil || !slices.Equal(got, []uint32{1, 0, 5000, 0, 0}) {
		t.Errorf("got %v, error %v", got, err)
	}
}

// Whatever records a BAM file holds, they are counted on the listed bins or refused.
func FuzzBAM(f *testing.F) {
	f.Add(forwardRead(350))
	f.Fuzz(func(t *testing.T, records []byte) {
		if counts, _ := countBAM(t, records); counts != nil && len(counts) != 5 {
			t.Fatalf("chr1 has %d bins", len(counts))
		}
	})
}
