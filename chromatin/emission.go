package chromatin

import (
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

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
		tallyMarks(len(probs), b.patterns, counts[state], 0).estimate(probs)
	}
}
