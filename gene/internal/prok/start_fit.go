package prok

const (
	// motifPasses is the number of expectation-maximisation steps for the signals in each round.
	motifPasses = 4
	// basePseudoStarts smooths the bases at each position round a start, and tripletPseudoStarts the triplets.
	basePseudoStarts    = 100.0
	tripletPseudoStarts = 500.0
)

// usualSignals holds the shares of the signals, and of none, before anything is known.
var usualSignals = [settings][signals + 1]float64{
	coupled: {0.6, 0.01, 0.01, 0.38},
	apart:   {0.5, 0.1, 0.1, 0.3},
}

// seenStart is a start to learn from.
type seenStart struct {
	window  startWindow
	setting int
}

// startCounts is what a startModel is estimated from.
type startCounts struct {
	motifs  [signals]motifCounts
	signals [settings][signals + 1]float64
	codons  [settings][tripletKinds]float64
	leader  [settings][leaderSlots][tripletKinds]float64
	head    [len(headBands)][tripletKinds]float64
}

// countStarts gathers what some starts hold. Which signal each has, and where, is hidden, so that is
// found by expectation-maximisation from m.
func (p *prior) countStarts(starts []seenStart, m startModel, chance *codonTable) *startCounts {
	for pass := 1; ; pass++ {
		counts, scorer := &startCounts{}, newSignalScorer(&m, chance)
		for i := range starts {
			counts.add(&starts[i], scorer, pass == motifPasses)
		}
		if pass == motifPasses {
			return counts
		}
		p.fitSignals(&m, counts)
	}
}

func (c *startCounts) add(start *seenStart, scorer *signalScorer, whole bool) {
	const negligible = 1e-3 // a posterior probability that is not worth counting
	l, shares := start.window.leader(), &scorer.signals[start.setting]
	var odds [signals][motifPlaces]float64
	total := shares[signals]
	for signal := range odds {
		for place := range motifPlaces {
			odds[signal][place] = float64(shares[signal] * scorer.motifs[signal].at(l, place))
			total += odds[signal][place]
		}
	}
	var covered [leaderSlots]float64
	c.signals[start.setting][signals] += shares[signals] / total
	for signal := range odds {
		for place, weight := range odds[signal] {
			if weight < negligible*total {
				continue
			}
			weight /= total
			first := scorer.motifs[signal].first - place
			c.signals[start.setting][signal] += weight
			c.motifs[signal].places[place] += weight
			for k := range motifTriplets {
				c.motifs[signal].triplets[k][l[first+2*k]] += weight
			}
			for slot := first / 3; 3*slot < first+motifWidth; slot++ {
				covered[slot] += weight
			}
		}
	}
	if !whole {
		return
	}
	for slot, share := range covered {
		c.leader[start.setting][slot][l[3*slot]] += max(0, 1-share)
	}
	c.codons[start.setting][start.window.codon(0)]++
	codon := 1
	for band, end := range headBands {
		for ; codon < end; codon++ {
			c.head[band][start.window.codon(codon)]++
		}
	}
}

func (p *prior) fitSignals(m *startModel, counts *startCounts) {
	for signal := range m.Motifs {
		m.Motifs[signal] = p.motifs[signal].fit(&counts.motifs[signal], p.firmness.sites)
	}
	for setting := range m.Settings {
		copy(m.Settings[setting].Signals[:], estimate(counts.signals[setting][:], p.signals[setting][:], p.firmness.starts))
	}
}

// fitStarts estimates the model.
func (p *prior) fitStarts(counts *startCounts, chance, usage *codonTable) startModel {
	var m startModel
	p.fitSignals(&m, counts)
	for setting := range m.Settings {
		law := &m.Settings[setting]
		law.Codons = codonTable(estimate(counts.codons[setting][:], p.startCodons[setting][:], p.firmness.starts))
		for slot := range law.Leader {
			law.Leader[slot] = fitTriplets((*codonTable)(counts.leader[setting][slot][:]), chance.reweighted(&p.leaderOdds[setting][slot]))
		}
	}
	for band := range m.Head {
		m.Head[band] = fitTriplets((*codonTable)(counts.head[band][:]), usage.reweighted(&p.headOdds[band]))
	}
	return m
}

func fitTriplets(counts *codonTable, usual codonTable) codonTable {
	rough := tilted(counts, &usual, basePseudoStarts)
	return codonTable(estimate(counts[:], rough[:], tripletPseudoStarts))
}
