package prok

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

// alphabets give plain DNA, DNA with ambiguous bases, and DNA with no stop codon.
var alphabets = []string{"ACGT", "ACGTACGTacgtTTTAAARYN", "CCGGTG"}

func spelt(t *testing.T, bases dna.Seq, code *dna.Code) contig {
	t.Helper()
	contigs := []contig{{bases: bases}}
	if err := spellAll(t.Context(), contigs, code, 0); err != nil {
		t.Fatal(err)
	}
	return contigs[0]
}

func TestSpellingMatchesOneTripletAtATime(t *testing.T) {
	random, code := rand.New(rand.NewPCG(1, 1)), must(dna.NewCode(usualCode))
	for trial := range 300 {
		length := minPartialGene + random.IntN(40)
		if trial < len(alphabets) {
			length += 1 << 18 // two blocks
		}
		bases := randomLetters(random, length, alphabets[trial%len(alphabets)])
		c := spelt(t, bases, code)
		for side, oriented := range []dna.Seq{bases, bases.AppendReverseComplement(nil)} {
			for at := range length - 2 {
				if got, want := c.strands[side][at], tripletOf(oriented[at:], code); got != want {
					t.Fatalf("trial %d: strand %d has triplet %d at %d, want %d", trial, side, got, at, want)
				}
			}
		}
	}
}

func TestAmbiguousStopsFollowTheCode(t *testing.T) {
	c := spelt(t, dna.Encode([]byte("TRATARCCCTYA")), must(dna.NewCode(usualCode)))
	rare := c.under(must(dna.NewCode(rareCode)))
	got := []byte{c.strands[0][0], c.strands[0][3], c.strands[1][0], rare.strands[0][0], rare.strands[0][3], rare.strands[1][0]}
	if want := []byte{unknownStop, unknownStop, unknownStop, unknownTriplet, unknownStop, unknownTriplet}; !slices.Equal(got, want) {
		t.Errorf("TRA, TAR and TRA reversed are %v under codes 11 and 4, want %v", got, want)
	}
}

func TestScanFindsEveryLongEnoughGene(t *testing.T) {
	random, code := rand.New(rand.NewPCG(2, 2)), must(dna.NewCode(usualCode))
	marks := newPunctuation(code, usualStarts(code))
	var f frame
	for trial := range 300 {
		s := spelt(t, randomLetters(random, minPartialGene+random.IntN(1<<(trial%13)), alphabets[trial%len(alphabets)]), code).strands[0]
		phase := random.IntN(3)
		var got, want [][2]int32 // start and stop; -1 starts outside
		for start := phase - 3; start+3 <= len(s); start += 3 {
			stop := start + 3
			for stop+3 <= len(s) && marks[s[stop]] != stopCodon {
				stop += 3
			}
			switch open3 := stop+3 > len(s); {
			case start < 0 && stop+3 >= minPartialGene:
				want = append(want, [2]int32{-1, int32(stop)})
			case start >= 0 && marks[s[start]] == startCodon && (open3 && len(s)-start >= minPartialGene || !open3 && stop+3-start >= minGene):
				want = append(want, [2]int32{int32(start), int32(stop)})
			}
		}
		f.scan(s, phase, marks)
		starts := f.starts
		for _, o := range f.orfs {
			if o.open5 {
				got = append(got, [2]int32{-1, o.stop})
			}
			for _, start := range starts[:o.starts] {
				got = append(got, [2]int32{start, o.stop})
			}
			starts = starts[o.starts:]
		}
		if !slices.Equal(got, want) {
			t.Fatalf("trial %d: genes %v, want %v", trial, got, want)
		}
	}
}

func TestWordScoresMatchTheChain(t *testing.T) {
	chain, c := archaeonModel().Background, spelt(t, archaeon(4002).bases, must(dna.NewCode(usualCode)))
	want := 0.0
	for _, bases := range []dna.Seq{c.bases, c.bases.AppendReverseComplement(nil)} {
		for at := 3; at < len(bases); at++ {
			want += math.Log(4*chain.Probs[0][dna.Codon(bases[at-3], bases[at-2], bases[at-1])<<2|int(bases[at]&3)]) / 2
		}
	}
	scorer := newWordScorer([]model.Chain{chain, chain}, accel.Backend{})
	if got := scorer.score(&c, &scratch{})[1]; math.Abs(got-want) > 0.05 {
		t.Errorf("log-likelihood %v, want %v", got, want)
	}
}

func TestSmoothingKeepsMassAndPeaks(t *testing.T) {
	lengths := slices.Concat(slices.Repeat([]int{-4}, 5000), slices.Repeat([]int{60}, 4000), slices.Repeat([]int{50_000}, 1000))
	law := fitLengths(lengths, usualSpacers(tandem), spacerKnots[tandem], 1)
	if err := law.Check("law", -maxOverlap); err != nil {
		t.Fatal(err)
	}
	at := func(length int) float64 { return law.Probs[length-law.Min] }
	if math.Abs(at(-4)-0.5) > 0.001 || at(60) > 0.02 || at(55) < 0.005 || math.Abs(law.Tails[1].Mass-0.1) > 0.001 {
		t.Errorf("P(-4) = %v, P(60) = %v, P(55) = %v, tails %v", at(-4), at(60), at(55), law.Tails)
	}
}
