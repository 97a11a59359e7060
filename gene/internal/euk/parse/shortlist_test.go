package parse_test

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/learn"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

// fungus is long enough for several of the windows and chunks that a sequence is cut into.
var fungus = sync.OnceValues(func() ([]byte, []gff.Gene) {
	species := simulate.Species{Code: 1, CodingGC: 0.5, NoncodingGC: 0.4, Introns: 2, Coding: 900, Intron: 70, Spacer: 600}
	record, genes, err := species.Genome(1, 600_000)
	return must(record, err).Bases, genes
})

var fungalModel = sync.OnceValue(func() *param.Model {
	bases, _ := fungus()
	return must(learn.Train(context.Background(), grammar.Training{Pieces: []dna.Seq{dna.Encode(bases[:250_000])}}, nil)).Model
})

// wantAsExhaustive compares the shortlist's genes with those of all sites, and returns how many there are.
func wantAsExhaustive(t *testing.T, sequences ...dna.Seq) (count int) {
	t.Helper()
	want := must(parse.Exhaustively(t.Context(), fungalModel(), sequences, decode.Options{}))
	got := must(parse.Rated(t.Context(), fungalModel(), sequences, nil, decode.Options{Threads: 3}))
	for i, genes := range want.Genes {
		if len(got.Genes[i]) != len(genes) || math.Abs(got.Scores[i]-want.Scores[i]) > 1e-3 {
			t.Fatalf("sequence %d of %d bases: %d genes score %v, want %d and %v", i, len(sequences[i]), len(got.Genes[i]), got.Scores[i], len(genes), want.Scores[i])
		}
		for k, g := range genes {
			other := got.Genes[i][k]
			if !slices.Equal(other.Segments, g.Segments) || math.Abs(other.Confidence-g.Confidence) > 0.05 {
				t.Errorf("sequence %d: got %+v, want %+v", i, other.Gene, g.Gene)
			}
		}
		count += len(genes)
	}
	return count
}

func TestShortlistKeepsTheGenesAcrossWindows(t *testing.T) {
	bases, truth := fungus()
	// Each length puts the cuts elsewhere, and most of the DNA lies in genes.
	if count := wantAsExhaustive(t, dna.Encode(bases), dna.Encode(bases[1000:301_001]), dna.Encode(bases[:1<<18])); count < len(truth) {
		t.Errorf("only %d genes were compared", count)
	}
}

func TestShortlistKeepsTheGenesAtGaps(t *testing.T) {
	whole, _ := fungus()
	rng, bases := rand.New(rand.NewPCG(1, 1)), slices.Clone(whole[:300_000])
	gap := func(at, length int) { copy(bases[at:], bytes.Repeat([]byte("N"), length)) }
	for range 60 {
		gap(rng.IntN(len(bases)), 1+rng.IntN(150))
	}
	gap(0, 70)
	gap(len(bases)-70, 70)
	endsAtCut := dna.Encode(bases)
	gap(len(bases)/2-20_000, 40_000) // over the cut between two windows, and their margins
	copy(endsAtCut[len(bases)/2-100:], bytes.Repeat([]byte{dna.N}, 100))
	if count := wantAsExhaustive(t, dna.Encode(bases), endsAtCut); count < 200 {
		t.Errorf("only %d genes were compared", count)
	}
}

func TestShortlistOfScraps(t *testing.T) {
	bases, _ := fungus()
	rng := rand.New(rand.NewPCG(1, 2))
	scraps := []dna.Seq{nil, dna.Encode(bytes.Repeat([]byte("N"), 500)), dna.Encode(bytes.Repeat([]byte("A"), 500))}
	for length := 1; length < 6000; length += 1 + length/8 {
		scraps = append(scraps, dna.Encode(bases[rng.IntN(len(bases)-length):][:length]))
	}
	if count := wantAsExhaustive(t, scraps...); count < 20 {
		t.Errorf("only %d genes were compared", count)
	}
	wantAsExhaustive(t)
}

func latticeOf(t *testing.T, bases []byte, threads int) *parse.Lattice {
	t.Helper()
	return must(parse.NewLattice(t.Context(), fungalModel(), []dna.Seq{dna.Encode(bases)}, nil, decode.Options{Threads: threads}))
}

func TestChancesSurviveTheShortlist(t *testing.T) {
	bases, _ := fungus()
	l := latticeOf(t, bases[:300_000], 1)
	if !reflect.DeepEqual(l.Lists, latticeOf(t, bases[:300_000], 4).Lists) {
		t.Error("the list depends on the threads")
	}
	for k, chance := range l.Chances(0) {
		if choice := l.Lists[0].Choices[k]; math.Abs(float64(chance-choice.Chance)) > 0.05 {
			t.Errorf("%+v has chance %v among the listed sites", choice, chance)
		}
	}
}

func TestBonusesSteerTheParse(t *testing.T) {
	bases, all := fungus()
	l := latticeOf(t, bases[:all[59].End()+50], 1)
	var truth []grammar.Gene
	for _, g := range all[:60] {
		truth = append(truth, grammar.Gene{Gene: g})
	}
	right := func() (count int) {
		for _, g := range must(l.Parse(t.Context(), decode.Options{})).Genes[0] {
			if slices.ContainsFunc(all, func(other gff.Gene) bool { return simulate.Alike(g.Gene, other) }) {
				count++
			}
		}
		return count
	}
	before, inside := right(), l.Lists[0].Inside(truth)
	for k, taken := range l.Lists[0].Taken(truth) {
		if l.Lists[0].Choices[k].Bonus = -10; taken {
			l.Lists[0].Choices[k].Bonus = 10
		}
		if taken && !inside[k] {
			t.Errorf("choice %d is taken by a gene, and lies in none", k)
		}
	}
	if after := right(); after <= before || after < 50 || !slices.Contains(inside, false) {
		t.Errorf("of 60 genes %d are right, and %d when the true sites are favoured", before, after)
	}
}
