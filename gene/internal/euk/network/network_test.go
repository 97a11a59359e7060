package network

import (
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/simulate"
)

var fungus = simulate.Species{Code: 1, CodingGC: 0.5, NoncodingGC: 0.4, Introns: 2, Coding: 900, Intron: 70, Spacer: 600}

// simulatedLattice lists a simulated genome's sites under the starting model, which leaves much to learn.
func simulatedLattice(t *testing.T, seed uint64, length int) (*parse.Lattice, []grammar.Gene) {
	t.Helper()
	record, truth, err := fungus.Genome(seed, length)
	if err != nil {
		t.Fatal(err)
	}
	var genes []grammar.Gene
	for _, g := range truth {
		genes = append(genes, grammar.Gene{Gene: g})
	}
	return latticeOf(t, record.Bases), genes
}

func latticeOf(t *testing.T, bases []byte) *parse.Lattice {
	t.Helper()
	code, _ := dna.NewCode(1)
	m := param.StartingModel(code, []float64{0.45})
	m.Untrained = false
	l, err := parse.NewLattice(t.Context(), m, []dna.Seq{dna.Encode(bases)}, nil, decode.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return l
}
