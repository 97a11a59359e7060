package prok

import (
	"reflect"
	"slices"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

func mustTrainMeta(t *testing.T, pieces []dna.Seq) (*Mixture, grammar.Outcome) {
	t.Helper()
	m, outcome, err := TrainMeta(t.Context(), grammar.Training{Pieces: pieces})
	if err == nil {
		err = m.Check("model")
	}
	if err != nil {
		t.Fatal(err)
	}
	return m, outcome
}

func TestEachContigTakesItsOwnModelAndCode(t *testing.T) {
	const length = 3000
	// The mycoplasma is too scarce for a group of its own at first.
	common, scarce := archaeon(450_000), archaeon(30_000).likeMycoplasma()
	first, second := cutUp(common.bases, length), cutUp(scarce.bases, length)
	pieces := slices.Concat(first, second)
	m, outcome := mustTrainMeta(t, pieces)
	if m.GeneticCode() != usualCode || len(outcome.Warnings) > 0 || !outcome.History.Converged {
		t.Errorf("code %d, %+v", m.GeneticCode(), outcome)
	}
	found := predict(t, m, pieces...)
	for code, part := range map[int]struct {
		genome
		found [][]grammar.Gene
	}{usualCode: {common, found[:len(first)]}, rareCode: {scarce, found[len(first):]}} {
		genes, right := slices.Concat(part.found...), 0
		for _, g := range genes {
			if g.Code == code {
				right++
			}
		}
		if stop, _ := part.f1(part.found, length); stop < 93 || 100*right < 95*len(genes) {
			t.Errorf("code %d: stop F1 %.1f, and %d of %d genes have that code", code, stop, right, len(genes))
		}
	}

	last := len(pieces) - 1
	if alone := predict(t, m, pieces[last])[0]; !reflect.DeepEqual(alone, found[last]) {
		t.Error("a contig's genes depend on the other contigs")
	}
	checkSymmetry(t, m, append(roughDraft(7, 100), second...))
}

func TestThreadsChangeNoMixture(t *testing.T) {
	pieces := cutUp(slices.Concat(archaeon(260_000).bases, archaeon(260_000).likeMycoplasma().bases), 5000)
	var mixtures []*Mixture
	for _, threads := range []int{1, 5} {
		m, _, err := TrainMeta(t.Context(), grammar.Training{Pieces: pieces, Options: decode.Options{Threads: threads}})
		mixtures = append(mixtures, must(m, err))
	}
	if groups := mixtures[0].Groups; groups[1].Share < 0.4 || groups[0].Model.Code == groups[1].Model.Code {
		t.Errorf("the largest groups have codes %d and %d, and the second a share of %v", groups[0].Model.Code, groups[1].Model.Code, groups[1].Share)
	}
	if !reflect.DeepEqual(mixtures[0], mixtures[1]) {
		t.Error("five threads give another mixture than one")
	}
}
