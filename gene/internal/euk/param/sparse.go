package param

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

// Background is the DNA of one zone, genes and all. In a sparse genome that is nearly all spacer and intron.
type Background struct {
	GC           float64
	Chain, Plain model.Chain // at the orders of content and of sites
	// Pairs holds how much commoner each pair of bases is than its bases foretell. It carries over a lack of CpG.
	Pairs [16]float64
}

const (
	// codingGC is how much richer in GC genes are than the DNA round them.
	codingGC = 0.05
	// Pairs count to these powers inside a codon, where the protein has a say, and across codons.
	pairsInCodon, pairsAcrossCodons = 0.5, 0.7
	usualBranch                     = 22 // bases between the motif and the exon
)

var (
	// Long introns need a strong tract, with the branch point beyond it.
	longTract       = column{0.35, 1.45, 0.45, 1.75}
	longTractWindow = Window{-20, -4}
)

// SparseModel is the starting model for a genome whose genes are few, with short exons and long introns.
// It knows the genome's background and general biology.
func SparseModel(code *dna.Code, backgrounds []Background) *Model {
	m := &Model{
		Code: code.Number,
		ExonLengths: [ExonKinds]model.Duration{
			SingleExon:   logNormalLengths(ShortestExon[SingleExon], 2000, 900, 0.6),
			InitialExon:  grammar.GeometricLengths(ShortestExon[InitialExon], 1000, 100, 120, 600),
			InternalExon: logNormalLengths(ShortestExon[InternalExon], 1000, 125, 0.45),
			TerminalExon: grammar.GeometricLengths(ShortestExon[TerminalExon], 1000, 150, 200, 800),
		},
		IntronLengths: grammar.GeometricLengths(40, 300, 300, 1500, 10_000),
		SingleExon:    0.1, LastIntron: 1.0 / 9, Phases: [3]float64{0.46, 0.32, 0.22}, SameStrand: 0.5,
		Untrained: true,
	}
	for kind := range m.SpacerLengths {
		m.SpacerLengths[kind] = grammar.GeometricLengths(1, 400, 10_000, 100_000)
	}
	for i := range backgrounds {
		m.Zones = append(m.Zones, SparseZone(code, &backgrounds[i]))
	}
	return m
}

// SparseZone is one zone of a [SparseModel].
func SparseZone(code *dna.Code, b *Background) Zone {
	donor := oddsChain(b.Plain, SiteOrder, DonorWindow, textbookDonor)
	tract := map[int]column{}
	for at := longTractWindow.From; at < longTractWindow.To; at++ {
		tract[at] = longTract
	}
	for at, odds := range textbookAcceptor {
		tract[at] = odds
	}
	distances := make([]float64, BranchChoices)
	for k := range distances {
		distances[k] = 0.01 + bell(float64(NearestBranch+k-usualBranch)/6)
	}
	z := Zone{
		GC: b.GC, Coding: pairedCodonChain(code, b),
		Intron: b.Chain, Intergenic: b.Chain, PlainIntron: b.Plain, PlainIntergenic: b.Plain,
		Start: oddsChain(b.Plain, SiteOrder, StartWindow, textbookStart), Stop: stopChain(code, b.GC),
		Donors: [3]model.Chain{donor, donor, donor},
		Acceptor: Acceptor{
			oddsChain(b.Plain, BranchOrder, Window{0, BranchWidth}, textbookBranch), normalised(distances),
			oddsChain(b.Plain, SiteOrder, TractWindow, tract),
		},
	}
	for kind := range z.Flanks {
		z.Flanks[kind] = z.Under(kind)
	}
	return z
}

// oddsChain is a background tilted by a textbook signal.
func oddsChain(background model.Chain, order int, w Window, columns map[int]column) model.Chain {
	counts := NewCounts(w.Width(), order)
	for at := w.From; at < w.To; at++ {
		odds, ok := columns[at]
		if !ok {
			odds = anyBase
		}
		for word := range counts[at-w.From] {
			counts[at-w.From][word] = float64(Certain * MeanProb(background, 0, word, order) * odds[word&3])
		}
	}
	return model.FitChain(counts, order, 1)
}

// pairedCodonChain tilts the expected codons by the background's pairs, and keeps the amino acids' frequencies.
func pairedCodonChain(code *dna.Code, b *Background) model.Chain {
	power := func(pair int, exponent float64) float64 {
		return model.Exp(float64(exponent * model.Log(b.Pairs[pair])))
	}
	codons := code.ExpectedCodons(min(b.GC+codingGC, 0.9))
	var before, after [256]float64
	for codon, acid := range code.AminoAcid {
		before[acid] += codons[codon]
		codons[codon] = float64(codons[codon] * power(codon>>2, pairsInCodon) * power(codon&15, pairsInCodon))
		after[acid] += codons[codon]
	}
	for codon, acid := range code.AminoAcid {
		if acid != dna.Stop {
			codons[codon] *= before[acid] / after[acid]
		}
	}
	var across [16]float64
	for pair := range across {
		across[pair] = power(pair, pairsAcrossCodons)
	}
	return codonChain(codons, across)
}

// logNormalLengths is log-normal round a median, but for one length in twenty, which is geometric and long.
func logNormalLengths(shortest, width int, median, spread float64) model.Duration {
	const longShare, longMean = 0.05, 1000
	law, body := grammar.GeometricLengths(shortest, width, longMean), make([]float64, width)
	for k := range body {
		body[k] = bell(model.Log(float64(shortest+k)/median)/spread) / float64(shortest+k)
	}
	for k, p := range normalised(body) {
		law.Probs[k] = float64(longShare*law.Probs[k]) + float64((1-longShare)*p)
	}
	law.Tails[0].Mass *= longShare
	return law
}

func bell(x float64) float64 { return model.Exp(-float64(x*x) / 2) }

// normalised scales weights to sum to 1.
func normalised(weights []float64) []float64 {
	total := 0.0
	for _, w := range weights {
		total += w
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights
}
