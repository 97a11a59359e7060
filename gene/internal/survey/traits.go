package survey

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/prok"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// convincingGene is the length from which a guessed gene counts as evidence, in bases, and
	// convincingPiece that for one that runs off its window.
	convincingGene  = 300
	convincingPiece = 150
	// gcBands is how many bands of GC content get a starting model of their own.
	gcBands = 20
	// A Shine-Dalgarno site lies from bindingFar to bindingNear bases before the start codon.
	bindingFar, bindingNear = 16, 4
	// simpleRun is the length from which a run of one base counts. Prokaryotes avoid such runs.
	simpleRun = 8

	aminoAcids = "ACDEFGHIKLMNPQRSTVWY"
)

// spacerLimits divides the spacers between genes into classes, in bases. The first are overlaps.
var spacerLimits = [...]int{-4, 0, 20, 60, 150, 400}

// What is counted in a window.
const (
	sequencedBases = iota
	codingBases
	codingTimesGC // the amino acids follow the GC content in every domain
	codingTimesGCSquared
	wholeGenes
	shortGenes
	otherStarts // than ATG
	bindingSites
	sharedStops // start codons that share bases with a stop codon, as in operons
	simpleRuns
	repeatedAcids // like the one before
	tandemSpacers
	opposedSpacers = tandemSpacers + len(spacerLimits) + 1
	acidCounts     = opposedSpacers + len(spacerLimits) + 1
	traitCount     = acidCounts + len(aminoAcids)
)

// Traits are counts that tell a window of prokaryotic DNA from a eukaryote's: how dense its genes are, how they
// are packed and started, and what their proteins are made of.
type Traits [traitCount]float64

// Measure guesses the genes of windows, and shows visit the traits of each. It calls visit concurrently.
func Measure(ctx context.Context, windows []dna.Seq, code int, options decode.Options, visit func(window int, traits *Traits)) error {
	gc := make([]float64, len(windows))
	var bands [gcBands][]int
	for i := range windows {
		gc[i] = dna.GC(windows[i : i+1])
		band := int(gc[i] * gcBands)
		bands[band] = append(bands[band], i)
	}
	for _, members := range bands {
		if len(members) == 0 {
			continue
		}
		alike := make([]dna.Seq, len(members))
		for k, i := range members {
			alike[k] = windows[i]
		}
		genes, err := prok.Sketch(ctx, alike, code, options)
		if err != nil {
			return err
		}
		err = parallel.Each(ctx, options.Threads, len(members), func(k int) {
			visit(members[k], traitsOf(alike[k], genes[k], gc[members[k]]))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func traitsOf(window dna.Seq, genes []grammar.Gene, gc float64) *Traits {
	t := &Traits{}
	t.addBases(window)
	var before *grammar.Gene
	for i := range genes {
		g := &genes[i]
		if g.Length() < convincingPiece || g.Length() < convincingGene && !g.PartialLeft && !g.PartialRight {
			t[shortGenes]++
			before = nil
			continue
		}
		t.addGene(window, g)
		if before != nil {
			t.addSpacer(g.Start()-before.End(), g.Reverse == before.Reverse)
		}
		before = g
	}
	t[codingTimesGC] = t[codingBases] * (gc - 0.5)
	t[codingTimesGCSquared] = t[codingTimesGC] * (gc - 0.5)
	return t
}

func (t *Traits) addBases(window dna.Seq) {
	t[sequencedBases] = float64(sequenced(window))
	run, last := 0, byte(0)
	for _, base := range window {
		if base &^= dna.Masked; base != last {
			run = 0
		}
		if run, last = run+1, base; run == simpleRun && base != dna.N {
			t[simpleRuns]++
		}
	}
}

func sequenced(s dna.Seq) int { return len(s) - bytes.Count(s, []byte{dna.N}) }

// standardAcids holds each codon's place among the amino acids, or -1 for a stop.
var standardAcids = func() (places [64]int) {
	code, _ := dna.NewCode(1)
	for codon, acid := range code.AminoAcid {
		places[codon] = strings.IndexByte(aminoAcids, acid)
	}
	return places
}()

func (t *Traits) addGene(window dna.Seq, g *grammar.Gene) {
	t[codingBases] += float64(g.Length())
	coding, last := grammar.AppendCoding(nil, window, &g.Gene), -1
	for at := g.Phase; at+3 <= len(coding); at += 3 {
		acid := standardAcids[dna.Codon(coding[at], coding[at+1], coding[at+2])]
		if acid >= 0 {
			t[acidCounts+acid]++
			if acid == last {
				t[repeatedAcids]++
			}
		}
		last = acid
	}
	if g.Reverse && g.PartialRight || !g.Reverse && g.PartialLeft {
		return
	}
	t[wholeGenes]++
	if coding[0]&3 != dna.A {
		t[otherStarts]++
	}
	leader := window.AppendWindow(nil, g.Start()-bindingFar, g.Start()-bindingNear)
	if g.Reverse {
		leader = window.AppendWindow(nil, g.End()+bindingNear, g.End()+bindingFar).AppendReverseComplement(nil)
	}
	if letters := string(leader.Letters()); strings.Contains(letters, "AGGA") || strings.Contains(letters, "GGAG") || strings.Contains(letters, "GAGG") {
		t[bindingSites]++
	}
}

func (t *Traits) addSpacer(length int, tandem bool) {
	class, _ := slices.BinarySearch(spacerLimits[:], length+1)
	switch {
	case !tandem:
		t[opposedSpacers+class]++
	case length == -4 || length == -1:
		t[sharedStops]++
	default:
		t[tandemSpacers+class]++
	}
}
