package param

import (
	"fmt"
	"math"
)

// Weights set one kind of evidence against another. Scores are in nats.
type Weights struct {
	// Coding scales the log-odds of coding DNA, since Markov chains overcount evidence.
	Coding float64 `json:"coding"`
	// Intron does so for introns. They differ little from spacers, and a chain fitted to false ones would merge genes.
	Intron float64 `json:"intron"`
	// CodingBonus, for each base, and GeneBonus make up for training on clear genes only, which leaves
	// weakly biased and short ones scoring too low.
	CodingBonus float64 `json:"coding_bonus"`
	GeneBonus   float64 `json:"gene_bonus"`
	// LaterStart is added to an ATG that has another before it in its open frame: a scanning ribosome takes the first.
	LaterStart float64 `json:"later_start"`
	// Splice is added at each splice site.
	Splice float64 `json:"splice"`
	// MaskedCoding is the score of a masked base as coding. A short repeat can still lie in an exon.
	MaskedCoding float64 `json:"masked_coding"`
	// MaskedSite is added at each site in a repeat.
	MaskedSite float64 `json:"masked_site"`
	// LeastSure is how many coding bases a gene needs to be reported, each weighed by its exon's confidence.
	LeastSure float64 `json:"least_sure"`
}

// Weighting returns the model's weights. Files of format version 1 hold none, and get those of their release.
func (m *Model) Weighting() Weights {
	if m.Weights != nil {
		return *m.Weights
	}
	w := Weights{Coding: 0.5, Intron: 0.2, CodingBonus: 0.005, GeneBonus: 1, LaterStart: -4, MaskedCoding: -0.03}
	if m.Untrained {
		w.Coding, w.Splice = 0.8, -2
	}
	return w
}

// check refuses weights whose scores would not fit the tables.
func (w *Weights) check(field string) error {
	for _, weight := range []struct {
		name         string
		value, bound float64
	}{
		{"coding", w.Coding, 2}, {"intron", w.Intron, 2}, {"coding_bonus", w.CodingBonus, 2}, {"masked_coding", w.MaskedCoding, 2},
		{"gene_bonus", w.GeneBonus, 100}, {"later_start", w.LaterStart, 100}, {"splice", w.Splice, 100}, {"masked_site", w.MaskedSite, 100},
	} {
		if math.Abs(weight.value) > weight.bound {
			return fmt.Errorf("%s.%s: is %v, and must lie between -%v and %[4]v", field, weight.name, weight.value, weight.bound)
		}
	}
	return nil
}
