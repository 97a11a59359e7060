// Package model holds the parts that models are made of: duration laws, Markov chains, and scores that
// are the same on every processor. It knows nothing of decoding.
package model

import "math"

// quantum is the resolution of a score, in nats. Sums of its multiples are exact in float64 up to
// 2^29, so they do not depend on the order of addition.
const quantum = 1.0 / (1 << 24)

// Round returns the multiple of 2^-24 nearest to x. Decoders take only such scores.
func Round(x float64) float64 {
	return float64(math.RoundToEven(x/quantum) * quantum)
}

// Score returns the logarithm of p, rounded by [Round]. The score of zero is -Inf.
func Score(p float64) float64 {
	return Round(Log(p))
}

// Log is the natural logarithm. Unlike [math.Log], it gives the same bits on every processor:
// the float64 conversions stop the compiler from fusing a product with a sum.
func Log(x float64) float64 {
	if !(x > 0) || math.IsInf(x, 1) {
		return math.Log(x)
	}
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = float64(2*fraction), exponent-1
	}
	// ln f = 2 atanh s, as a series in s², with |s| < 0.172.
	s := (fraction - 1) / (fraction + 1)
	square, sum := float64(s*s), 0.0
	for _, c := range [...]float64{2. / 19, 2. / 17, 2. / 15, 2. / 13, 2. / 11, 2. / 9, 2. / 7, 2. / 5, 2. / 3, 2} {
		sum = float64(sum*square) + c
	}
	return float64(float64(exponent)*math.Ln2) + float64(s*sum)
}

// Exp is the exponential function, with the same bits on every processor. See [Log].
func Exp(x float64) float64 {
	if !(math.Abs(x) < 746) {
		return math.Exp(x)
	}
	exponent := math.RoundToEven(x * math.Log2E)
	rest, sum := x-float64(exponent*math.Ln2), 0.0
	for _, c := range [...]float64{
		1. / 479001600, 1. / 39916800, 1. / 3628800, 1. / 362880, 1. / 40320, 1. / 5040,
		1. / 720, 1. / 120, 1. / 24, 1. / 6, 1. / 2, 1, 1,
	} {
		sum = float64(sum*rest) + c
	}
	return math.Ldexp(sum, int(exponent))
}
