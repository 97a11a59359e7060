package chromatin

import (
	"math"

	"github.com/annotate/annotate/internal/hsmm"
)

// A pile of reads on a collapsed repeat can outweigh a whole state, and would be given one. So values
// are cut to a ceiling, far above all but the very highest.
const (
	// The highest are this share of the bins, and at least fewestHighest. Real peaks are commoner.
	highestShare, fewestHighest = 1e-4, 10
	// The ceiling lies so many doublings above the power of two over the rest.
	ceilingDoublings = 2
	// judgedBins is the least that show what is ordinary.
	judgedBins = 1000
)

// sizes is a histogram of the sizes of values, by their binary exponent.
type sizes struct{ bins, sums [1 << 11]float64 }

func (s *sizes) add(value float64) {
	size := math.Abs(value)
	exponent := math.Float64bits(size) >> 52 & (1<<11 - 1)
	s.bins[exponent], s.sums[exponent] = s.bins[exponent]+1, s.sums[exponent]+size
}

// level returns the ceiling, the mean size under it, and how many values it cuts.
func (s *sizes) level() (ceiling, mean float64, cut int) {
	all := hsmm.Sum(s.bins[:])
	top := len(s.bins) - 1
	for passed := s.bins[top]; top > 0 && passed <= max(highestShare*all, fewestHighest); passed += s.bins[top] {
		top--
	}
	if all < judgedBins || top == 0 {
		return math.Inf(1), ratio(hsmm.Sum(s.sums[:]), all), 0
	}
	over := top + 1 + ceilingDoublings
	ceiling, cutBins := math.Float64frombits(uint64(over)<<52), hsmm.Sum(s.bins[over:])
	return ceiling, (hsmm.Sum(s.sums[:over]) + float64(cutBins*ceiling)) / all, int(cutBins)
}
