package chromatin

import (
	"math/bits"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

// priorPresence is a mark's probability in one imagined bin of each state. With it no pattern is
// impossible, and a mark that is missing throughout a state is taken for rare, as most are.
const priorPresence = 0.05

// bernoulli is B: in each state, marks come independently of each other. It is an [hsmm.Emitter]
// over the patterns that occur.
type bernoulli struct {
	probs    [][]float64 // [state][mark]
	patterns []pattern
}

// Scores leaves missing marks out.
func (b bernoulli) Scores() [][]float64 {
	scores := hsmm.NewMatrix(len(b.probs), len(b.patterns))
	for state, probs := range b.probs {
		// A mark's score for each value in a file: absent, present, missing.
		var byValue [maxMarks][4]float64
		for mark, p := range probs {
			byValue[mark] = [4]float64{model.Score(1 - p), model.Score(p)}
		}
		for symbol, p := range b.patterns {
			sum := 0.0
			for mark := range probs {
				sum += byValue[mark][p.present>>mark&1|p.missing>>mark&1<<1]
			}
			scores[state][symbol] = sum
		}
	}
	return scores
}

func (b bernoulli) Reestimate(counts [][]float64) {
	for state, probs := range b.probs {
		var present, missing [maxMarks]float64
		for symbol, count := range counts[state] {
			if count > 0 {
				addToBits(&present, b.patterns[symbol].present, count)
				addToBits(&missing, b.patterns[symbol].missing, count)
			}
		}
		bins := hsmm.Sum(counts[state])
		for mark := range probs {
			probs[mark] = (present[mark] + priorPresence) / (max(bins-missing[mark], present[mark]) + 1)
		}
	}
}

func addToBits(sums *[maxMarks]float64, set uint64, amount float64) {
	for ; set != 0; set &= set - 1 {
		sums[bits.TrailingZeros64(set)] += amount
	}
}
