package repeat_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/repeat"
	"github.com/annotate/annotate/gene/internal/simulate"
)

func maskedShare(bases dna.Seq) float64 { return float64(repeat.Masked(bases)) / float64(len(bases)) }

func surveyed(t *testing.T, pieces ...dna.Seq) repeat.Survey {
	t.Helper()
	survey, err := repeat.Find(t.Context(), pieces, 2)
	if err != nil {
		t.Fatal(err)
	}
	return survey
}

func maskWith(t *testing.T, library repeat.Library) func(dna.Seq) {
	return func(bases dna.Seq) {
		if err := library.Masker().Mask(t.Context(), []dna.Seq{bases}, 3); err != nil {
			t.Fatal(err)
		}
	}
}

// maskedOnBothStrands masks a sequence, and checks that its other strand is masked at the same bases.
func maskedOnBothStrands(t *testing.T, mask func(dna.Seq), letters []byte) dna.Seq {
	t.Helper()
	plus, minus := dna.Encode(letters), dna.Encode(simulate.ReverseComplement(letters))
	mask(plus)
	mask(minus)
	for at := range plus {
		if (plus[at]^minus[len(minus)-1-at])&dna.Masked != 0 {
			t.Fatalf("base %d is masked on one strand only", at)
		}
	}
	if !bytes.Equal(plus.Letters(), letters) {
		t.Error("masking changed the bases")
	}
	return plus
}

// A genome of withCopies has an element of elementBases after every spacerBases.
const elementBases, spacerBases = 1000, 3000

func withCopies(rng *rand.Rand, element []byte, copies int) (letters []byte) {
	for range copies {
		one := simulate.Mutated(rng, element, 0.005)
		if rng.IntN(2) == 0 {
			one = simulate.ReverseComplement(one)
		}
		letters = append(append(letters, simulate.Noise(rng, 0.45, spacerBases)...), one...)
	}
	return letters
}

// maskedShares returns how much is masked of the elements of such a genome, and of its spacers.
func maskedShares(bases dna.Seq) (elements, spacers float64) {
	copies := float64(len(bases) / (elementBases + spacerBases))
	for period := range slices.Chunk(bases, elementBases+spacerBases) {
		elements, spacers = elements+maskedShare(period[spacerBases:])/copies, spacers+maskedShare(period[:spacerBases])/copies
	}
	return elements, spacers
}

func TestHaplotypesAreNotRepeats(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	genome := withCopies(rng, simulate.Noise(rng, 0.45, elementBases), 15)
	for _, count := range []int{1, 2, 5, 8} {
		var pieces []dna.Seq
		for range count {
			pieces = append(pieces, dna.Encode(simulate.Mutated(rng, genome, 0.0025)))
		}
		survey := surveyed(t, pieces...)
		if elements, spacers := maskedShares(survey.Pieces[0]); survey.Haplotypes != count || elements < 0.85 || spacers > 0.02 {
			t.Errorf("%d haplotypes count as %d, with %.2f of the repeats masked and %.2f of the rest", count, survey.Haplotypes, elements, spacers)
		}
	}
}

func TestWhatEachViewOfTheSampleHides(t *testing.T) {
	for _, c := range []struct {
		name                         string
		copies                       int
		gc                           float64
		training, scored, background bool
	}{
		{"a small gene family", 2, 0.55, false, false, false},
		{"a rare repeat", 12, 0.55, true, false, false},
		{"a rare AT-rich repeat", 12, 0.3, true, false, true},
		{"a common repeat", 80, 0.55, true, true, true},
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		piece := dna.Encode(withCopies(rng, simulate.Noise(rng, c.gc, elementBases), c.copies))
		survey := surveyed(t, piece)
		for i, view := range []dna.Seq{survey.Pieces[0], survey.Scored[0], survey.Background[0]} {
			hidden := []bool{c.training, c.scored, c.background}[i]
			if elements, spacers := maskedShares(view); hidden && elements < 0.85 || !hidden && elements > 0.05 || spacers > 0.02 {
				t.Errorf("%s, view %d: %.2f of it is masked, and %.2f of the rest", c.name, i, elements, spacers)
			}
		}
		if repeat.Masked(piece) > 0 || survey.Unmasked != maskedShare(survey.Pieces[0]) {
			t.Errorf("%s: the sample was changed, or %.2f is not the share of repeats", c.name, survey.Unmasked)
		}
	}
}

