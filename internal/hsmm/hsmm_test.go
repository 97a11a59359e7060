package hsmm_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
	"github.com/annotate/annotate/model"
	"github.com/annotate/annotate/train"
)

// coin is a fixed emitter: each of two states shows its own number with this probability.
type coin float64

func (c coin) Scores() [][]float64 {
	own, other := model.Score(float64(c)), model.Score(1-float64(c))
	return [][]float64{{own, other}, {other, own}}
}

func (coin) Reestimate([][]float64) {}

func coinLearner(seed uint64, c coin, sequences, length int) *hsmm.Learner {
	chain := hsmm.Chain{
		Start: []float64{0.5, 0.5}, Transitions: [][]float64{{0, 1}, {1, 0}},
		Durations: []model.Duration{hsmm.Geometric(10, 16), {Min: 2, Probs: slices.Repeat([]float64{0.05}, 20)}},
	}
	data, random := hsmm.Symbols[uint8]{Emitter: c, Kinds: 2}, rand.New(rand.NewPCG(seed, 0))
	for range sequences {
		var symbols []uint8
		for _, segment := range hsmmtest.Path(random, &chain, length) {
			for range segment.End - segment.Start {
				symbols = append(symbols, uint8(segment.State^hsmm.Draw(random, []float64{float64(c), 1 - float64(c)})))
			}
		}
		data.Sequences = append(data.Sequences, symbols)
	}
	return &hsmm.Learner{Chain: &chain, Prior: chain.Clone(), Data: data}
}

// When the symbols give the path away, counting that path must equal forward-backward, cut-off
// last segments included.
func TestPathCountsEqualExpectationsWhenThePathIsCertain(t *testing.T) {
	for seed := range uint64(30) {
		learner := coinLearner(seed, 1, 5, 1+3*int(seed))
		var rows [2][]float64
		for i := range rows {
			learner.BaumWelch = i == 1
			parse, err := learner.Decode(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			c := parse.Counts
			for state, d := range c.Durations {
				rows[i] = slices.Concat(rows[i], c.Start, c.Transitions[state], c.Emissions[state], d.Lengths, []float64{d.Tail, d.TailStays, c.LogLikelihood})
			}
		}
		if gap := hsmmtest.Distance(rows[0], rows[1]); !(gap < 1e-4) {
			t.Fatalf("seed %d: counted\n%.3f, expected\n%.3f", seed, rows[0], rows[1])
		}
	}
}

func TestViterbiTrainingLeavesNoComb(t *testing.T) {
	learner := coinLearner(1, 0.85, 1, 100_000)
	if _, err := learner.Train(t.Context(), train.Schedule{MinRounds: 25, MaxRounds: 25}, nil); err != nil {
		t.Fatal(err)
	}
	probs := learner.Chain.Durations[0].Probs
	for k := 4; k < len(probs)-1; k++ {
		if probs[k] < min(probs[k-1], probs[k+1])/2 {
			t.Fatalf("length %d has been swallowed: %.3f", k+1, probs)
		}
	}
}

func TestGeometricLaw(t *testing.T) {
	law := hsmm.Geometric(4, 3)
	for n := 1; n < 8; n++ {
		if want := 0.25 * math.Pow(0.75, float64(n-1)); math.Abs(hsmm.Exactly(law, n)-want) > 1e-12 {
			t.Errorf("length %d: got %v, want %v", n, hsmm.Exactly(law, n), want)
		}
	}
	if mean := hsmm.MeanLength(law); math.Abs(mean-4) > 1e-12 {
		t.Errorf("got a mean of %v", mean)
	}
}

func TestSampleWindowsAreEvenlySpread(t *testing.T) {
	const size = 10
	lengths := []int{1000, 0, 1, 3005}
	for _, c := range []struct {
		budget, slack int
		want          []float64
	}{{4006, 0, []float64{1000, 0, 1, 3005}}, {400, size, []float64{100, 0, 0, 300}}} {
		taken := make([]float64, len(lengths))
		for _, w := range hsmm.SampleWindows(lengths, c.budget, size) {
			taken[w.Sequence] += float64(w.End - w.Start)
		}
		if hsmmtest.Distance(taken, c.want) > float64(c.slack) {
			t.Errorf("budget %d: took %v, want %v", c.budget, taken, c.want)
		}
	}
}

func TestSampleWindowsMeetOtherLociInEachCell(t *testing.T) {
	const cells, length, size, windows = 64, 1_000_000, 1000, 256
	loci := map[int]bool{}
	for _, w := range hsmm.SampleWindows(slices.Repeat([]int{length}, cells), windows*size, size) {
		loci[w.Start] = true
	}
	if len(loci) < windows*3/4 {
		t.Errorf("%d windows lie on %d loci", windows, len(loci))
	}
}
