package parse

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/simulate"
)

// plainParser writes every site in every lane, through the grammar.
type plainParser struct{ *parser }

func (p plainParser) Compile(edges *decode.Edges, sequence, from, to int) {
	c, length := p.compiler(sequence), len(p.sequences[sequence])
	defer c.release()
	for strand := range c.strands {
		c.strands[strand].lures = []Lure{{At: math.MaxInt32}} // with a lure, no lane is left out
	}
	c.edges, c.listing = new(decode.Edges), true
	c.blocks(sequence, from, to, to == length)
	c.begin(edges, from)
	for i := range c.listed {
		c.site(&c.listed[i].Site)
	}
	c.end(to, length, &c.reached)
}

// roughParser has a genome with gaps, ambiguous bases and masked runs, and a model of three zones.
func roughParser(t *testing.T) *parser {
	t.Helper()
	species := simulate.Species{Code: 1, CodingGC: 0.5, NoncodingGC: 0.4, Introns: 2, Coding: 900, Intron: 70, Spacer: 600}
	record, _, err := species.Genome(1, 300_000)
	if err != nil {
		t.Fatal(err)
	}
	rng, bases := rand.New(rand.NewPCG(1, 1)), dna.Encode(record.Bases)
	for range 50 {
		copy(bases[rng.IntN(len(bases)):], slices.Repeat([]byte{dna.N}, rng.IntN(150)))
		copy(bases[rng.IntN(len(bases)):], dna.Encode([]byte("TAR")))
		copy(bases[rng.IntN(len(bases)):], dna.Encode([]byte("acgtaggtaagtcctaacagg")))
	}
	code, err := dna.NewCode(1)
	if err != nil {
		t.Fatal(err)
	}
	p, err := newParser(param.StartingModel(code, []float64{0.42, 0.45, 0.48}), []dna.Seq{bases}, nil, decode.Options{}.Backend)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestLeavingOutIdleLanesChangesNoGene(t *testing.T) {
	p := roughParser(t)
	plain := plainParser{p}
	got, err := grammar.Decode(t.Context(), p, p.sequences, decode.Options{})
	if err == nil {
		err = grammar.Rate(t.Context(), p, p.sequences, got, ratingWindow, decode.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	want, err := grammar.Decode(t.Context(), plain, p.sequences, decode.Options{})
	if err == nil {
		err = grammar.Rate(t.Context(), plain, p.sequences, want, ratingWindow, decode.Options{})
	}
	if err != nil || len(want.Genes[0]) < 50 || !reflect.DeepEqual(got, want) {
		t.Errorf("%d genes score %v, want the same %d and %v; error %v", len(got.Genes[0]), got.Scores, len(want.Genes[0]), want.Scores, err)
	}
}

func TestOneSumScoresADonorInEachPhase(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var packed donorMotifs
	var motifs [3]motif
	for phase := range motifs {
		motifs[phase] = motif{param.DonorWindow, make([][param.SiteWords]int32, param.DonorWindow.Width())}
		for column := range motifs[phase].columns {
			for word := range param.SiteWords {
				motifs[phase].columns[column][word] = rng.Int32N(2*donorColumnReach+1) - donorColumnReach
			}
		}
		packed.set(phase, motifs[phase])
	}
	words := param.AppendWords(nil, dna.Encode(simulate.Noise(rng, 0.5, 1000)), 0)
	for at := 10; at < 990; at++ {
		for phase := range motifs {
			if got, want := packed.at(words, at).in(phase), motifs[phase].at(words, at); got != want {
				t.Fatalf("at %d in phase %d: got %d, want %d", at, phase, got, want)
			}
		}
	}
}
