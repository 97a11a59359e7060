package hsmm

import (
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/model"
)

// countPaths tallies best paths in the form that forward-backward gives its expectations,
// so that one re-estimation serves both. It leaves the emissions to the [Data].
func countPaths(h *Chain, paths []decode.Path) *decode.Counts {
	states := len(h.Start)
	counts := &decode.Counts{
		Start:       make([]float64, states),
		Transitions: NewMatrix(states, states),
		Durations:   make([]decode.DurationCounts, states),
	}
	for state, law := range h.Durations {
		counts.Durations[state].Lengths = make([]float64, len(law.Probs))
	}
	for _, path := range paths {
		counts.LogLikelihood += path.Score
		entered := counts.Start
		for n, segment := range path.Segments {
			state, length := segment.State, segment.End-segment.Start
			entered[state]++
			entered = counts.Transitions[state]
			if n < len(path.Segments)-1 {
				countLength(&counts.Durations[state], h.Durations[state], length)
			} else {
				countCutLength(&counts.Durations[state], h.Durations[state], length)
			}
		}
	}
	return counts
}

func countLength(counts *decode.DurationCounts, law model.Duration, length int) {
	if k := length - law.Min; k < len(law.Probs) {
		counts.Lengths[k]++
	} else {
		counts.Tail++
		counts.TailStays += float64(k - len(law.Probs))
	}
}

// countCutLength counts a segment that the end of the data cut off: it is shared among the lengths
// that it may have had, as the law has them.
func countCutLength(counts *decode.DurationCounts, law model.Duration, length int) {
	k := max(length-law.Min, 0)
	if k >= len(law.Probs) {
		counts.Tail++
		counts.TailStays += float64(k-len(law.Probs)) + meanStays(law.Tails[0])
		return
	}
	total := AtLeast(law, length)
	for ; k < len(law.Probs); k++ {
		counts.Lengths[k] += law.Probs[k] / total
	}
	for _, tail := range law.Tails {
		counts.Tail += tail.Mass / total
		counts.TailStays += float64(tail.Mass / total * meanStays(tail))
	}
}

// differing returns the number of positions at which two paths over one sequence are in different states.
func differing(a, b []decode.Segment) (positions int) {
	for len(a) > 0 && len(b) > 0 {
		end := min(a[0].End, b[0].End)
		if a[0].State != b[0].State {
			positions += end - max(a[0].Start, b[0].Start)
		}
		if a[0].End == end {
			a = a[1:]
		}
		if b[0].End == end {
			b = b[1:]
		}
	}
	return positions
}
