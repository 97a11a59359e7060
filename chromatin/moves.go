package chromatin

import (
	"cmp"
	"context"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
	"github.com/annotate/annotate/train"
)

// Training alone cannot move a state from where it is of little use to where one is lacking.
// The moves here do: they merge two states that are alike, and split one that mixes two kinds of bin.

const (
	// A move is judged after moveRounds rounds on moveBins bins for each state.
	moveRounds, moveBins = 5, 50_000
	// The search ends once failedMoves have failed, or keptMoves have been kept.
	failedMoves, keptMoves = 3, 10
	// revivals bounds the extra passes for unused states in one training run, since the data may hold no more states.
	revivals = 4
)

const noMark = -1

// survey is what one pass found in each state, as far as moves need it.
type survey interface {
	bins(state int) float64
	// mergeLoss returns the log-likelihood that two states' emissions lose as one.
	mergeLoss(a, b int) float64
	merge(p *parameters, stays, freed int)
	// bestSplit has noMark if no mark divides the state.
	bestSplit(state int) split
	// split sets the emissions of both halves.
	split(p *parameters, s split, freed int)
}

// split is a state, and a mark by which to divide its bins.
type split struct {
	state, mark int
	gain        float64 // in nats
}

// rearranged tries moves, and keeps those that raise the score.
func rearranged(ctx context.Context, best parameters, s sample, options decode.Options) (parameters, error) {
	settle := func(p *parameters) (_ hsmm.Parse, err error) {
		learner := p.learner(s, options)
		p.History, err = train.Run(ctx, learner, train.Schedule{MaxRounds: moveRounds}, nil)
		return learner.Last(), err
	}
	states := len(best.Emissions)
	parse, err := settle(&best)
	for kept, failed := 0, 0; err == nil && states > 2 && kept < keptMoves && failed < failedMoves; {
		found := s.survey(parse)
		stays, freed := cheapestMerge(found, parse.Counts.Transitions)
		splits := slices.DeleteFunc(rankedSplits(found, states), func(c split) bool { return c.state == stays || c.state == freed })
		if failed >= len(splits) {
			break
		}
		moved := parameters{Scales: best.Scales, Dispersion: best.Dispersion, Emissions: hsmm.CloneMatrix(best.Emissions), Chain: best.Clone()}
		if best.Spreads != nil {
			moved.Spreads = hsmm.CloneMatrix(best.Spreads)
		}
		found.merge(&moved, stays, freed)
		moved.split(found, splits[failed], freed)
		var after hsmm.Parse
		if after, err = settle(&moved); err == nil && moved.lastScore() > best.lastScore() {
			best, parse, kept = moved, after, kept+1
		} else {
			failed++
		}
	}
	return best, err
}

// reviver returns an [hsmm.Learner]'s Revive, which gives each unused state half of another.
func (p *parameters) reviver(s sample) func([]int, hsmm.Parse) bool {
	left := revivals
	return func(unused []int, parse hsmm.Parse) bool {
		if left--; left < 0 {
			return false
		}
		found := s.survey(parse)
		splits := rankedSplits(found, len(p.Emissions))
		for i := range min(len(unused), len(splits)) {
			p.split(found, splits[i], unused[i])
		}
		return len(splits) > 0
	}
}

func (p *parameters) split(found survey, s split, freed int) {
	found.split(p, s, freed)
	// What was learned of the other states' transitions no longer holds.
	fresh := startingChain(len(p.Emissions))
	p.Transitions, p.Durations[freed] = fresh.Transitions, fresh.Durations[freed]
}

// rankedSplits returns each state's best split, if it has one, best first.
func rankedSplits(found survey, states int) []split {
	var splits []split
	for state := range states {
		if best := found.bestSplit(state); best.mark != noMark {
			splits = append(splits, best)
		}
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(b.gain, a.gain) })
	return splits
}

// cheapestMerge returns the two states that lose the least log-likelihood as one, the larger first.
func cheapestMerge(found survey, transitions [][]float64) (larger, smaller int) {
	// leaving is about what the moves from one state to another cost, in nats.
	leaving := func(from, to int) float64 {
		if moves := transitions[from][to]; moves > 0 {
			return float64(moves * (1 + model.Log(found.bins(from)/moves)))
		}
		return 0
	}
	least := 0.0
	for a := range transitions {
		for b := range a {
			if loss := found.mergeLoss(a, b) - (leaving(a, b) + leaving(b, a)); a == 1 || loss < least {
				larger, smaller, least = a, b, loss
			}
		}
	}
	if found.bins(larger) < found.bins(smaller) {
		return smaller, larger
	}
	return larger, smaller
}