func TestArrays(t *testing.T) {
	const flank = 5000
	for _, c := range []struct {
		unit, length int
		masked       bool
	}{
		{5, 3000, true}, {5, 30_000, true}, {171, 30_000, true}, {178, 5000, true}, {178, 30_000, true}, {359, 8000, true}, {359, 30_000, true},
		{48, 3000, false}, {60, 6000, false}, // as in mucins, which keep the frame
		{5, 100, false},
	} {
		t.Run(fmt.Sprintf("%d bases of a unit of %d", c.length, c.unit), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, 3))
			unit := append([]byte("GAATG"), simulate.Noise(rng, 0.4, c.unit-5)...)
			letters := slices.Concat(simulate.Noise(rng, 0.4, flank), simulate.Array(rng, unit, c.length, 0.02), simulate.Noise(rng, 0.4, flank))
			bases := maskedOnBothStrands(t, maskWith(t, nil), letters)
			array := bases[flank : flank+c.length]
			if share, outside := maskedShare(array), repeat.Masked(bases)-repeat.Masked(array); c.masked && share < 0.95 || !c.masked && share > 0 || outside > 50 {
				t.Errorf("%.2f of the array is masked, and %d bases outside it", share, outside)
			}
		})
	}
}

func TestAContigThatIsAllArrayIsMaskedThoughItKeepsTheFrame(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	letters := simulate.Array(rng, simulate.Noise(rng, 0.4, 171), 4000, 0.02)
	copy(letters[2000:], strings.Repeat("N", 60))
	bases := maskedOnBothStrands(t, maskWith(t, nil), letters)
	if maskedShare(bases) < 0.9 || bases[2030] != dna.N {
		t.Errorf("%.2f is masked, and the gap holds %#x", maskedShare(bases), bases[2030])
	}
}

func TestLowComplexityIsNoRepeat(t *testing.T) {
	species := simulate.Species{Code: 1, CodingGC: 0.22, NoncodingGC: 0.14, Introns: 1, Coding: 1600, Intron: 120, Spacer: 1300, LowComplexity: 0.25}
	record, _, err := species.Genome(1, 300_000)
	if err != nil {
		t.Fatal(err)
	}
	if survey := surveyed(t, dna.Encode(record.Bases)); survey.Unmasked > 0.03 {
		t.Errorf("%.2f of an AT-rich genome is taken for repeats", survey.Unmasked)
	}
}

func TestASavedLibraryMasksOtherSequences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 5))
	element := simulate.Noise(rng, 0.5, elementBases)
	piece := dna.Encode(withCopies(rng, element, 80))
	survey := surveyed(t, piece)
	text, err := json.Marshal(survey.Library)
	if err != nil {
		t.Fatal(err)
	}
	var library repeat.Library
	if err := json.Unmarshal(text, &library); err != nil || library.Check("repeats") != nil {
		t.Fatal(err, library.Check("repeats"))
	}
	if maskWith(t, library)(piece); !slices.Equal(piece, survey.Scored[0]) {
		t.Error("prediction masks the sample otherwise than training did")
	}
	if elements, spacers := maskedShares(maskedOnBothStrands(t, maskWith(t, library), withCopies(rng, element, 1))); elements < 0.85 || spacers > 0.02 {
		t.Errorf("%.2f of a lone copy is masked, and %.2f of the rest", elements, spacers)
	}
	if err := library[1:].Check("repeats"); err == nil || !strings.HasPrefix(err.Error(), "repeats:") {
		t.Errorf("a cut library gave error %v", err)
	}
}

func TestNextToNoDNA(t *testing.T) {
	for _, pieces := range [][]dna.Seq{nil, {nil}, {dna.Encode([]byte("ACG"))}, {dna.Encode(bytes.Repeat([]byte("N"), 1000))}} {
		if survey := surveyed(t, pieces...); survey.Unmasked != 0 || survey.Haplotypes != 1 || len(survey.Library) > 0 {
			t.Errorf("%v gave %+v", pieces, survey)
		}
	}
}

// The survey takes a piece whole, and prediction takes it in stretches of 2^18 bases.
func TestRepeatsAcrossStretches(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 6))
	letters := withCopies(rng, simulate.Noise(rng, 0.5, elementBases), 270)
	for cut, array := range []struct{ unit, length int }{{2492, 9000}, {5, 500}, {359, 3000}} {
		copy(letters[(cut+1)<<18-array.length/2:], simulate.Array(rng, simulate.Noise(rng, 0.4, array.unit), array.length, 0.01))
	}
	piece := dna.Encode(letters)
	survey := surveyed(t, piece)
	if repeat.Masked(piece) != 0 {
		t.Fatal("the survey changed its sample")
	}
	if maskWith(t, survey.Library)(piece); !slices.Equal(piece, survey.Scored[0]) || maskedShare(piece[1<<18-2000:1<<18+2000]) < 1 {
		t.Errorf("%d bases are masked in stretches, and %d in the whole", repeat.Masked(piece), repeat.Masked(survey.Scored[0]))
	}
}
