package decode

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/model"
)

// spelled is symbols as a [Source], so that what is known of the one tests the other.
type spelled struct {
	h       *HSMM
	symbols []uint8
}

func (s spelled) Len() int { return len(s.symbols) }

func (s spelled) Score(rows []float64, stride, start, end int) {
	for t, symbol := range s.symbols[start:end] {
		for j, scores := range s.h.Emissions {
			rows[t*stride+j] = model.Round(scores[symbol])
		}
	}
}

func (s spelled) Tally(sums []float64, _, start, end int, weight float64) {
	for _, symbol := range s.symbols[start:end] {
		sums[symbol] += weight
	}
}

func computedFrom(h *HSMM, sequences [][]uint8) Computed {
	c := Computed{Bound: 100, Statistics: len(h.Emissions[0])}
	for _, symbols := range sequences {
		c.Sources = append(c.Sources, spelled{h, symbols})
	}
	return c
}

func TestSourcesDecodeAsTheirSymbolsDo(t *testing.T) {
	refused := 0
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 20))
		h := randomShape(rng, 10, 6).hsmm(rng)
		sequences := [][]uint8{observations(rng, h, rng.IntN(5000)), nil, observations(rng, h, rng.IntN(20))}
		if seed%8 == 0 && len(sequences[0]) > 0 { // a symbol that no state has
			sequences[0][rng.IntN(len(sequences[0]))] = uint8(len(h.Emissions[0]))
			for j := range h.Emissions {
				h.Emissions[j] = append(h.Emissions[j], noScore)
			}
		}
		want, wantErr := Viterbi(t.Context(), h, sequences, Options{})
		if wantErr != nil {
			refused++
		}
		for _, backend := range accel.Available() {
			got, err := computedFrom(h, sequences).Viterbi(t.Context(), h, Options{Backend: backend, Threads: 3})
			if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(err, wantErr) {
				t.Fatalf("seed %d, %v: the paths differ; got error %v, want %v", seed, backend, err, wantErr)
			}
		}
	}
	if refused == 0 {
		t.Error("no case was impossible")
	}
}

func TestSourcesSmoothAsTheirSymbolsDo(t *testing.T) {
	near := func(a, b float64) bool { return math.Abs(a-b) < 1e-7 }
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 21))
		h := randomShape(rng, 5, 6).hsmm(rng)
		for j, scores := range h.Emissions {
			h.Emissions[j] = mapped(scores, model.Round)
		}
		sequences := [][]uint8{sample(rng, h, 30), sample(rng, h, 2*minSpan+100)}
		computed := computedFrom(h, sequences)
		want, wantErr := Expect(t.Context(), h, sequences, Options{})
		got, err := computed.Expect(t.Context(), h, Options{})
		if err != nil || wantErr != nil || !slices.EqualFunc(slices.Concat(got.Emissions...), slices.Concat(want.Emissions...), near) {
			t.Fatalf("seed %d: got %v, %v; want %v, %v", seed, got, err, want, wantErr)
		}
		if got.Emissions = want.Emissions; !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		var rows [2][]float64
		into := func(i int) func(int, []float64) error {
			return func(_ int, more []float64) error { rows[i] = append(rows[i], more...); return nil }
		}
		wantErr, err = Posteriors(t.Context(), h, sequences[1], Options{}, into(0)), computed.Posteriors(t.Context(), h, 1, Options{}, into(1))
		if err != nil || wantErr != nil || len(rows[0]) == 0 || !slices.Equal(rows[0], rows[1]) {
			t.Fatalf("seed %d: the posteriors differ: %v, %v", seed, err, wantErr)
		}
	}
}

// The CPU would repair a device's mistakes, so this compares what the device itself returns.
func TestDeviceSweepsSourcesAsTheirSymbols(t *testing.T) {
	options, _ := onDevice(t)
	options.Backend.Device().MaxGroupSize = 8
	rng := rand.New(rand.NewPCG(1, 22))
	h := shape{states: 10, longest: 6, symbols: 4}.hsmm(rng)
	sequences := [][]uint8{sample(rng, h, 150), sample(rng, h, 40)}
	plain, _ := newDecoder(h, sequences, options)
	computed, _ := computedFrom(h, sequences).newDecoder(h, options)
	var swept [2][]piece
	for i, d := range []*decoder{plain, computed} {
		err := d.sweepOnDevice(t.Context(), d.cut(layout{piece: 32}), 16, func(c *course, p int) { swept[i] = append(swept[i], c.pieces[p]) })
		if err != nil {
			t.Fatal(err)
		}
	}
	if len(swept[0]) < 5 || !reflect.DeepEqual(swept[0], swept[1]) {
		t.Error("the pieces differ")
	}
}
