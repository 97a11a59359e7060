package prok

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

const (
	// backgroundOrder is that of the chain for DNA between genes, which a triplet covers.
	backgroundOrder = 2
	// backgroundPseudoBases ties the chain to the genome's GC content.
	backgroundPseudoBases = 2000.0
)

// fitBackground estimates the chain for DNA between genes, from its triplets on both strands.
func fitBackground(triplets []int, gc float64) model.Chain {
	base, words := dna.BaseProbs(gc), make([]float64, 64)
	for word := range words {
		words[word] = float64(triplets[word]) + float64(backgroundPseudoBases*base[word>>4]*base[word>>2&3]*base[word&3])
	}
	return model.FitChain([][]float64{words}, backgroundOrder, 1)
}

// pairChances returns the probability of each pair's second triplet after its first.
func pairChances(chain model.Chain) *[unknownPair]float64 {
	var chance [unknownPair]float64
	next := chain.Probs[0]
	for pair := range chance {
		chance[pair] = next[pair>>4%len(next)] * next[pair>>2%len(next)] * next[pair%len(next)]
	}
	return &chance
}

// tripletChances returns how often a chain emits each triplet in the long run.
func tripletChances(chain model.Chain) codonTable {
	const steps = 4 // triplets, after which a short chain has forgotten its start
	after := pairChances(chain)
	chance := codonTable{1}
	for range steps {
		var next codonTable
		for pair, p := range after {
			next[pair%64] += float64(chance[pair/64] * p)
		}
		chance = next
	}
	return chance
}
