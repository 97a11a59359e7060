package decode

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestLogAddIsNearTheTruth(t *testing.T) {
	rng, add := rand.New(rand.NewPCG(1, 15)), logAdder()
	for range 20_000 {
		terms, sum, paired := make([]float64, rng.IntN(6)), 0.0, noScore
		for i := range terms {
			terms[i] = []float64{0, noScore, rng.NormFloat64(), 30 * rng.NormFloat64()}[rng.IntN(4)]
			sum, paired = sum+math.Exp(terms[i]), add.of(paired, terms[i])
		}
		sums := []float64{paired}
		if sum > 0 {
			sums = append(sums, add.all(terms, slices.Max(terms)))
		}
		for _, got := range sums {
			if want := math.Log(sum); got != want && !(math.Abs(got-want) < 3e-6) {
				t.Fatalf("%v sum to %v, not %v", terms, want, got)
			}
		}
	}
}
