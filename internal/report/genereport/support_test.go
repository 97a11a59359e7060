package genereport

import (
	"slices"
	"testing"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/evidence"
)

func TestIsoformsAreOneGeneAndUseAJunctionOnce(t *testing.T) {
	transcripts := []gff.Gene{
		{ID: "a", SupportedIntrons: 2, Exons: []gff.Exon{{Start: 0, End: 100}, {Start: 200, End: 300}, {Start: 600, End: 700}}},
		{ID: "a", SupportedIntrons: 1, Exons: []gff.Exon{{Start: 0, End: 100}, {Start: 200, End: 400}}},
		{ID: "b", Reverse: true, Exons: []gff.Exon{{Start: 800, End: 850}, {Start: 900, End: 950}}},
	}
	var tally Tally
	tally.Add(gff.Sequence{ID: "c", Length: 1000}, transcripts)
	tally.AddEvidence(evidence.Hints{Introns: []evidence.Intron{
		{Start: 100, End: 200, Strand: evidence.Forward, Reads: 10},
		{Start: 300, End: 600, Proteins: 1},
		{Start: 850, End: 900, Strand: evidence.Forward, Reads: 9},
	}}, transcripts)
	if tally.Genes != 2 || tally.Transcripts != 3 || tally.CodingShare() != 0.5 {
		t.Errorf("got %+v", tally)
	}
	if s := tally.Support; s.Introns != 4 || s.Supported != 3 || s.Junctions != 3 || s.Used != 2 || !slices.Equal(s.byDepth, counts{2, 1}) {
		t.Errorf("got %+v", s)
	}
}
