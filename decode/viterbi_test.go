package decode

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/model"
)

var onBrick = Options{Backend: accel.Available()[0]}

// preferred is the tie rule: from the end, the lowest state and then the shortest segment.
func preferred(a, b []Segment) bool {
	a, b = slices.Clone(a), slices.Clone(b)
	slices.Reverse(a)
	slices.Reverse(b)
	return slices.CompareFunc(a, b, func(a, b Segment) int { return cmp.Or(a.State-b.State, b.Start-a.Start) }) < 0
}

func bruteForce(h *HSMM, symbols []uint8) Path {
	best := Path{Score: noScore}
	everyPath(len(h.Start), len(symbols), nil, func(path []Segment) {
		if score := pathScore(h, symbols, path, model.Round); score > best.Score || score == best.Score && preferred(path, best.Segments) {
			best = Path{slices.Clone(path), score}
		}
	})
	return best
}

func TestBrickMatchesBruteForce(t *testing.T) {
	refused := 0
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		h := randomShape(rng, 3, 4).hsmm(rng)
		symbols := observations(rng, h, 1+rng.IntN(6))
		got, err := Viterbi(t.Context(), h, [][]uint8{symbols}, onBrick)
		want := bruteForce(h, symbols)
		if want.Score > noScore {
			if err != nil || !reflect.DeepEqual(got[0], want) {
				t.Fatalf("seed %d: got %v, %v; want %v", seed, got, err, want)
			}
			continue
		}
		refused++
		position := 0
		for bruteForce(h, symbols[:position+1]).Score > noScore {
			position++
		}
		if impossible, ok := errors.AsType[*ImpossibleError](err); !ok || impossible.Position != position {
			t.Fatalf("seed %d: got %v; want position %d refused", seed, err, position)
		}
	}
	if refused == 0 {
		t.Error("no case was impossible")
	}
}

// checkAgainstBrick decodes random cases in random layouts, down to pieces and margins of one
// block, where most guesses fail. Every other case computes its emissions.
func checkAgainstBrick(t *testing.T, cases uint64, backends []accel.Backend) {
	t.Helper()
	for seed := range cases {
		rng := rand.New(rand.NewPCG(seed, 2))
		// From few states with long tables to more than the widest kernel takes at once.
		size := [][2]int{{2, 90}, {5, 200}, {10, 30}, {24, 12}, {100, 3}}[seed%5]
		h := randomShape(rng, size[0], size[1]).hsmm(rng)
		sequences := make([][]uint8, 1+rng.IntN(3))
		for s := range sequences {
			sequences[s] = observations(rng, h, rng.IntN([]int{20, 3000 / (len(h.Start) + 3)}[min(rng.IntN(4), 1)]))
		}
		want, _ := newDecoder(h, sequences, onBrick)
		if err := want.decodeWithBrick(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, backend := range backends {
			l := layout{workers: 1 + rng.IntN(3), chunk: 1 + rng.IntN(600), span: 1 + rng.IntN(5), piece: accel.Block << rng.IntN(7)}
			l.margin = min(l.piece, accel.Block<<rng.IntN(7))
			got, _ := newDecoder(h, sequences, Options{Backend: backend})
			if seed%2 == 1 {
				got, _ = computedFrom(h, sequences).newDecoder(h, Options{Backend: backend})
			}
			decode := got.decodeInChunks
			if backend.Device() != nil {
				decode = got.decodeOnDevice
			}
			if err := decode(t.Context(), l); err != nil || !reflect.DeepEqual(got.paths, want.paths) {
				t.Fatalf("seed %d, %v, %+v: got %v, %v\nwant %v", seed, backend, l, got.paths, err, want.paths)
			}
		}
	}
}

func TestFastPathsMatchBrick(t *testing.T) {
	checkAgainstBrick(t, 250, accel.Available()[1:])
}

func TestLongSequenceScoresItsPath(t *testing.T) {
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 3))
		h := shape{states: 6, longest: 300, symbols: 4, zeros: 0.05}.hsmm(rng)
		symbols := sample(rng, h, 40_000)
		one, err := Viterbi(t.Context(), h, [][]uint8{symbols}, Options{Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		if score := pathScore(h, symbols, one[0].Segments, model.Round); score != one[0].Score {
			t.Errorf("seed %d: the path scores %v, not %v", seed, score, one[0].Score)
		}
		if many, err := Viterbi(t.Context(), h, [][]uint8{symbols}, Options{Threads: 5}); err != nil || !reflect.DeepEqual(one, many) {
			t.Errorf("seed %d: five threads differ from one: %v", seed, err)
		}
	}
}

func TestHugeScoresStayExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	h := shape{states: 4, longest: 10, symbols: 3}.hsmm(rng)
	symbols := [][]uint8{sample(rng, h, 20_000)}
	want, _ := Viterbi(t.Context(), h, symbols, Options{})
	for _, row := range h.Emissions {
		for k := range row {
			row[k] = model.Round(row[k]) - 1e6
		}
	}
	got, err := Viterbi(t.Context(), h, symbols, Options{})
	if err != nil || !slices.Equal(got[0].Segments, want[0].Segments) || got[0].Score != want[0].Score-2e10 {
		t.Errorf("a constant in every emission changed the path or its score: %v", err)
	}
}

func TestBadInputIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*HSMM, []uint8){
		"has 0 states":             func(h *HSMM, _ []uint8) { h.Start = nil },
		"1 rows of transitions":    func(h *HSMM, _ []uint8) { h.Transitions = h.Transitions[:1] },
		"-1 is not a probability":  func(h *HSMM, _ []uint8) { h.Start[0] = -1 },
		"NaN is not a probability": func(h *HSMM, _ []uint8) { h.Transitions[1][0] = math.NaN() },
		"more than 1":              func(h *HSMM, _ []uint8) { h.Durations[0].Probs = []float64{0.7, 0.7} },
		"the shortest is 0":        func(h *HSMM, _ []uint8) { h.Durations[0].Min = 0 },
		"the table reaches": func(h *HSMM, _ []uint8) {
			h.Durations[0] = model.Duration{Min: MaxDuration(2), Probs: []float64{0.5, 0.5}}
		},
		"more than one":          func(h *HSMM, _ []uint8) { h.Durations[0].Tails = make([]model.Tail, 2) },
		"a stay of":              func(h *HSMM, _ []uint8) { h.Durations[0].Tails = []model.Tail{{Stay: 1}} },
		"+Inf is not":            func(h *HSMM, _ []uint8) { h.Emissions[1][0] = math.Inf(1) },
		"too extreme":            func(h *HSMM, _ []uint8) { h.Emissions[1][0] = -1e300 },
		"symbol 3 of sequence 1": func(_ *HSMM, symbols []uint8) { symbols[2] = 2 },
	} {
		h, symbols := shape{states: 2, longest: 3, symbols: 2}.hsmm(rand.New(rand.NewPCG(1, 5))), make([]uint8, 5)
		spoil(h, symbols)
		if _, err := Viterbi(t.Context(), h, [][]uint8{symbols}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestImpossibleDataIsLocated(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	h := shape{states: 3, longest: 20, symbols: 2}.hsmm(rng)
	sequences := [][]uint8{sample(rng, h, 100), sample(rng, h, 30_000)}
	for j := range h.Emissions {
		h.Emissions[j] = append(h.Emissions[j], noScore)
	}
	sequences[1][21_007] = 2
	_, viterbi := Viterbi(t.Context(), h, sequences, Options{Threads: 4})
	_, expect := Expect(t.Context(), h, sequences, Options{})
	for _, err := range []error{viterbi, expect} {
		if got, ok := errors.AsType[*ImpossibleError](err); !ok || *got != (ImpossibleError{1, 21_007}) {
			t.Errorf("got %v", err)
		}
	}
}

func TestViterbiStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	h := shape{states: 2, longest: 3, symbols: 2}.hsmm(rand.New(rand.NewPCG(1, 7)))
	if _, err := Viterbi(ctx, h, [][]uint8{make([]uint8, 100)}, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
