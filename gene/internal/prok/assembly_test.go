package prok

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// frameshifted shortens or lengthens a run of one base in about each kb.
func frameshifted(s dna.Seq) (broken dna.Seq) {
	random, next := rand.New(rand.NewPCG(9, 9)), 500
	for i, base := range s {
		copies := 1
		if i > next && base == s[i-1] && base == s[i-2] {
			copies, next = 2*random.IntN(2), i+random.IntN(2000)
		}
		broken = append(broken, bytes.Repeat([]byte{base}, copies)...)
	}
	return broken
}

func TestFrameshiftsDrawAWarning(t *testing.T) {
	for _, length := range []int{60_000, 300_000} {
		sound := archaeon(length).bases
		for want, bases := range map[bool]dna.Seq{false: sound, true: frameshifted(sound)} {
			_, alone := mustTrain(t, grammar.Training{Pieces: []dna.Seq{bases}})
			_, mixed := mustTrainMeta(t, cutUp(bases, 20_000))
			for _, warnings := range [][]string{alone.Warnings, mixed.Warnings} {
				if strings.Contains(strings.Join(warnings, " "), "probably has frameshifts") != want {
					t.Errorf("%d bases, broken: %v; warnings %q", length, want, warnings)
				}
			}
		}
	}
}

// array returns copies of a unit, with a share of their bases drawn anew.
func array(random *rand.Rand, unit dna.Seq, length int, drift float64) dna.Seq {
	s := dna.Seq(bytes.Repeat(unit, length/len(unit)))
	for range int(drift * float64(len(s))) {
		copy(s[random.IntN(len(s)):], randomLetters(random, 1, "ACGT"))
	}
	return s
}

func TestTandemRepeatsHoldNoConfidentGenes(t *testing.T) {
	random, coding := rand.New(rand.NewPCG(10, 10)), longestGene()
	units := []dna.Seq{dna.Encode([]byte("TTAGGG")), dna.Encode([]byte("CAG")), dna.Encode([]byte("GAATG")), coding[30:63], coding[:171], coding[:359]}
	var arrays []dna.Seq
	for _, unit := range units {
		arrays = append(arrays, array(random, unit, 6000, 0), array(random, unit, 6000, 0.1))
	}
	alone, _ := mustTrain(t, grammar.Training{Pieces: arrays})
	mixed, _ := mustTrainMeta(t, append(cutUp(archaeon(150_000).bases, 15_000), arrays...))
	for _, finder := range []grammar.Finder{archaeonModel(), alone, mixed} {
		for i, genes := range predict(t, finder, arrays...) {
			if k := slices.IndexFunc(genes, func(g grammar.Gene) bool { return g.Confidence > 0.5 }); k >= 0 {
				t.Errorf("%T: an array of %d-base units has the gene %+v", finder, len(units[i/2]), genes[k].Gene)
			}
		}
	}
}

// longestGene returns the bases of the longest gene near the archaeon's start.
func longestGene() dna.Seq {
	g := archaeon(30_000)
	long := slices.MaxFunc(must(archaeonModel().Predict(context.Background(), []dna.Seq{g.bases}, decode.Options{})).Genes[0], func(a, b grammar.Gene) int { return a.Length() - b.Length() })
	return grammar.AppendCoding(nil, g.bases, &long.Gene)
}

func TestAProteinOfRepeatedDomainsIsKept(t *testing.T) {
	random, coding := rand.New(rand.NewPCG(11, 11)), longestGene()
	gene := slices.Concat(coding[:30], bytes.Repeat(coding[300:390], 20), dna.Encode([]byte("TAA")))
	flank := func() dna.Seq { return randomLetters(random, 300, "AACGTT") }
	if genes := predict(t, archaeonModel(), slices.Concat(flank(), gene, flank()))[0]; !slices.ContainsFunc(genes, func(g grammar.Gene) bool { return g.Length() >= len(gene)-30 }) {
		t.Errorf("the genes are %v", genes)
	}
}

func TestAGeneAtTheFirstBaseIsWhole(t *testing.T) {
	rest := archaeon(130_000).bases[100_000:]
	for _, test := range []struct {
		codon  string
		length int
		whole  bool
	}{{"ATG", 30_000, true}, {"GTG", 30_000, true}, {"TTG", 30_000, true}, {"GAG", 30_000, false}, {"ATG", 5000, true}, {"GTG", 5000, false}, {"ATG", 1500, false}} {
		s := slices.Concat(dna.Encode([]byte(test.codon)), longestGene()[3:], rest)[:test.length]
		first := predict(t, archaeonModel(), s)[0][0]
		if first.Start() != 0 || first.Reverse || first.PartialLeft == test.whole || first.Confidence < 0.5 {
			t.Errorf("%+v: the first gene is %+v", test, first.Gene)
		}
		checkSymmetry(t, archaeonModel(), []dna.Seq{s})
	}
}
