// Package hsmmtest draws data from known models, for tests and benchmarks.
package hsmmtest

import (
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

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

// Binarized returns a binarized file whose marks, called m01, m02 and so on, are drawn along a path.
// Emissions are [state][mark].
func Binarized(random *rand.Rand, cell, chromosome string, emissions [][]float64, path []decode.Segment) []byte {
	text := fmt.Appendf(nil, "%s\t%s\n", cell, chromosome)
	for mark := range emissions[0] {
		text = fmt.Appendf(text, "m%02d\t", mark+1)
	}
	text[len(text)-1] = '\n'
	for _, segment := range path {
		for range segment.End - segment.Start {
			for _, p := range emissions[segment.State] {
				if text = append(text, "0\t"...); random.Float64() < p {
					text[len(text)-2] = '1'
				}
			}
			text[len(text)-1] = '\n'
		}
	}
	return text
}

// Distance returns the largest gap between the entries of two rows.
func Distance(a, b []float64) (gap float64) {
	for i, x := range a {
		gap = max(gap, x-b[i], b[i]-x)
	}
	return gap
}

// Counts draws each mark's reads along a path, as [mark][bin]. Means are [state][mark], and in each
// bin all are multiplied by one factor with the given variance round 1.
func Counts(random *rand.Rand, means [][]float64, variance float64, path []decode.Segment) [][]float64 {
	counts, factor := make([][]float64, len(means[0])), distuv.Gamma{Alpha: 1 / variance, Beta: 1 / variance, Src: random}
	for _, segment := range path {
		for range segment.End - segment.Start {
			shared := factor.Rand()
			for mark, mean := range means[segment.State] {
				counts[mark] = append(counts[mark], distuv.Poisson{Lambda: mean * shared, Src: random}.Rand())
			}
		}
	}
	return counts
}
