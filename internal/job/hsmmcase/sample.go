package hsmmcase

import (
	"fmt"
	"math/rand/v2"

	"github.com/annotate/annotate/model"
)

// Shape is the kind of durations and emissions that a sampled case has.
type Shape string

// The shapes, from the easiest for the decoder's bounds to the hardest.
const (
	// Bell has bell-shaped durations and distinct emissions, as in the paper's cases.
	Bell Shape = "bell"
	// Flat has uniform durations and weak emissions.
	Flat Shape = "flat"
	// Jagged has durations at random and emissions that say nothing, so that the bounds skip
	// little and paths hardly merge.
	Jagged Shape = "jagged"
)

const sampleSymbols = 10

// Sample returns a case of two or more states, whose symbols are drawn from its model. It is the same every time.
func Sample(states, longest, steps int, shape Shape) *Case {
	rng := rand.New(rand.NewPCG(uint64(states), uint64(longest)))
	f := &file{start: distribution(states, func(int) float64 { return 1 })}
	for j := range states {
		f.states = append(f.states, sampleState(rng, j, states, longest, shape))
		f.transitions = append(f.transitions, distribution(states, func(to int) float64 {
			if to == j {
				return 0
			}
			return between(rng, 0.1, 1)
		}))
	}
	for j := 0; len(f.symbols) < steps; j = draw(rng, f.transitions[j]) {
		for range min(1+draw(rng, f.states[j].durations), steps-len(f.symbols)) {
			f.symbols = append(f.symbols, uint16(draw(rng, f.states[j].emissions)))
		}
	}
	return f.toCase()
}

func sampleState(rng *rand.Rand, j, states, longest int, shape Shape) state {
	duration := func(int) float64 { return 1 }
	emission := duration
	switch shape {
	case Bell:
		mode := 3 + float64(j*longest)/float64(4*states)
		duration = func(k int) float64 {
			if z := (float64(k+1) - mode) / (1 + float64(mode/4)); z*z < 41 { // down to 1e-9 of the peak
				return model.Exp(-z * z / 2)
			}
			return 0
		}
		emission = func(int) float64 { x := rng.Float64(); return float64(x*x*x*x) + 0.01 }
	case Flat:
		emission = func(int) float64 { return between(rng, 1, 1.5) }
	case Jagged:
		duration = func(int) float64 { return model.Exp(between(rng, -10, 0)) }
	}
	return state{fmt.Sprint("s", j), distribution(longest, duration), distribution(sampleSymbols, emission)}
}

func between(rng *rand.Rand, low, high float64) float64 {
	return low + float64((high-low)*rng.Float64())
}

func distribution(size int, weight func(int) float64) []float64 {
	row, sum := make([]float64, size), 0.0
	for i := range row {
		row[i] = weight(i)
		sum += row[i]
	}
	for i := range row {
		row[i] /= sum
	}
	return row
}

func draw(rng *rand.Rand, probs []float64) int {
	x, last := rng.Float64(), 0
	for i, p := range probs {
		if p > 0 {
			last = i
		}
		if x -= p; x < 0 {
			break
		}
	}
	return last
}
