package param

import (
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

// shownTract is how much of the acceptor's tract is drawn, in bases.
const shownTract = 16

// Describe returns the signals and lengths that were learned.
func (m *Model) Describe() ([]grammar.Motif, []grammar.Lengths) {
	z := &m.Zones[len(m.Zones)/2]
	acceptor := marginals(z.Acceptor.Tract)
	motifs := []grammar.Motif{
		{Name: "Start codon", First: StartWindow.From, Columns: marginals(z.Start)},
		{Name: "Donor", First: DonorWindow.From, Columns: marginals(z.Donors[0])},
		{Name: "Branch point", Columns: marginals(z.Acceptor.Branch)},
		{Name: "Acceptor", First: -shownTract, Columns: acceptor[-shownTract-TractWindow.From:]},
	}
	var lengths []grammar.Lengths
	for kind, name := range [ExonKinds]string{"Single exons", "Initial exons", "Internal exons", "Terminal exons"} {
		lengths = append(lengths, grammar.Lengths{Name: name, Law: m.ExonLengths[kind]})
	}
	lengths = append(lengths, grammar.Lengths{Name: "Introns", Law: m.IntronLengths})
	for kind, name := range [SpacerKinds]string{"Between tandem genes", "Between convergent genes", "Between divergent genes"} {
		lengths = append(lengths, grammar.Lengths{Name: name, Law: m.SpacerLengths[kind]})
	}
	return motifs, lengths
}

// marginals returns the probability of each base in each column, whatever comes before it.
func marginals(site model.Chain) [][4]float64 {
	const contexts = SiteWords / 4
	columns := make([][4]float64, len(site.Probs))
	var before [contexts]float64
	for context := range before {
		before[context] = 1.0 / contexts
	}
	for column := range columns {
		var after [contexts]float64
		for word := range SiteWords {
			p := float64(before[word/4] * Prob(site, column, word))
			after[word%contexts] += p
			columns[column][word%4] += p
		}
		before = after
	}
	return columns
}
