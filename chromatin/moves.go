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
	// splitPresence is a new state's probability of the mark that sets it apart.
	splitPresence = 0.9
)

const noMark = -1

// rearranged tries moves, and keeps those that raise the score.
func rearranged(ctx context.Context, best parameters, s *sample, options decode.Options) (parameters, error) {
	settle := func(p *parameters) (tallies []stateTally, err error) {
		learner := p.learner(s, options)
		if p.History, err = train.Run(ctx, learner, train.Schedule{MaxRounds: moveRounds}, nil); err != nil {
			return nil, err
		}
		return s.tallies(learner.Counts()), nil
	}
	tallies, err := settle(&best)
	for kept, failed := 0, 0; err == nil && len(tallies) > 2 && kept < keptMoves && failed < failedMoves; {
		moved := parameters{Emissions: hsmm.CloneMatrix(best.Emissions), Chain: best.Clone()}
		stays, freed := cheapestMerge(tallies)
		splits := slices.DeleteFunc(rankedSplits(tallies), func(c split) bool { return c.state == stays || c.state == freed })
		if failed >= len(splits) {
			break
		}
		tallies[stays].all.plus(tallies[freed].all).estimate(moved.Emissions[stays])
		moved.split(tallies, splits[failed], freed)
		var after []stateTally
		if after, err = settle(&moved); err == nil && moved.lastScore() > best.lastScore() {
			best, tallies, kept = moved, after, kept+1
		} else {
			failed++
		}
	}
	return best, err
}

// reviver returns an [hsmm.Learner]'s Revive, which gives each unused state half of another.
func (p *parameters) reviver(s *sample) func([]int, *decode.Counts) bool {
	left := revivals
	return func(unused []int, counts *decode.Counts) bool {
		if left--; left < 0 {
			return false
		}
		tallies := s.tallies(counts)
		splits := rankedSplits(tallies)
		for i := range min(len(unused), len(splits)) {
			p.split(tallies, splits[i], unused[i])
		}
		return len(splits) > 0
	}
}

// split gives the state freed those bins of another that have a certain mark.
func (p *parameters) split(tallies []stateTally, s split, freed int) {
	with := tallies[s.state].with[s.mark]
	with.estimate(p.Emissions[freed])
	tallies[s.state].all.minus(with).estimate(p.Emissions[s.state])
	p.Emissions[freed][s.mark] = splitPresence
	p.Emissions[s.state][s.mark] = min(1-splitPresence, with.seen[s.mark]/tallies[s.state].all.seen[s.mark])
	// What was learned of the other states' transitions no longer holds.
	fresh := startingChain(len(tallies))
	p.Transitions, p.Durations[freed] = fresh.Transitions, fresh.Durations[freed]
}

// stateTally counts the marks in all of a state's bins, and in those with each mark.
type stateTally struct {
	all  markTally
	with []markTally
	bins float64
	next []float64 // the segments of each state that follow this one's
}

// leaving returns about what the moves from this state to another cost, in nats.
func (t stateTally) leaving(to int) float64 {
	if t.next[to] == 0 {
		return 0
	}
	return float64(t.next[to] * (1 + model.Log(t.bins/t.next[to])))
}

func (s *sample) tallies(counts *decode.Counts) []stateTally {
	tallies := make([]stateTally, len(counts.Emissions))
	for state, row := range counts.Emissions {
		tallies[state] = stateTally{all: tallyMarks(s.marks, s.patterns, row, 0), bins: hsmm.Sum(row), next: counts.Transitions[state]}
		for mark := range s.marks {
			tallies[state].with = append(tallies[state].with, tallyMarks(s.marks, s.patterns, row, 1<<mark))
		}
	}
	return tallies
}

// split is a state, and a mark by which to divide its bins.
type split struct {
	state, mark int
	gain        float64 // in the log-likelihood of the other marks
}

// rankedSplits returns each state's best split, best first. A state that no mark divides has none.
func rankedSplits(tallies []stateTally) []split {
	var splits []split
	for state, t := range tallies {
		best := split{mark: noMark}
		for mark, with := range t.with {
			without := t.all.minus(with)
			gain := with.fit(mark) + without.fit(mark) - t.all.fit(mark)
			if with.present[mark] >= 1 && without.seen[mark] >= 1 && (best.mark == noMark || gain > best.gain) {
				best = split{state, mark, gain}
			}
		}
		if best.mark != noMark {
			splits = append(splits, best)
		}
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(b.gain, a.gain) })
	return splits
}

// cheapestMerge returns the two states that lose the least log-likelihood as one, the larger first.
func cheapestMerge(tallies []stateTally) (larger, smaller int) {
	least := 0.0
	for a := range tallies {
		for b := range a {
			loss := tallies[a].all.fit(noMark) + tallies[b].all.fit(noMark) - tallies[a].all.plus(tallies[b].all).fit(noMark)
			loss -= tallies[a].leaving(b) + tallies[b].leaving(a)
			if a == 1 || loss < least {
				larger, smaller, least = a, b, loss
			}
		}
	}
	if tallies[larger].bins < tallies[smaller].bins {
		return smaller, larger
	}
	return larger, smaller
}
