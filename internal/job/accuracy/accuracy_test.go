package accuracy

import (
	"slices"
	"testing"

	"github.com/annotate/annotate/gff"
)

func transcript(id string, reverse bool, ends ...int) gff.Gene {
	g := gff.Gene{SeqID: "c", ID: id, Reverse: reverse}
	for pair := range slices.Chunk(ends, 2) {
		g.Exons = append(g.Exons, gff.Exon{Start: pair[0], End: pair[1]})
	}
	return g
}

func TestCompare(t *testing.T) {
	reference := []gff.Gene{
		transcript("a", false, 0, 30, 60, 90),
		transcript("a", false, 9, 30, 60, 90),
		transcript("a", false, 9, 30, 60, 90), // differs only outside the coding part
		transcript("b", true, 100, 190),
		transcript("c", false, 200, 230),
	}
	predicted := []gff.Gene{
		transcript("second transcript", false, 9, 30, 60, 90),
		transcript("wrong start", true, 100, 160),
		transcript("wrong strand", true, 200, 230),
		transcript("false", false, 300, 330),
	}
	want := []Level{{"base", 180, 111, 171, 111}, {"exon", 5, 2, 5, 2}, {"stop", 3, 2, 4, 2}, {"gene", 3, 1, 4, 1}, {"transcript", 4, 1, 4, 1}}
	if got := Compare(reference, predicted); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if f1 := Compare(reference, nil)[3].F1(); f1 != 0 {
		t.Errorf("no predictions have F1 %v", f1)
	}
}
