package grammar

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSmoothLengthsKeepsPeakAndTail(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	prior := GeometricLengths(20, 300, 100, 3000)
	lengths := []int{-5, 3} // too short for the law, and left out
	for range 4000 {
		lengths = append(lengths, int(47.5+3*rng.NormFloat64()), 320+int(1000*rng.ExpFloat64()))
	}
	law := SmoothLengths(lengths, prior)
	mass, excess := 0.0, 0.0
	for _, tail := range law.Tails {
		mass, excess = mass+tail.Mass, excess+tail.Mass*tail.Stay/(1-tail.Stay)
	}
	if peak := law.Probs[47-law.Min]; math.Abs(peak-0.5*0.133) > 0.01 || math.Abs(mass-0.5) > 0.01 || math.Abs(excess/mass-1000) > 60 {
		t.Errorf("the peak is %v; the tails hold %v, with mean %v", peak, mass, excess/mass)
	}
	for _, few := range [][]int{nil, {20}, {319, 319, 320}, lengths} {
		law := SmoothLengths(few, prior)
		if err := law.Check("law", 20); err != nil || slices.Min(law.Probs) <= 0 {
			t.Errorf("from %d lengths: %v; the least probability is %v", len(few), err, slices.Min(law.Probs))
		}
	}
}
