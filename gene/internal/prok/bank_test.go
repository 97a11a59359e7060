package prok

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

func TestEveryOrganismOfTheBankGivesAModelUnderEachCode(t *testing.T) {
	b := shippedBank()
	if len(b) < 20 || len(b)*len(b[0]) != len(bankFile) {
		t.Fatalf("%d bytes hold %d organisms; run makebank", len(bankFile), len(b))
	}
	for _, code := range []int{0, usualCode, rareCode, amberCode, glycineCode} {
		for k, p := range b.standing(code) {
			if err := p.fit(&counts{}, nil).Check("model"); err != nil || code != 0 && p.code.Number != code {
				t.Fatalf("organism %d has code %d for %d: %v", k, p.code.Number, code, err)
			}
		}
	}
}

func TestBankKeepsWhatWasLearned(t *testing.T) {
	pieces := []dna.Seq{archaeon(400_000).bases}
	got := bank{string(must(AppendToBank(t.Context(), nil, grammar.Training{Pieces: pieces})))}.blend([]float64{1})
	want := priorOf(archaeonModel())
	want.composition = got.composition
	values := slices.Concat(got.tables()...)
	for i, value := range slices.Concat(want.tables()...) {
		if math.Abs(values[i]-value) > 0.07*value+1e-5 {
			t.Fatalf("number %d is %v, and was %v", i, values[i], value)
		}
	}
	for _, unfit := range []dna.Seq{pieces[0][:ampleBases-1], fly()[:ampleBases]} {
		if _, err := AppendToBank(t.Context(), nil, grammar.Training{Pieces: []dna.Seq{unfit}}); !errors.Is(err, ErrUnfit) {
			t.Errorf("%d bases gave the error %v", len(unfit), err)
		}
	}
}

func TestAnOrganismResemblesItselfMost(t *testing.T) {
	b := shippedBank()
	for k := range b {
		if weights := b.resembling(scaled(b.table(k, usageAt, 64), 1e4), usageAt, tellingCodons); weights[k] != slices.Max(weights) {
			t.Errorf("organism %d has the weights %.3f", k, weights)
		}
	}
}

// The sample archaeon is not in the bank. Its reference has many wrong starts, so the judge is its self-trained model.
func TestLoneContigsDoBetterWithTheBank(t *testing.T) {
	const length = 5000
	g := archaeon(60 * length)
	g.genes = nil
	for _, gene := range predict(t, archaeonModel(), g.bases)[0] {
		g.genes = append(g.genes, gene.Gene)
	}
	var stops, wholes []float64
	for _, relatives := range []bank{nil, shippedBank()} {
		var found [][]grammar.Gene
		for _, piece := range cutUp(g.bases, length) {
			l := must(newLearner(t.Context(), splitAtGaps([]dna.Seq{piece}), relatives, grammar.Training{}))
			if found = append(found, predict(t, l.model, piece)...); l.model.Code != usualCode {
				t.Errorf("a contig has code %d", l.model.Code)
			}
		}
		stop, whole := g.f1(found, length)
		stops, wholes = append(stops, stop), append(wholes, whole)
	}
	if stops[1] < max(95, stops[0]) || wholes[1] < wholes[0] {
		t.Errorf("without the bank and with it, stop F1 is %.1f and gene F1 %.1f", stops, wholes)
	}
}
