package decode

import (
	"slices"

	"github.com/annotate/annotate/model"
)

// Dense forward-backward, one position at a time, in scaled probabilities.
//
// A state is unrolled into slots: slot r holds the segments that have r more positions to go. The
// last slot is the geometric tail, which a segment spends first: it stays there for a while and
// then counts down like any other. A segment that the data cuts off is simply still in a slot.

// maxWeight caps a backward weight. Only that of a slot that nothing reaches can grow so large.
const maxWeight = 1e200

// minLikelihood is the least scaled probability of a position that can still be divided by.
const minLikelihood = 1e-300

// unrolledHSMM is a checked model in probabilities.
type unrolledHSMM struct {
	*HSMM
	slots     [][]float64 // [state][slot]: the probability that a segment starts there
	stays     []float64
	emissions []float64 // [symbol][state], over the symbol's highest
	scales    []float64 // the logarithm of that highest
	longest   int
}

func (h *HSMM) unrolled() *unrolledHSMM {
	m := &unrolledHSMM{HSMM: h}
	for _, d := range h.Durations {
		slots := slices.Concat(make([]float64, d.Min-1), explicitProbs(d), []float64{tailOf(d).Mass})
		m.slots, m.stays = append(m.slots, slots), append(m.stays, tailOf(d).Stay)
		m.longest = max(m.longest, len(slots))
	}
	scores := make([]float64, 0, len(h.Emissions[0])*len(h.Start))
	for symbol := range h.Emissions[0] {
		for _, row := range h.Emissions {
			scores = append(scores, row[symbol])
		}
	}
	m.setEmissions(scores)
	return m
}

// setEmissions takes over scores, as [symbol][state].
func (m *unrolledHSMM) setEmissions(scores []float64) {
	m.emissions, m.scales = scores, m.scales[:0]
	for row := range slices.Chunk(scores, len(m.Start)) {
		scale := slices.Max(row)
		if scale == noScore {
			scale = 0
		}
		m.scales = append(m.scales, scale)
		for j, score := range row {
			row[j] = model.Exp(score - scale)
		}
	}
}

// flow is what the forward pass notes of one state at one position.
type flow struct {
	left    float64 // probability of having left the state just before the position
	entered float64 // of entering it
	stayed  float64 // of staying in its tail
	gain    float64 // its emission, over the probability of the symbol given all before
}

// weights is a value for each slot, and one for each state. Going forwards they are the
// probabilities before the latest emission, and the gain that it brings. Going backwards they are
// what the data to come makes of each slot, and the states' posterior probabilities.
type weights struct {
	slots  [][]float64
	states []float64
}

func (m *unrolledHSMM) newWeights(fill float64) weights {
	w := weights{slots: make([][]float64, len(m.slots)), states: make([]float64, len(m.slots))}
	for j := range w.slots {
		w.slots[j] = slices.Repeat([]float64{fill}, len(m.slots[j]))
	}
	return w
}

func (w weights) clone() weights {
	c := weights{slots: make([][]float64, len(w.slots)), states: slices.Clone(w.states)}
	for j, slots := range w.slots {
		c.slots[j] = slices.Clone(slots)
	}
	return c
}

// forward takes one symbol and fills in its flows. It returns the symbol's scaled probability.
func (m *unrolledHSMM) forward(w weights, symbol int32, first bool, flows []flow) float64 {
	clear(flows)
	for i, slots := range w.slots {
		tail := &slots[len(slots)-1]
		flows[i].stayed = *tail * m.stays[i] * w.states[i]
		*tail *= 1 - m.stays[i]
		left := slots[0] * w.states[i]
		flows[i].left = left
		if first {
			flows[i].entered = m.Start[i]
		}
		for j, p := range m.Transitions[i][:len(flows)] {
			flows[j].entered += float64(left * p)
		}
	}
	total := 0.0
	for j, emission := range m.emissions[int(symbol)*len(flows):][:len(flows)] {
		starts, gain, entered := m.slots[j], w.states[j], flows[j].entered
		slots, tail := w.slots[j][:len(starts)], len(starts)-1
		sum := 0.0
		for r, p := range starts[:tail] {
			slots[r] = float64(slots[r+1]*gain) + float64(entered*p)
			sum += slots[r]
		}
		slots[tail] = flows[j].stayed + float64(entered*starts[tail])
		if sum += slots[tail]; sum > 0 {
			flows[j].gain = emission
			total += float64(sum * emission)
		}
	}
	scale := 1 / total
	for j := range flows {
		flows[j].gain *= scale
		w.states[j] = flows[j].gain
	}
	return total
}

// turn starts the backward pass, from the forward weights after the last symbol.
func (m *unrolledHSMM) turn(forward weights, sums *tally) weights {
	w := m.newWeights(1)
	for j, slots := range forward.slots {
		for _, p := range slots {
			w.states[j] += float64(p * forward.states[j])
		}
		// A segment that is still in its tail would have stayed on.
		sums.stays[j] += slots[len(slots)-1] * forward.states[j] * m.stays[j] / (1 - m.stays[j])
	}
	return w
}

// backward goes back over one position, writes the states' posterior probabilities there, and adds to the tally.
func (m *unrolledHSMM) backward(w weights, flows []flow, first bool, posteriors []float64, sums *tally) {
	worth := sums.worth[:len(flows)] // of entering each state here
	for j, f := range flows {
		// The posteriors follow by differences, so rounding may leave a trace where there is none.
		if posteriors[j] = min(w.states[j], 1); f.gain == 0 || w.states[j] < 0 {
			posteriors[j] = 0
		}
		starts := m.slots[j]
		slots, counts, tail := w.slots[j][:len(starts)], sums.slots[j][:len(starts)], len(starts)-1
		inTail := capped(slots[tail] * f.gain)
		sum := float64(starts[tail] * inTail)
		counts[tail] += float64(f.entered * inTail)
		sums.stays[j] += float64(f.stayed * inTail)
		for r := tail - 1; r >= 0; r-- {
			weight := capped(slots[r] * f.gain)
			slots[r+1] = weight
			sum += float64(starts[r] * weight)
			counts[r] += float64(f.entered * weight)
		}
		worth[j], sums.inTail[j] = sum, inTail
		w.states[j] -= float64(f.entered * sum)
		if first {
			sums.start[j] += float64(f.entered * sum)
		}
	}
	for i, f := range flows {
		leaving, counts := 0.0, sums.transitions[i][:len(worth)]
		for j, p := range m.Transitions[i][:len(worth)] {
			leaving += float64(p * worth[j])
			counts[j] += float64(f.left * worth[j])
		}
		slots := w.slots[i]
		slots[0] = leaving
		tail := &slots[len(slots)-1]
		*tail = float64(*tail*(1-m.stays[i])) + float64(sums.inTail[i]*m.stays[i])
		w.states[i] += float64(f.left * leaving)
	}
}

func capped(weight float64) float64 {
	if weight > maxWeight {
		return maxWeight
	}
	return weight
}
