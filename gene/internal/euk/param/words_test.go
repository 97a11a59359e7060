package param

import (
	"math/rand/v2"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
)

func randomBases(rng *rand.Rand, length int) dna.Seq {
	letters := make([]byte, length)
	for i := range letters {
		if letters[i] = "ACGTACGTACGTacgt"[rng.IntN(16)]; rng.IntN(30) == 0 {
			letters[i] = "NRy"[rng.IntN(3)]
		}
	}
	return dna.Encode(letters)
}

func TestWordsFollowTheirDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for length := range 300 {
		bases, phase := randomBases(rng, length), rng.IntN(3)
		words := AppendWords([]uint16{0}, bases, phase)[1:]
		for at, base := range bases {
			want := (phase + at) % 3 << PhaseShift
			for back := range min(ContentOrder, at) + 1 {
				if want |= int(bases[at-back]&3) << (2 * back); bases[at-back]&dna.Ambiguous != 0 {
					want |= UnclearWord
				}
			}
			if base&dna.Masked != 0 {
				want |= MaskedWord
			}
			if int(words[at]) != want {
				t.Fatalf("%s in phase %d: word %d is %#x, want %#x", bases.Letters(), phase, at, words[at], want)
			}
		}
	}
}

func TestThreeAcceptorsScoreAsEachAlone(t *testing.T) {
	rng, odds := rand.New(rand.NewPCG(1, 2)), new(AcceptorOdds)
	for word := range odds.Branch {
		odds.Branch[word] = rng.Float32()
	}
	for k := range odds.Distances {
		odds.Distances[k] = rng.Float64()
	}
	for column := range odds.Tract {
		for word := range SiteWords {
			odds.Tract[column][word] = rng.ExpFloat64()
		}
	}
	words := AppendWords(nil, randomBases(rng, 1000), 0)
	for at := 100; at < 900; at++ {
		x, y, z := odds.FarOfThree(words, at, at+7, at+60)
		if want := [3]float64{odds.Far(words, at), odds.Far(words, at+7), odds.Far(words, at+60)}; [3]float64{x, y, z} != want {
			t.Fatalf("at %d: got %v %v %v, want %v", at, x, y, z, want)
		}
	}
}
