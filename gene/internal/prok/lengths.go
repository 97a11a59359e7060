package prok

import "github.com/annotate/annotate/model"

// scaled scales weights in place so that they sum to total.
func scaled(weights []float64, total float64) []float64 {
	factor := total / sum(weights)
	for i := range weights {
		weights[i] *= factor
	}
	return weights
}

// fitLengths estimates a law of the same form as a prior. Lengths in the table are spread over the
// knots on either side, and those beyond it are shared among the tails.
func fitLengths(lengths []int, prior model.Duration, knots []int, pseudoCounts float64) model.Duration {
	table := len(prior.Probs)
	counts := make([]float64, table+len(prior.Tails))
	odds := make([]float64, len(prior.Tails))
	for _, length := range lengths {
		switch k := length - prior.Min; {
		case k >= table:
			const farthest = 20_000 // bases, past which the longest tail has won and the others would underflow
			for t, tail := range prior.Tails {
				odds[t] = tail.Mass * (1 - tail.Stay) * model.Exp(float64(min(k-table, farthest))*(tail.Stay-1))
			}
			addCounts(counts[table:], scaled(odds, 1))
		case k >= 0:
			counts[k]++
		}
	}
	smooth(counts[:table], knots)
	return withShares(prior, estimate(counts, lengthShares(prior), pseudoCounts))
}

// smooth makes a histogram linear between knots, and keeps its sum. The first knot stands for counts[0].
func smooth(counts []float64, knots []int) {
	mass, width := make([]float64, len(knots)), make([]float64, len(knots))
	each := func(visit func(i, knot int, next float64)) {
		knot := 0
		for i := range counts {
			if knots[0]+i > knots[knot+1] {
				knot++
			}
			visit(i, knot, float64(knots[0]+i-knots[knot])/float64(knots[knot+1]-knots[knot]))
		}
	}
	each(func(i, knot int, next float64) {
		mass[knot] += float64(counts[i] * (1 - next))
		mass[knot+1] += float64(counts[i] * next)
		width[knot] += 1 - next
		width[knot+1] += next
	})
	each(func(i, knot int, next float64) {
		counts[i] = (1-next)*mass[knot]/width[knot] + next*mass[knot+1]/width[knot+1]
	})
}

// lengthScorer scores the lengths of genes, as the decoder does, and of pieces of genes.
type lengthScorer struct {
	whole, piece []float64 // by length, up to the tail
	slope        float64
	meanCodons   float64 // its logarithm
}

func newLengthScorer(law *model.Duration) *lengthScorer {
	limit, tail := len(law.Probs), law.Tails[0]
	s := &lengthScorer{make([]float64, limit+1), make([]float64, limit+1), model.Score(tail.Stay), model.Log(usualGene / 3)}
	longer := tail.Mass
	s.whole[limit], s.piece[limit] = model.Score(tail.Mass*(1-tail.Stay)), model.Log(longer)
	for length := limit - 1; length >= 0; length-- {
		longer += law.Probs[length]
		s.whole[length], s.piece[length] = model.Score(law.Probs[length]), model.Log(min(1, longer))
	}
	return s
}

// exactly scores a whole gene.
func (s *lengthScorer) exactly(length int) float64 { return s.lookUp(s.whole, length) }

// atLeast scores a gene that runs off one end of its contig.
func (s *lengthScorer) atLeast(length int) float64 { return s.lookUp(s.piece, length) }

// spanning scores a gene that runs off both ends, and so may have begun at any of many codons.
func (s *lengthScorer) spanning(length int) float64 { return s.atLeast(length) + s.meanCodons }

func (s *lengthScorer) lookUp(table []float64, length int) float64 {
	if last := len(table) - 1; length > last {
		return table[last] + float64(s.slope*float64(length-last))
	}
	return table[length]
}
