package dna

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEightBasesAtATimeAreAsOneByOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for length := range 200 {
		letters := make([]byte, length)
		for i := range letters {
			if letters[i] = "ACGTacgt"[rng.IntN(8)]; rng.IntN(20) == 0 {
				letters[i] = "NRyKswB"[rng.IntN(7)]
			}
		}
		s, mirror, strong, known := Encode(letters), Seq{N}, 0, 0
		for _, code := range slices.Backward(s) {
			if mirror = append(mirror, complement[code]); code&Ambiguous == 0 {
				known++
			}
			if code&7 == C || code&7 == G {
				strong++
			}
		}
		if got := s.AppendReverseComplement(Seq{N}); !slices.Equal(got, mirror) {
			t.Errorf("%s: the other strand is %s, want %s", letters, got.Letters(), mirror.Letters())
		}
		if gotStrong, gotKnown := s.CountGC(); gotStrong != strong || gotKnown != known {
			t.Errorf("%s: %d of %d are G or C, want %d of %d", letters, gotStrong, gotKnown, strong, known)
		}
	}
}
