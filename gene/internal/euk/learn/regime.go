package learn

import (
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/train"
)

// regime is how one kind of genome is trained.
type regime struct {
	// The weights of the starting model, of those that are self-trained, and of those learned from known genes.
	starting, trained, known param.Weights
	schedule                 train.Schedule
	// The first rounds move far whatever they are given, so firstRounds of them take firstBases. After that the
	// sample grows by growth times each round, since fresh DNA stops the model from confirming its own mistakes. It stops
	// growing at mostBases, or when it holds plentyGenes.
	growth, firstRounds, firstBases, mostBases, plentyGenes int
	trust                                                   trust
}

// trust says which predictions are learned from.
type trust struct {
	// Short genes are often false, so only those of trustedGene coding bases teach chains and sites,
	// and only those of credibleGene teach lengths and transitions.
	trustedGene, credibleGene int
	// A trusted gene also needs sureExons exons of confidence sure, and only such exons teach chains and sites.
	// With sure at 0, genes need not be rated.
	sureExons int
	sure      float64
	// splicePrior is the weight of the textbook splice sites, in introns.
	splicePrior float64
}

var compact = regime{
	// The starting model draws codons independently, and so overcounts less. A first round that is generous
	// with introns learns false ones for good, above all in AT-rich genomes.
	starting: param.Weights{LaterStart: -4, Coding: 0.8, CodingBonus: 0.005, GeneBonus: 1, Splice: -2, MaskedCoding: -0.03},
	trained:  param.Weights{Coding: 0.5, Intron: 0.2, CodingBonus: 0.005, GeneBonus: 1, MaskedCoding: -0.03},
	known:    param.Weights{Coding: 0.5, Intron: 0.2, CodingBonus: 0.005, GeneBonus: 1, MaskedCoding: -0.03},
	// One gene in twenty flips between near ties whenever the counts change at all, so a lower tolerance would buy nothing.
	schedule: train.Schedule{MinRounds: 8, MaxRounds: 14, Tolerance: 0.1},
	growth:   2, firstRounds: 4, firstBases: 2 << 20, mostBases: 32 << 20, plentyGenes: 6000,
	trust: trust{trustedGene: 500, credibleGene: 200, splicePrior: 50},
}

// In a sparse genome a chance exon is as likely as a weak true one, and rounds that learn from those drift. So only
// the surest exons are counted, the textbook keeps a large say, and the layout stays as it started. Chains learned
// from sure exons underrate the others, which the larger bonuses make up for.
var sparse = regime{
	starting: param.Weights{LaterStart: -4, Coding: 0.8, CodingBonus: 0.005, GeneBonus: 1, Splice: 0.6, LeastSure: 400, MaskedCoding: -0.06, MaskedSite: -1},
	trained:  param.Weights{Coding: 0.6, Intron: 0.2, CodingBonus: 0.01, GeneBonus: 1, Splice: 0.8, MaskedCoding: -0.06, MaskedSite: -1},
	known:    param.Weights{Coding: 0.55, Intron: 0.2, CodingBonus: 0.005, GeneBonus: 1, Splice: 0.2, MaskedCoding: -0.06, MaskedSite: -1},
	schedule: train.Schedule{MinRounds: 4, MaxRounds: 6, Tolerance: 0.25},
	growth:   3, firstRounds: 1, firstBases: 8 << 20, mostBases: 128 << 20, plentyGenes: 1500,
	trust: trust{trustedGene: 700, credibleGene: 400, sureExons: 3, sure: 0.9, splicePrior: 600},
}
