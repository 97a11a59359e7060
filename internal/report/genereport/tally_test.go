package genereport

import (
	"slices"
	"strconv"
	"testing"

	"github.com/annotate/annotate/gff"
)

func TestTallyCountsOverlapsOnce(t *testing.T) {
	var tally Tally
	tally.Add(gff.Sequence{ID: "c", Length: 2 * leastWindow}, []gff.Gene{
		{Exons: []gff.Exon{{Start: 0, End: 600}}, PartialLeft: true},
		{Exons: []gff.Exon{{Start: 500, End: 800}}, Confidence: 1},
		{Exons: []gff.Exon{{Start: 3000, End: 3100}, {Start: 3500, End: 3600}}},
	})
	if tally.Genes != 3 || tally.Partial != 1 || tally.CodingShare() != 0.25 || !slices.Equal(tally.longest[0].genes, counts{2, 1}) {
		t.Errorf("got %+v", tally)
	}
}

func TestTallyKeepsTheLongestSequences(t *testing.T) {
	var tally Tally
	for i := range 100 {
		tally.Add(gff.Sequence{ID: strconv.Itoa(i), Length: i * 37 % 100}, nil)
	}
	if n := len(tally.longest); n != shownSequences || tally.longest[0].sequence.Length != 99 || tally.longest[n-1].sequence.Length != 100-n {
		t.Errorf("got %+v", tally.longest)
	}
}

func TestInformation(t *testing.T) {
	for column, want := range map[[4]float64]float64{{1, 0, 0, 0}: 2, {0.5, 0, 0.5, 0}: 1, {0.25, 0.25, 0.25, 0.25}: 0} {
		if got := information(column); got != want {
			t.Errorf("%v has %v bits, not %v", column, got, want)
		}
	}
}
