package decode

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/annotate/annotate/model"
)

func unrounded(x float64) float64 { return x }

func requireNear(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance }) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}

func allPosteriors(t *testing.T, h *HSMM, symbols []uint8) []float64 {
	t.Helper()
	var all []float64
	err := Posteriors(t.Context(), h, symbols, Options{}, func(start int, rows []float64) error {
		if start*len(h.Start) != len(all) {
			t.Errorf("the stretch at %d is out of order", start)
		}
		all = append(all, rows...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestPosteriorsMatchBruteForce(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 8))
		h := randomShape(rng, 3, 4).hsmm(rng)
		symbols, n := sample(rng, h, 1+rng.IntN(6)), len(h.Start)
		total, want := 0.0, make([]float64, len(symbols)*n)
		everyPath(n, len(symbols), nil, func(path []Segment) {
			p := math.Exp(pathScore(h, symbols, path, unrounded))
			total += p
			for _, segment := range path {
				for at := segment.Start; at < segment.End; at++ {
					want[at*n+segment.State] += p
				}
			}
		})
		requireNear(t, "posteriors", allPosteriors(t, h, symbols), mapped(want, func(p float64) float64 { return p / total }), 1e-12)
		requireNear(t, "log-likelihood", []float64{expect(t, h, symbols).LogLikelihood}, []float64{math.Log(total)}, 1e-12)
	}
}

func expect(t *testing.T, h *HSMM, sequences ...[]uint8) *Counts {
	t.Helper()
	counts, err := Expect(t.Context(), h, sequences, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return counts
}

// An event's expected count is the slope of the log-likelihood in the logarithm of its probability.
func TestCountsAreSlopesOfTheLikelihood(t *testing.T) {
	const step = 1e-6
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 9))
		h := randomShape(rng, 3, 4).hsmm(rng)
		sequences := [][]uint8{sample(rng, h, 1+rng.IntN(5)), nil, sample(rng, h, 2*minSpan+5)}
		counts := expect(t, h, sequences...)
		slopes := func(row []float64, move func(x, by float64) float64) []float64 {
			result := make([]float64, len(row))
			for i, x := range row {
				for _, by := range []float64{step, -step} {
					row[i] = move(x, by)
					result[i] += expect(t, h, sequences...).LogLikelihood / (2 * by)
				}
				row[i] = x
			}
			return result
		}
		scale := func(x, by float64) float64 { return x * (1 + by) }
		requireNear(t, "start", counts.Start, slopes(h.Start, scale), 1e-3)
		for j, d := range h.Durations {
			got := counts.Durations[j]
			requireNear(t, "transitions", counts.Transitions[j], slopes(h.Transitions[j], scale), 1e-3)
			requireNear(t, "emissions", counts.Emissions[j], slopes(h.Emissions[j], func(x, by float64) float64 { return x + by }), 1e-3)
			requireNear(t, "lengths", got.Lengths, slopes(d.Probs, scale), 1e-3)
			if len(d.Tails) > 0 {
				tail := d.Tails[0]
				mass := slopes([]float64{0}, func(_, by float64) float64 { d.Tails[0].Mass = scale(tail.Mass, by); return 0 })
				d.Tails[0] = tail
				stay := slopes([]float64{0}, func(_, by float64) float64 { d.Tails[0].Stay = scale(tail.Stay, by); return 0 })
				d.Tails[0] = tail
				requireNear(t, "tail", []float64{got.Tail, got.TailStays - got.Tail*tail.Stay/(1-tail.Stay)}, append(mass, stay...), 1e-2)
			}
		}
	}
}

func TestPosteriorsSumToCountsOnAnyThreads(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 10))
	h := shape{states: 2, longest: 4, symbols: 1}.hsmm(rng)
	symbols := sample(rng, h, batchSymbols)
	sums := make([]float64, 2)
	for i, p := range allPosteriors(t, h, symbols) {
		sums[i%2] += p
	}
	requireNear(t, "occupancy", sums, slices.Concat(expect(t, h, symbols).Emissions...), 1e-5)

	sequences := [][]uint8{symbols, symbols[:9], symbols[9:], symbols[:100]}
	one, _ := Expect(t.Context(), h, sequences, Options{Threads: 1})
	if many, err := Expect(t.Context(), h, sequences, Options{Threads: 3}); err != nil || !reflect.DeepEqual(one, many) {
		t.Errorf("three threads differ from one: %v", err)
	}
}

func TestAnUnreachableStateThatFitsBetterStaysOut(t *testing.T) {
	forever := model.Duration{Min: 1, Tails: []model.Tail{{Mass: 1, Stay: 0.99}}}
	h := &HSMM{
		Start: []float64{1, 0}, Transitions: [][]float64{{1, 0}, {0, 1}},
		Durations: []model.Duration{forever, forever}, Emissions: [][]float64{{-50}, {0}},
	}
	requireNear(t, "emissions", slices.Concat(expect(t, h, make([]uint8, 500)).Emissions...), []float64{500, 0}, 1e-9)
}
