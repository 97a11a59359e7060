package decode

import (
	"math/rand/v2"
	"slices"

	"github.com/annotate/annotate/model"
)

// shape says what kind of random model to draw.
type shape struct {
	states, longest, symbols int
	zeros                    float64 // the share of probabilities that are zero
	ties                     bool    // draw from few values, so that paths tie
}

func randomShape(rng *rand.Rand, states, longest int) shape {
	return shape{1 + rng.IntN(states), 1 + rng.IntN(longest), 1 + rng.IntN(4), []float64{0, 0, 0.1, 0.4}[rng.IntN(4)], rng.IntN(3) == 0}
}

func (s shape) row(rng *rand.Rand, size int) []float64 {
	row, sum := make([]float64, size), 0.0
	for i := range row {
		if row[i] = rng.Float64() * rng.Float64(); s.ties {
			row[i] = 1
		}
		if rng.Float64() < s.zeros {
			row[i] = 0
		}
		sum += row[i]
	}
	if sum == 0 {
		row[rng.IntN(size)], sum = 1, 1
	}
	for i := range row {
		row[i] /= sum
	}
	return row
}

func (s shape) hsmm(rng *rand.Rand) *HSMM {
	h := &HSMM{Start: s.row(rng, s.states)}
	moves, noRepeats := s, s.states > 2 && rng.IntN(2) == 0
	if noRepeats {
		moves.zeros = 0
	}
	for j := range s.states {
		h.Transitions = append(h.Transitions, moves.row(rng, s.states))
		if noRepeats {
			h.Transitions[j][j] = 0
		}
		h.Emissions = append(h.Emissions, mapped(s.row(rng, s.symbols), model.Log))
		d := model.Duration{Min: 1, Probs: s.row(rng, 1+rng.IntN(s.longest))}
		if rng.IntN(3) == 0 {
			d.Min += rng.IntN(s.longest)
		}
		if last := len(d.Probs) - 1; rng.IntN(3) == 0 {
			d.Tails = []model.Tail{{Mass: d.Probs[last], Stay: []float64{0, 0.5, 0.9, 0.999}[rng.IntN(4)]}}
			d.Probs = d.Probs[:last]
		}
		h.Durations = append(h.Durations, d)
	}
	return h
}

func draw(rng *rand.Rand, probs []float64) int {
	x := rng.Float64()
	for i, p := range probs {
		if x -= p; x < 0 {
			return i
		}
	}
	return slices.Index(probs, slices.Max(probs))
}

// sample draws a sequence from the model.
func sample(rng *rand.Rand, h *HSMM, length int) []uint8 {
	symbols := make([]uint8, 0, length)
	for j := draw(rng, h.Start); len(symbols) < length; j = draw(rng, h.Transitions[j]) {
		d := h.Durations[j]
		k := draw(rng, append(slices.Clone(d.Probs), tailOf(d).Mass))
		for k >= len(d.Probs) && rng.Float64() < tailOf(d).Stay {
			k++
		}
		emissions := mapped(h.Emissions[j], model.Exp)
		for range min(d.Min+k, length-len(symbols)) {
			symbols = append(symbols, uint8(draw(rng, emissions)))
		}
	}
	return symbols
}

// observations draws a sequence from the model, and sometimes spoils it, which may make it impossible.
func observations(rng *rand.Rand, h *HSMM, length int) []uint8 {
	symbols := sample(rng, h, length)
	for spoil := rng.IntN(3) == 0 && length > 0; spoil; spoil = rng.IntN(8) > 0 {
		symbols[rng.IntN(length)] = uint8(rng.IntN(len(h.Emissions[0])))
	}
	return symbols
}

// everyPath calls visit with each way to cut a sequence into segments of so many states.
func everyPath(states, length int, path []Segment, visit func([]Segment)) {
	start := 0
	if len(path) > 0 {
		start = path[len(path)-1].End
	}
	if start == length {
		visit(path)
	}
	for end := start + 1; end <= length; end++ {
		for j := range states {
			everyPath(states, length, append(path, Segment{j, start, end}), visit)
		}
	}
}

// pathScore scores a path from the model's definition. It rounds as the decoders do, with the given function.
func pathScore(h *HSMM, symbols []uint8, path []Segment, round func(float64) float64) float64 {
	score := func(p float64) float64 { return round(model.Log(p)) }
	sum := score(h.Start[path[0].State])
	for i, segment := range path {
		for _, symbol := range symbols[segment.Start:segment.End] {
			sum += round(h.Emissions[segment.State][symbol])
		}
		d, last := h.Durations[segment.State], i == len(path)-1
		k, tail := segment.End-segment.Start-d.Min, tailOf(d)
		for ; k > len(d.Probs); k-- {
			sum += score(tail.Stay)
		}
		switch {
		case last:
			atLeast := tail.Mass
			for _, p := range slices.Backward(d.Probs[max(k, 0):]) {
				atLeast += p
			}
			return sum + score(atLeast)
		case k < 0:
			return noScore
		case k == len(d.Probs):
			sum += score(tail.Mass * (1 - tail.Stay))
		default:
			sum += score(d.Probs[k])
		}
		sum += score(h.Transitions[segment.State][path[i+1].State])
	}
	return sum
}
