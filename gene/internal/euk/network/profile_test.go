package network

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
)

func TestProfileAgreesWithCounting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	for _, length := range []int{0, 1, 63, 64, 65, 128, 1000} {
		letters := make([]byte, length)
		for i := range letters {
			letters[i] = "ACGTCGcgatNRS"[rng.IntN(13)]
		}
		p, upper := newProfile(dna.Encode(letters)), bytes.ToUpper(letters)
		for range 500 {
			from := rng.IntN(length+200) - 100
			to := from + 1 + rng.IntN(300)
			stretch := upper[min(max(from, 0), length):min(max(to, 0), length)]
			var want [planes]float32
			for plane, word := range []string{"A", "C", "G", "T", "CG"} {
				want[plane] = float32(bytes.Count(stretch, []byte(word)))
			}
			if got := p.count(from, to); got != want {
				t.Fatalf("%d to %d of %d bases: got %v, want %v", from, to, length, got, want)
			}
		}
	}
}
