package binarize

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"
)

// poissonThreshold returns the count from which a bin is called present: the largest whose upper
// tail, under a Poisson law of the given mean, still holds the probability tail. It is at least 1.
//
// Only that whole number leaves here, so gonum's last bits, which differ between processors, could
// matter only if a tail agreed with the one asked for to some twelve digits.
func poissonThreshold(mean, tail float64) uint64 {
	// The least tail allowed, 1e-100, lies within so many standard deviations and reads of the mean.
	const deviations, reads = 22, 200
	farthest := int(mean + float64(deviations*math.Sqrt(mean)) + reads)
	isPast := func(count int) bool { return mathext.GammaIncReg(float64(count+1), mean) < tail } // P(X > count)
	return uint64(max(sort.Search(farthest, isPast), 1))
}

const (
	// controlFlank is how many bins on each side join a bin's control count, which alone is too noisy.
	controlFlank = 5
	// controlPseudocount is added to each bin of a control, so that a hole in it is not a peak.
	controlPseudocount = 1
)

// eachBackground calls do with each bin of a range, and the control's reads in the window round it,
// of which width bins lie in the range. A nil control is one without reads.
func eachBackground(control []uint32, bins [2]int, do func(bin int, background uint64, width int)) {
	first, end := bins[0], bins[1]
	at := func(bin int) uint64 {
		switch {
		case bin < first || bin >= end:
			return 0
		case control == nil:
			return controlPseudocount
		}
		return uint64(control[bin]) + controlPseudocount
	}
	var window uint64
	for bin := first - controlFlank; bin < end; bin++ {
		if window += at(bin+controlFlank) - at(bin-controlFlank-1); bin >= first {
			do(bin, window, min(bin+controlFlank+1, end)-max(bin-controlFlank, first))
		}
	}
}
