package model

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestLogAndExpAgreeWithMath(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 10000 {
		x := 700 * (2*rng.Float64() - 1) * math.Pow(rng.Float64(), 8)
		if got, want := Exp(x), math.Exp(x); math.Abs(got/want-1) > 1e-12 {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
		if got := Log(math.Exp(x)); math.Abs(got-x) > 1e-12 {
			t.Fatalf("Log(exp %v) = %v", x, got)
		}
	}
	if Log(1) != 0 || Exp(0) != 1 || !math.IsInf(Score(0), -1) || Exp(math.Inf(-1)) != 0 {
		t.Error("a special value is wrong")
	}
	if scaled := Score(0.3) * (1 << 24); scaled != math.Trunc(scaled) {
		t.Errorf("Score(0.3) is %v quanta", scaled)
	}
}
