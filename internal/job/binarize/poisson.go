package binarize

import "slices"

// poissonThreshold returns the count from which a bin is called present: the largest whose upper
// tail, under a Poisson law of the given mean, still holds the probability tail. It is at least 1.
func poissonThreshold(mean, tail float64) uint64 {
	// Weights are relative to the mode's, so nothing underflows however large the mean is.
	negligible := tail * 1e-18
	mode := uint64(mean)
	above, total := []float64{1}, 1.0
	for weight := 1.0; weight > negligible; {
		weight = weight * mean / float64(mode+uint64(len(above)))
		above, total = append(above, weight), total+weight
	}
	for k, weight := mode, 1.0; k > 0 && weight > negligible; k-- {
		weight = weight * float64(k) / mean
		total += weight
	}
	sum := 0.0
	for past, weight := range slices.Backward(above) {
		if sum += weight; sum >= tail*total {
			return max(mode+uint64(past), 1)
		}
	}
	return max(mode, 1)
}

const (
	// controlFlank is how many bins on each side join a bin's control count, which alone is too noisy.
	controlFlank = 5
	// controlPseudocount is added to each bin of a control, so that a hole in it is not a peak.
	controlPseudocount = 1
)

// eachBackground calls do with each bin and the control's reads in the window round it.
// A nil control is one without reads.
func eachBackground(control []uint32, bins int, do func(bin int, background uint64)) {
	at := func(bin int) uint64 {
		switch {
		case bin < 0 || bin >= bins:
			return 0
		case control == nil:
			return controlPseudocount
		}
		return uint64(control[bin]) + controlPseudocount
	}
	var window uint64
	for bin := -controlFlank; bin < bins; bin++ {
		if window += at(bin+controlFlank) - at(bin-controlFlank-1); bin >= 0 {
			do(bin, window)
		}
	}
}
