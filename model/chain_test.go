package model

import (
	"math"
	"testing"
)

func TestFitChainFallsBackWhereCountsAreThin(t *testing.T) {
	// After A comes C, nine times in ten. No other context is seen.
	counts := make([]float64, 16)
	counts[0], counts[1] = 1000, 9000
	chain := FitChain([][]float64{counts}, 1, 10)
	if err := chain.Check("chain", 1); err != nil {
		t.Fatal(err)
	}
	if seen, unseen := chain.Probs[0][1], chain.Probs[0][3*4+1]; math.Abs(seen-0.9) > 1e-3 || math.Abs(unseen-0.9) > 1e-3 {
		t.Errorf("C follows A with probability %v, and T with %v", seen, unseen)
	}
	if chain.Probs[0][5] = 0.5; chain.Check("chain", 1) == nil {
		t.Error("a context that does not sum to 1 was accepted")
	}
}
