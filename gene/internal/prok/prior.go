package prok

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

// prior is what is expected of an organism before its genes are counted: the textbook's guess, or a blend of the
// bank's organisms. A law that departs from a simpler one is held as odds against that, so that it follows when
// the counts move the simpler one.
type prior struct {
	code     *dna.Code
	firmness *firmness

	composition wordTable // the shares of the words of all the DNA
	between     wordTable // and of that between genes
	usage       codonTable
	pairOdds    [64]codonTable // against usage
	classUsage  [classes]codonTable
	classShares [classes]float64
	stopOdds    codonTable // against the DNA between genes

	motifs      [signals]motifPrior
	signals     [settings][signals + 1]float64
	startCodons [settings]codonTable
	leaderOdds  [settings][leaderSlots]codonTable // against the DNA between genes
	headOdds    [len(headBands)]codonTable        // against usage

	geneLengths []float64 // see lengthShares
	spacers     [spacerKinds][]float64
	turns       [2]float64 // the shares of genes on the strand of the one before, and of the others
}

// firmness is how many observations each part of a prior weighs as.
type firmness struct {
	words   float64 // of the DNA between genes
	codons  float64 // for the codon usage, and for that of each class
	pairs   float64 // added to how often a pair of codons was seen, and to how often it was expected
	classes float64 // genes, for the classes' shares, which keeps the rare ones alive
	stops   float64
	sites   float64 // for a motif
	starts  float64 // for the shares of the signals and of the start codons
	genes   float64 // for their lengths
	spacers float64
}

// textbookFirmness is slight, since the textbook knows little of any one organism.
var textbookFirmness = firmness{words: 2000, codons: 1000, pairs: 10, classes: 50, stops: 30, sites: 10, starts: 10, genes: 300, spacers: 30}

// textbook returns what is expected of a genome of which only the GC content is known.
func textbook(code *dna.Code, gc float64) *prior {
	p := &prior{
		code: code, firmness: &textbookFirmness, composition: wordsAt(gc), between: wordsAt(gc), usage: code.ExpectedCodons(gc),
		stopOdds: flatTilt, signals: usualSignals, geneLengths: lengthShares(usualGenes()), turns: [2]float64{usualTandem, 1 - usualTandem},
	}
	p.seedClasses()
	for _, tables := range [][]codonTable{p.pairOdds[:], p.headOdds[:], p.leaderOdds[coupled][:], p.leaderOdds[apart][:]} {
		for i := range tables {
			tables[i] = flatTilt
		}
	}
	for signal := range p.motifs {
		p.motifs[signal] = seedMotif(signal)
	}
	p.startCodons = [settings]codonTable{usualStarts(code), usualStarts(code)}
	for kind := range p.spacers {
		p.spacers[kind] = lengthShares(usualSpacers(kind))
	}
	return p
}

// fit returns the model of some counts. Which signal each start has is sought from those of last, unless that is nil.
func (p *prior) fit(seen *counts, last *Model) *Model {
	m := &Model{
		Revision:   revision,
		Code:       p.code.Number,
		Background: seen.background.fitTo(&p.between, p.firmness.words),
		Coding:     p.fitCoding(&seen.coding),
		Layout:     p.fitLayout(&seen.layout),
	}
	chance := tripletChances(m.Background)
	for codon, acid := range p.code.AminoAcid {
		if acid == dna.Stop {
			m.Stops[codon] = chance[codon] * p.stopOdds[codon]
		}
	}
	m.Stops = codonTable(estimate(seen.stops[:], normalised(m.Stops[:]), p.firmness.stops))
	starts := &startCounts{}
	if last != nil {
		starts = p.countStarts(seen.starts, last.Starts, &chance)
	}
	m.Starts = p.fitStarts(starts, &chance, &m.Coding.Usage)
	return m
}

// priorOf returns what a trained model suggests of a relative, but for its composition and its firmness.
func priorOf(m *Model) *prior {
	p := &prior{code: m.code(), usage: m.Coding.Usage, geneLengths: lengthShares(m.Layout.Genes), turns: [2]float64{m.Layout.Tandem, 1 - m.Layout.Tandem}}
	p.between = wordShares(m.Background)
	chance := tripletChances(m.Background)
	p.stopOdds = m.Stops.over(&chance)
	for before := range p.pairOdds {
		p.pairOdds[before] = m.Coding.Pairs[before].over(&p.usage)
	}
	for k, class := range m.Coding.Classes {
		p.classUsage[k], p.classShares[k] = class.Usage, class.Share
	}
	for signal := range p.motifs {
		p.motifs[signal] = m.Starts.Motifs[signal].prior()
	}
	for setting := range m.Starts.Settings {
		law := &m.Starts.Settings[setting]
		p.signals[setting], p.startCodons[setting] = law.Signals, law.Codons
		for slot := range law.Leader {
			p.leaderOdds[setting][slot] = law.Leader[slot].over(&chance)
		}
	}
	for band := range p.headOdds {
		p.headOdds[band] = m.Starts.Head[band].over(&p.usage)
	}
	for kind, law := range m.Layout.Spacers {
		p.spacers[kind] = lengthShares(law)
	}
	return p
}

// over returns the odds of one law against another, and 1 where that rules a codon out.
func (t *codonTable) over(other *codonTable) codonTable {
	odds := flatTilt
	for codon, p := range other {
		if p > 0 {
			odds[codon] = t[codon] / p
		}
	}
	return odds
}

// reweighted returns a law with each codon's probability multiplied by its odds.
func (t *codonTable) reweighted(odds *codonTable) (law codonTable) {
	for codon, p := range t {
		law[codon] = p * odds[codon]
	}
	normalised(law[:])
	return law
}

// lengthShares returns the probabilities of a law's table, and then the masses of its tails.
func lengthShares(law model.Duration) []float64 {
	shares := slices.Clone(law.Probs)
	for _, tail := range law.Tails {
		shares = append(shares, tail.Mass)
	}
	return shares
}

// withShares returns a law of the same form as another, with the probabilities that lengthShares lists.
func withShares(form model.Duration, shares []float64) model.Duration {
	table := len(form.Probs)
	law := model.Duration{Min: form.Min, Probs: shares[:table:table], Tails: slices.Clone(form.Tails)}
	for t := range law.Tails {
		law.Tails[t].Mass = shares[table+t]
	}
	return law
}
