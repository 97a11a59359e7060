package prok

import (
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/grammar"
)

// shownShare is the share of starts from which a signal is worth showing.
const shownShare = 0.1

// Describe returns the start codon with its surroundings, the signals in use, and the lengths.
func (m *Model) Describe() ([]grammar.Motif, []grammar.Lengths) {
	const shownSlots = 2 // of the leader, before the signals begin to take over
	law := &m.Starts.Settings[apart]
	start := grammar.Motif{Name: "start codon", First: -3 * shownSlots}
	for _, table := range slices.Concat(law.Leader[leaderSlots-shownSlots:], []codonTable{law.Codons}, m.Starts.Head[:2]) {
		columns := table.columns()
		start.Columns = append(start.Columns, columns[:]...)
	}
	motifs := []grammar.Motif{start}
	for signal := range m.Starts.Motifs {
		if share := law.Signals[signal]; max(share, m.Starts.Settings[coupled].Signals[signal]) >= shownShare {
			motifs = append(motifs, m.Starts.Motifs[signal].describe(signal, share))
		}
	}
	return motifs, []grammar.Lengths{
		{Name: "genes", Law: m.Layout.Genes},
		{Name: "spacers between genes on one strand", Law: m.Layout.Spacers[tandem]},
		{Name: "spacers between convergent genes", Law: m.Layout.Spacers[convergent]},
		{Name: "spacers between divergent genes", Law: m.Layout.Spacers[divergent]},
	}
}

// describe shows a motif at its commonest place.
func (m *motif) describe(signal int, share float64) grammar.Motif {
	seed, place := motifSeeds[signal], slices.Index(m.Distances[:], slices.Max(m.Distances[:]))
	shown := grammar.Motif{
		Name:  fmt.Sprintf("%s (%.0f%% of free-standing starts)", seed.name, 100*share),
		First: -(seed.nearest + place + motifWidth),
	}
	before := [4]float64{1}
	for _, next := range m.Bases.Probs {
		var column [4]float64
		for pair, p := range next {
			column[pair%4] += float64(before[pair/4] * p)
		}
		shown.Columns, before = append(shown.Columns, column), column
	}
	return shown
}
