package prok

import (
	"slices"

	"github.com/annotate/annotate/model"
)

const (
	// maxOverlap is the most bases that two genes share. Being under minGene, it keeps genes in order.
	maxOverlap = minGene - 1
	// geneTable and spacerTable are the lengths from which the laws are geometric, in bases.
	geneTable   = 1800
	spacerTable = 160

	// usualTandem is the share of genes that lie on the strand of the one before.
	usualTandem = 0.7
	// usualGene is the mean length of a gene in nearly all prokaryotes, in bases.
	usualGene = 930.0
)

// The kinds of spacer, by how its two genes lie.
const (
	tandem     = iota // on one strand
	convergent        // stop to stop
	divergent         // start to start
	spacerKinds
)

// spacerTails holds the mean lengths of the spacers' tails, in bases: ordinary spacers, and those that hold
// RNA genes, pseudogenes or repeats.
var spacerTails = []float64{120, 1000}

// The knots of the smoothed laws. A law is linear between two of them.
var (
	geneKnots   = []int{minGene, 130, 180, 260, 400, 600, 900, 1300, geneTable - 1}
	spacerKnots = [spacerKinds][]int{
		tandem:     {-maxOverlap, -60, -40, -26, -18, -12, -9, -8, -7, -5, -4, -3, -2, -1, 0, 2, 5, 9, 13, 18, 25, 35, 50, 70, 110, spacerTable - 1},
		convergent: {-maxOverlap, -50, -25, -10, -5, -4, -3, 5, 20, 40, 60, 100, spacerTable - 1},
		divergent:  {-maxOverlap, -30, 0, 20, 40, 70, 110, spacerTable - 1},
	}
)

// layout is the law of how long genes are, and how they follow each other.
type layout struct {
	Genes model.Duration `json:"gene_lengths"`
	// Tandem is the probability that a gene lies on the strand of the one before.
	Tandem float64 `json:"same_strand"`
	// Spacers holds the laws of the distance between tandem, convergent and divergent genes. An overlap is negative.
	Spacers [spacerKinds]model.Duration `json:"spacers"`
}

// layoutCounts lists the lengths that a layout is estimated from.
type layoutCounts struct {
	genes   []int
	spacers [spacerKinds][]int
}

// fitLayout estimates the law.
func (p *prior) fitLayout(counts *layoutCounts) layout {
	l := layout{Genes: fitLengths(counts.genes, withShares(usualGenes(), p.geneLengths), geneKnots, p.firmness.genes)}
	for kind, lengths := range counts.spacers {
		l.Spacers[kind] = fitLengths(lengths, withShares(usualSpacers(kind), p.spacers[kind]), spacerKnots[kind], p.firmness.spacers)
	}
	turns := []int{len(counts.spacers[tandem]), len(counts.spacers[convergent]) + len(counts.spacers[divergent])}
	l.Tandem = estimate(turns, p.turns[:], p.firmness.spacers)[0]
	return l
}

// usualGenes is a gamma law of shape 2, begun a little under the shortest gene.
func usualGenes() model.Duration {
	const origin, tailMean = 70, 700.0
	scale := (usualGene - origin) / 2
	law := model.Duration{Min: minGene, Probs: make([]float64, geneTable-minGene)}
	density, decay := 1/(scale*scale)*model.Exp(-(minGene-origin)/scale), model.Exp(-1/scale)
	for k := range law.Probs {
		law.Probs[k] = float64(minGene-origin+k) * density
		density *= decay
	}
	law.Tails = []model.Tail{{Mass: 1 - sum(law.Probs), Stay: 1 - 1/tailMean}}
	return law
}

// usualSpacers is a law that falls away on both sides of zero. Operons add peaks where a start codon
// shares bases with a stop codon, and divergent genes leave room for promoters.
func usualSpacers(kind int) model.Duration {
	shape := [spacerKinds]struct{ overlapping, overlap, spacer, tail float64 }{
		tandem:     {0.1, 12, 50, 0.2},
		convergent: {0.2, 18, 90, 0.3},
		divergent:  {0.01, 25, 1000, 0.65},
	}[kind]
	overlaps, spacers := make([]float64, maxOverlap), make([]float64, spacerTable)
	for k := range overlaps {
		overlaps[k] = model.Exp(float64(k) / shape.overlap)
	}
	for k := range spacers {
		spacers[k] = model.Exp(-float64(k) / shape.spacer)
	}
	probs := slices.Concat(scaled(overlaps, shape.overlapping), scaled(spacers, 1-shape.overlapping-shape.tail))
	if kind == tandem {
		probs[maxOverlap-4] += 0.15
		probs[maxOverlap-1] += 0.05
	}
	law := model.Duration{Min: -maxOverlap, Probs: scaled(probs, 1-shape.tail)}
	for k, share := range []float64{0.85, 0.15} {
		law.Tails = append(law.Tails, model.Tail{Mass: share * shape.tail, Stay: 1 - 1/spacerTails[k]})
	}
	return law
}
