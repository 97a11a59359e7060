package prok

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

const (
	// wordOrder is that of the chains for DNA of no known reading frame.
	wordOrder = 3
	// wordPseudoCounts ties each order of such a chain to the one below.
	wordPseudoCounts = 100.0
)

// wordCounts counts the words of wordOrder+1 bases, on both strands.
type wordCounts [4 << (2 * wordOrder)]int

// wordTable holds a number for each such word.
type wordTable [len(wordCounts{})]float64

// add adds step for each word that lies between two positions of a contig's forward strand.
func (w *wordCounts) add(c *contig, from, to, step int) {
	if to-from <= wordOrder {
		return
	}
	for _, s := range [...]strand{c.strands[0][from : to-2], c.strands[1][len(c.bases)-to : len(c.bases)-from-2]} {
		for i, second := range s[1:] {
			if s[i]|second < unknownTriplet {
				w[s[i]<<2|second] += step
			}
		}
	}
}

// wordsOf counts all the words of some spelt contigs.
func wordsOf(contigs []contig) *wordCounts {
	var words wordCounts
	for i := range contigs {
		words.add(&contigs[i], 0, len(contigs[i].bases), 1)
	}
	return &words
}

// fit estimates a chain. Without counts, it has independent bases of the given GC content.
func (w *wordCounts) fit(gc float64) model.Chain {
	usual := wordsAt(gc)
	return w.fitTo(&usual, textbookFirmness.words)
}

// fitTo estimates a chain, tied to some usual shares that weigh as much as pseudoWords.
func (w *wordCounts) fitTo(usual *wordTable, pseudoWords float64) model.Chain {
	words := make([]float64, len(w))
	for word, n := range w {
		words[word] = float64(n) + float64(pseudoWords*usual[word])
	}
	return model.FitChain([][]float64{words}, wordOrder, wordPseudoCounts)
}

// wordsAt returns the shares of the words among independent bases of a GC content.
func wordsAt(gc float64) (shares wordTable) {
	base := dna.BaseProbs(gc)
	for word := range shares {
		shares[word] = base[word>>6] * base[word>>4&3] * base[word>>2&3] * base[word&3]
	}
	return shares
}

// wordShares returns how often a chain emits each word in the long run.
func wordShares(chain model.Chain) (shares wordTable) {
	chance := tripletChances(chain)
	for word, p := range chain.Probs[0] {
		shares[word] = chance[word>>2] * p
	}
	return shares
}

// gc returns the share of the words that end in G or C.
func (t *wordTable) gc() float64 {
	strong := 0.0
	for word := 0; word < len(t); word += 4 {
		strong += t[word+dna.C] + t[word+dna.G]
	}
	return strong / sum(t[:])
}

// pairChances returns the probability of each triplet after each other.
func pairChances(chain model.Chain) *[64]codonTable {
	var chance [64]codonTable
	next, mask := chain.Probs[0], len(chain.Probs[0])-1
	for pair := range unknownPair {
		chance[pair/64][pair%64] = next[pair>>4&mask] * next[pair>>2&mask] * next[pair&mask]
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
		for before := range after {
			for triplet, p := range after[before] {
				next[triplet] += float64(chance[before] * p)
			}
		}
		chance = next
	}
	return chance
}
