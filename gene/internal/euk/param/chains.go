package param

import "github.com/annotate/annotate/model"

// Certain is a count so large that FitChain's smoothing leaves the proportions alone.
const Certain = 1e6

// Prob is a chain's probability for the last base of a word at least as long as the chain's own.
func Prob(chain model.Chain, column, word int) float64 {
	probs := chain.Probs[column%len(chain.Probs)]
	return probs[word&(len(probs)-1)]
}

// MeanProb is prob where only the last known bases of context are given.
func MeanProb(chain model.Chain, column, word, known int) float64 {
	if known >= chain.Order {
		return Prob(chain, column, word)
	}
	sum, contexts := 0.0, 1<<(2*(chain.Order-known))
	for context := range contexts {
		sum += Prob(chain, column, context<<(2*known+2)|word)
	}
	return sum / float64(contexts)
}

// NewCounts returns zeros, by column and word.
func NewCounts(columns, order int) [][]float64 {
	counts := make([][]float64, columns)
	for column := range counts {
		counts[column] = make([]float64, 4<<(2*order))
	}
	return counts
}
