package chromatin

import (
	"math/bits"
	"slices"

	"github.com/annotate/annotate/model"
)

// priorPresence is a mark's probability in one imagined bin of each state. With it no pattern is
// impossible, and a mark that is missing throughout a state is taken for rare, as most are.
const priorPresence = 0.05

// markTally counts, for each mark, the bins that have it and those in which it is not missing.
type markTally struct{ present, seen []float64 }

// tallyMarks tallies the counted patterns that have all the required marks.
func tallyMarks(marks int, patterns []pattern, counts []float64, required uint64) markTally {
	var present, missing [maxMarks]float64
	bins := 0.0
	for symbol, count := range counts {
		if p := patterns[symbol]; count > 0 && p.present&required == required {
			bins += count
			addToBits(&present, p.present, count)
			addToBits(&missing, p.missing, count)
		}
	}
	t := markTally{present[:marks], make([]float64, marks)}
	for mark := range marks {
		t.seen[mark] = max(bins-missing[mark], present[mark])
	}
	return t
}

func (t markTally) probability(mark int) float64 {
	return (t.present[mark] + priorPresence) / (t.seen[mark] + 1)
}

func (t markTally) estimate(probs []float64) {
	for mark := range probs {
		probs[mark] = t.probability(mark)
	}
}

func addToBits(sums *[maxMarks]float64, set uint64, amount float64) {
	for ; set != 0; set &= set - 1 {
		sums[bits.TrailingZeros64(set)] += amount
	}
}

// fit returns the log-likelihood of the tallied bins under their own estimate, leaving one mark out.
func (t markTally) fit(except int) (sum float64) {
	for mark, present := range t.present {
		if p := t.probability(mark); mark != except {
			sum += float64(present*model.Log(p)) + float64((t.seen[mark]-present)*model.Log(1-p))
		}
	}
	return sum
}

func (t markTally) plus(other markTally) markTally  { return t.adding(1, other) }
func (t markTally) minus(other markTally) markTally { return t.adding(-1, other) }

func (t markTally) adding(sign float64, other markTally) markTally {
	sum := markTally{slices.Clone(t.present), slices.Clone(t.seen)}
	for mark := range sum.present {
		sum.present[mark] += float64(sign * other.present[mark])
		sum.seen[mark] += float64(sign * other.seen[mark])
	}
	return sum
}
