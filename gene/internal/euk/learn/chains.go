package learn

import (
	"math/bits"
	"slices"

	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/model"
)

// How much each chain is smoothed, in observations. The values are large because a self-trained chain
// would otherwise learn its own mistakes by heart, most of all in a small genome.
const (
	contentPrior   = 1000  // toward the starting model
	contentPseudo  = 500   // toward the order below
	sitePrior      = 50    // toward the textbook signal
	sitePseudo     = 60    // toward the order below
	intronPseudo   = 20000 // toward the spacers' chain
	flankPseudo    = 4000  // toward the chain that the flank lies in
	donorPseudo    = 100   // toward the donor of any phase
	zonePseudo     = 2000  // toward the whole genome's chain
	zoneSitePseudo = 200   // toward the whole genome's site
)

// bothStrands adds each word's count to that of its reverse complement.
func bothStrands(counts []float64) [][]float64 {
	both := slices.Clone(counts)
	for word, n := range counts {
		mirror := 0
		for range param.ContentOrder + 1 {
			mirror, word = mirror<<2|(3-word&3), word>>2
		}
		both[mirror] += n
	}
	return [][]float64{both}
}

// plain pools counts down to the order of sites.
func plain(counts [][]float64) [][]float64 {
	lower := param.NewCounts(len(counts), param.SiteOrder)
	for column, row := range counts {
		for word, n := range row {
			lower[column][word%len(lower[column])] += n
		}
	}
	return lower
}

func orderOf(counts [][]float64) int { return bits.TrailingZeros(uint(len(counts[0])))/2 - 1 }

// withPrior adds some observations drawn from a prior to each column.
func withPrior(counts [][]float64, prior model.Chain, observations float64) [][]float64 {
	sum := make([][]float64, len(counts))
	for column, row := range counts {
		sum[column] = slices.Clone(row)
		each := observations / float64(len(row)/4)
		for word := range row {
			sum[column][word] += float64(each * param.Prob(prior, column, word))
		}
	}
	return sum
}

func fitContent(counts [][]float64, prior model.Chain) model.Chain {
	return model.FitChain(withPrior(counts, prior, contentPrior), param.ContentOrder, contentPseudo)
}

func fitSite(counts [][]float64, prior model.Chain) model.Chain {
	return fitSignal(counts, prior, sitePrior)
}

func fitSignal(counts [][]float64, prior model.Chain, weight float64) model.Chain {
	return model.FitChain(withPrior(counts, prior, weight), orderOf(counts), sitePseudo)
}

// fitAround estimates a chain as a departure from a similar, better known one. The departure is
// itself smoothed from order to order, so that few counts still show a shift in composition.
func fitAround(counts [][]float64, base model.Chain, pseudo float64) model.Chain {
	order := orderOf(counts)
	guess := param.NewCounts(len(counts), order)
	for column, row := range counts {
		probs := guess[column]
		for word := range probs {
			probs[word] = param.Prob(base, column, word)
		}
		for size := 4; size <= len(row); size *= 4 {
			tilt(probs, row, size, pseudo)
		}
		for word := range probs {
			probs[word] *= param.Certain
		}
	}
	return model.FitChain(guess, order, 0)
}

// tilt scales probs so that words with the same last bases, of which there are size, come nearer to their counts.
func tilt(probs, counts []float64, size int, pseudo float64) {
	each := float64(pseudo / 4)
	seen, expected := make([]float64, size), make([]float64, size)
	for context := 0; context < len(probs); context += 4 {
		total := counts[context] + counts[context+1] + counts[context+2] + counts[context+3]
		for word := context; word < context+4; word++ {
			seen[word%size] += counts[word]
			expected[word%size] += float64(total * probs[word])
		}
	}
	for context := 0; context < len(probs); context += 4 {
		total := 0.0
		for word := context; word < context+4; word++ {
			probs[word] = float64(probs[word] * (seen[word%size] + each) / (expected[word%size] + each))
			total += probs[word]
		}
		for word := context; word < context+4; word++ {
			probs[word] /= total
		}
	}
}

// shifted returns a chain changed by the same odds as lie between two others.
func shifted(chain, from, to model.Chain) model.Chain {
	counts := param.NewCounts(len(chain.Probs), chain.Order)
	for column, row := range counts {
		for word := range row {
			row[word] = float64(param.Certain * param.Prob(chain, column, word) * param.MeanProb(to, column, word, chain.Order) / param.MeanProb(from, column, word, chain.Order))
		}
	}
	return model.FitChain(counts, chain.Order, 0)
}
