package param

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

// column gives the odds of A, C, G and T at one position of a textbook signal, against the genome.
type column [4]float64

var (
	anyBase = column{1, 1, 1, 1}
	onlyA   = column{1, 0, 0, 0}
	onlyG   = column{0, 0, 1, 0}
	onlyT   = column{0, 0, 0, 1}

	// (A)AG|GTAAGT, with one donor in a hundred GC.
	textbookDonor = map[int]column{
		-2: {2, 0.7, 0.6, 0.8}, -1: {0.6, 0.4, 2.6, 0.5}, 0: onlyG, 1: {0, 0.01, 0, 1},
		2: {2.5, 0.2, 1, 0.3}, 3: {2.4, 0.6, 0.4, 0.6}, 4: {0.3, 0.2, 3.3, 0.3}, 5: {0.6, 0.6, 0.5, 2.3},
	}
	// YAG|, after a tract rich in T and poor in G.
	textbookAcceptor = map[int]column{-3: {0.25, 2.4, 0.04, 1.3}, -2: onlyA, -1: onlyG}
	textbookTract    = column{0.8, 1, 0.7, 1.5}
	// NNCTRAY, softly, so that the genome's own branch point can take over.
	textbookBranch = map[int]column{
		2: {0.6, 1.8, 0.5, 1.1}, 3: {0.3, 0.4, 0.3, 3}, 4: {1.6, 0.8, 1.2, 0.4}, 5: {3.4, 0.2, 0.2, 0.2}, 6: {0.4, 1.8, 0.3, 1.5},
	}
	// A purine three bases before the ATG.
	textbookStart = map[int]column{-3: {2, 0.5, 1.1, 0.4}, 0: onlyA, 1: onlyT, 2: onlyG}
)

// StartingModel knows a genome's GC content and general biology, and nothing else.
func StartingModel(code *dna.Code, zones []float64) *Model {
	m := &Model{
		Code: code.Number,
		ExonLengths: [ExonKinds]model.Duration{
			SingleExon:   grammar.GeometricLengths(ShortestExon[SingleExon], 2000, 1000),
			InitialExon:  grammar.GeometricLengths(ShortestExon[InitialExon], 1000, 150, 800),
			InternalExon: grammar.GeometricLengths(ShortestExon[InternalExon], 1000, 150, 600),
			TerminalExon: grammar.GeometricLengths(ShortestExon[TerminalExon], 1000, 200, 800),
		},
		SingleExon: 0.3, LastIntron: 0.3, Phases: [3]float64{0.44, 0.3, 0.26}, SameStrand: 0.5,
		Untrained: true,
	}
	for _, gc := range zones {
		m.Zones = append(m.Zones, StartingZone(code, gc))
	}
	// Each law is its shortest length, the width of its table, and the means of its geometric parts.
	m.IntronLengths = grammar.GeometricLengths(grammar.MinIntron, 300, 100, 500, 3000)
	for kind := range m.SpacerLengths {
		m.SpacerLengths[kind] = grammar.GeometricLengths(1, 400, 1000, 10000)
	}
	return m
}

// StartingZone is one zone of a [StartingModel].
func StartingZone(code *dna.Code, gc float64) Zone {
	plain, donor := textbookChain(gc, Window{0, 1}, nil), textbookChain(gc, DonorWindow, textbookDonor)
	z := Zone{
		GC: gc, Coding: codonChain(code.ExpectedCodons(gc), [16]float64(slices.Repeat([]float64{1}, 16))),
		Intron: plain, Intergenic: plain, PlainIntron: plain, PlainIntergenic: plain,
		Start: textbookChain(gc, StartWindow, textbookStart), Stop: stopChain(code, gc),
		Donors: [3]model.Chain{donor, donor, donor}, Acceptor: startingAcceptor(gc),
	}
	for kind := range z.Flanks {
		z.Flanks[kind] = z.Under(kind)
	}
	return z
}

func startingAcceptor(gc float64) Acceptor {
	columns := map[int]column{}
	for at := -15; at < -NearestBranch; at++ {
		columns[at] = textbookTract
	}
	for at, odds := range textbookAcceptor {
		columns[at] = odds
	}
	distances := make([]float64, BranchChoices)
	for k := range distances {
		distances[k] = float64(min(k+1, 8, 1+(BranchChoices-k)/3))
	}
	return Acceptor{textbookChain(gc, Window{0, BranchWidth}, textbookBranch), normalised(distances), textbookChain(gc, TractWindow, columns)}
}

func textbookChain(gc float64, w Window, columns map[int]column) model.Chain {
	counts := NewCounts(w.Width(), 0)
	for at := w.From; at < w.To; at++ {
		odds, ok := columns[at]
		if !ok {
			odds = anyBase
		}
		for base, p := range dna.BaseProbs(gc) {
			counts[at-w.From][base] = float64(Certain * p * odds[base])
		}
	}
	return model.FitChain(counts, 0, 1)
}

// codonChain draws codons independently, but for the odds of the pair of bases where two meet.
func codonChain(codons [64]float64, across [16]float64) model.Chain {
	counts := NewCounts(3, 2)
	for first, p := range codons {
		for second, q := range codons {
			pair := first<<6 | second
			for position := range counts {
				counts[position][pair>>(4-2*position)&63] += float64(Certain * p * q * across[pair>>4&15])
			}
		}
	}
	return model.FitChain(counts, 2, 1)
}

func stopChain(code *dna.Code, gc float64) model.Chain {
	counts, base := NewCounts(StopWindow.Width(), SiteOrder), dna.BaseProbs(gc)
	for word := range SiteWords {
		for column := 3; column < len(counts); column++ {
			counts[column][word] = float64(Certain * base[word&3])
		}
		for codon, acid := range code.AminoAcid {
			for column := 0; acid == dna.Stop && column < 3; column++ {
				counts[column][(word<<6|codon)>>(4-2*column)&63] += float64(Certain * base[codon>>2&3] * base[codon&3])
			}
		}
	}
	return model.FitChain(counts, SiteOrder, 1)
}
