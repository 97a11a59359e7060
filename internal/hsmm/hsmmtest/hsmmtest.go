// Package hsmmtest draws data from known models, for tests and benchmarks.
package hsmmtest

import (
	"math/rand/v2"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

// Path draws a hidden path of the given length.
func Path(random *rand.Rand, chain *hsmm.Chain, length int) []decode.Segment {
	var path []decode.Segment
	next := chain.Start
	for start := 0; start < length; {
		state := hsmm.Draw(random, next)
		end := min(start+drawLength(random, chain.Durations[state]), length)
		path = append(path, decode.Segment{State: state, Start: start, End: end})
		start, next = end, chain.Transitions[state]
	}
	return path
}

func drawLength(random *rand.Rand, law model.Duration) int {
	if len(law.Tails) == 0 || random.Float64() >= law.Tails[0].Mass {
		return law.Min + hsmm.Draw(random, law.Probs)
	}
	length := law.Min + len(law.Probs)
	for random.Float64() < law.Tails[0].Stay {
		length++
	}
	return length
}

// LawDistance returns the largest gap between two laws' distribution functions, over lengths up to longest.
func LawDistance(a, b model.Duration, longest int) (gap float64) {
	for n := 1; n <= longest; n++ {
		difference := hsmm.AtLeast(a, n) - hsmm.AtLeast(b, n)
		gap = max(gap, difference, -difference)
	}
	return gap
}
