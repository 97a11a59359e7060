package learn

import (
	"math"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
)

var fungus = simulate.Species{Code: 1, CodingGC: 0.5, NoncodingGC: 0.4, Introns: 2, Coding: 900, Intron: 70, Spacer: 600}

// counted returns the counts of a simulated genome's true genes, with the confidence that rate gives each exon.
func counted(t *testing.T, species simulate.Species, r regime, rate func(exon int) float64) (*counts, int) {
	t.Helper()
	record, truth, err := species.Genome(1, 200_000)
	if err != nil {
		t.Fatal(err)
	}
	var genes []grammar.Gene
	for _, g := range truth {
		for i := range g.Exons {
			g.Exons[i].Confidence = rate(i)
		}
		genes = append(genes, grammar.Gene{Gene: g})
	}
	code, _ := dna.NewCode(1)
	c, bases := emptyCounts(param.StartingModel(code, []float64{0.45}), code, r.trust, false), dna.Encode(record.Bases)
	c.addGenes(bases, bases, param.ZoneMap{}, genes)
	return c, len(bases)
}

func sure(int) float64 { return 1 }

func TestOnlySureExonsTeachASparseGenome(t *testing.T) {
	species := fungus
	species.Introns = 8
	all, _ := counted(t, species, sparse, sure)
	half, _ := counted(t, species, sparse, func(exon int) float64 { return float64(exon % 2) })
	none, _ := counted(t, species, sparse, func(int) float64 { return 0.5 })
	coding := func(c *counts) float64 { return total(c.zones[0].coding[0]) }
	if share := coding(half) / coding(all); !(share > 0.25 && share < 0.55) || coding(none) != 0 || none.genes != 0 {
		t.Errorf("%.2f of the codons were counted with half the exons sure, and %v with none", share, coding(none))
	}
}

func TestWeightsFollowTheGenome(t *testing.T) {
	intronless, roomy := fungus, fungus
	intronless.Introns, roomy.Spacer = 0.02, 8000
	weights := func(species simulate.Species) *param.Weights {
		c, bases := counted(t, species, compact, sure)
		return c.weights(compact.trained, bases)
	}
	usual := weights(fungus)
	if w := weights(intronless); usual.Splice != 0 || w.Splice != intronlessSplice {
		t.Errorf("a splice site gets %v with introns, and %v without", usual.Splice, w.Splice)
	}
	if w := weights(roomy); w.LeastSure < usual.LeastSure+100 {
		t.Errorf("a gene needs %v sure bases in a dense genome, and %v in a roomy one", usual.LeastSure, w.LeastSure)
	}
}

func TestChangedExonsIgnoresFreshSequences(t *testing.T) {
	genes := func(starts ...int) []grammar.Gene {
		var g grammar.Gene
		for _, start := range starts {
			g.Exons = append(g.Exons, gff.Exon{Start: start, End: start + 50})
		}
		return []grammar.Gene{g}
	}
	before := grammar.Parse{Genes: [][]grammar.Gene{genes(0, 100, 200, 300)}}
	now := grammar.Parse{Genes: [][]grammar.Gene{genes(0, 100, 200, 400), genes(0, 100)}}
	if got := changedExons(before, now); math.Abs(got-0.25) > 1e-9 {
		t.Errorf("%v of the exons changed, want a quarter", got)
	}
}

func TestBetterCodeNamesTheGenomesOwn(t *testing.T) {
	for _, number := range []int{1, 6, 10, 15} {
		species := simulate.Species{Code: number, CodingGC: 0.3, NoncodingGC: 0.2, Introns: 1, Coding: 1400, Intron: 60, Spacer: 600}
		record, _, err := species.Genome(1, 150_000)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := betterCode(t.Context(), 1, []dna.Seq{dna.Encode(record.Bases)}, decode.Options{}); err != nil || got != number {
			t.Errorf("code %d is taken for %d (%v)", number, got, err)
		}
	}
}
