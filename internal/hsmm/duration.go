package hsmm

import "github.com/annotate/annotate/model"

// Geometric returns the geometric law with the given mean, over 1, whose first lengths are explicit.
func Geometric(mean float64, explicit int) model.Duration {
	stay, rest := 1-1/mean, 1.0
	probs := make([]float64, explicit)
	for k := range probs {
		probs[k], rest = rest*(1-stay), rest*stay
	}
	return model.Duration{Min: 1, Probs: probs, Tails: []model.Tail{{Mass: rest, Stay: stay}}}
}

// MeanLength returns the expected length under a law.
func MeanLength(d model.Duration) (mean float64) {
	for k, p := range d.Probs {
		mean += float64(p * float64(d.Min+k))
	}
	for _, tail := range d.Tails {
		mean += float64(tail.Mass * (float64(d.Min+len(d.Probs)) + meanStays(tail)))
	}
	return mean
}

// AtLeast returns the probability of a length of n or more.
func AtLeast(d model.Duration, n int) float64 {
	k := max(n-d.Min, 0)
	p := Sum(d.Probs[min(k, len(d.Probs)):])
	for _, tail := range d.Tails {
		survives := 1.0
		if stays := k - len(d.Probs); stays > 0 {
			survives = model.Exp(float64(float64(stays) * model.Log(tail.Stay)))
		}
		p += float64(tail.Mass * survives)
	}
	return p
}

// meanStays is how far a length in the tail lies past the tail's first, on average.
func meanStays(tail model.Tail) float64 {
	return tail.Stay / (1 - tail.Stay)
}

// Exactly returns the probability of a length of n.
func Exactly(d model.Duration, n int) float64 {
	if k := n - d.Min; k >= 0 && k < len(d.Probs) {
		return d.Probs[k]
	}
	return AtLeast(d, n) - AtLeast(d, n+1)
}
