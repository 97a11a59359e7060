package hsmm

import (
	"context"
	"math"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/train"
)

// Fixed says which parts of a chain training must leave as they are. The maps are by state.
type Fixed struct {
	Start                  bool
	Transitions, Durations map[int]bool
}

// Learner is a dense model with its data, for [train.Run]. It changes Chain and the Data's emissions in place.
type Learner struct {
	Chain *Chain
	Data  Data
	// Prior is the chain that estimates lean on where counts are thin; usually the starting one.
	// Its durations must have the same shapes as Chain's.
	Prior     Chain
	Fixed     Fixed
	BaumWelch bool // count expectations over all paths, not the best path alone
	Options   decode.Options
	// Revive, unless nil, may change the model when a pass leaves states unused. If it returns true,
	// the pass is made again.
	Revive func(unused []int, parse Parse) bool

	last Parse
}

// Parse is the result of one pass over the data. Baum-Welch has no Paths.
type Parse struct {
	Paths  []decode.Path
	Counts *decode.Counts
}

// Train runs the training loop.
//
// A best path moves a vague boundary to a length that is already likely. Fed back round after round,
// some lengths would swallow their neighbours and leave a comb. So Viterbi training decodes with
// blurred laws, and only the finished model gets the lengths as they were counted.
func (l *Learner) Train(ctx context.Context, schedule train.Schedule, progress func(train.Round)) (train.History, error) {
	history, err := train.Run(ctx, l, schedule, progress)
	if err == nil && l.last.Counts != nil {
		l.estimateDurations(l.last.Counts, false)
	}
	return history, err
}

// Decode implements [train.Learner].
func (l *Learner) Decode(ctx context.Context) (Parse, error) {
	for {
		parse, err := l.pass(ctx)
		if l.last = parse; err != nil || l.Revive == nil {
			return parse, err
		}
		if unused := l.Unused(); len(unused) == 0 || !l.Revive(unused, parse) {
			return parse, nil
		}
	}
}

func (l *Learner) pass(ctx context.Context) (parse Parse, err error) {
	if l.BaumWelch {
		parse.Counts, err = l.Data.Expect(ctx, l.Chain, l.Options)
	} else if parse.Paths, err = l.Data.Viterbi(ctx, l.Chain, l.Options); err == nil {
		parse.Counts = countPaths(l.Chain, parse.Paths)
		parse.Counts.Emissions = l.Data.Count(len(l.Chain.Start), parse.Paths)
	}
	return parse, err
}

// Last returns what the last Decode found.
func (l *Learner) Last() Parse { return l.last }

// Unused returns the states to which the last Decode gave less than one position.
func (l *Learner) Unused() (states []int) {
	for state, row := range l.last.Counts.Emissions {
		if l.Data.Visits(row) < 1 {
			states = append(states, state)
		}
	}
	return states
}

// Compare implements [train.Learner]. Changed is the share of positions that are in another state.
// Baum-Welch has no paths, and measures the share of the expected emissions that moved.
func (l *Learner) Compare(before, now Parse) train.Round {
	segments := Sum(now.Counts.Start)
	for _, row := range now.Counts.Transitions {
		segments += Sum(row)
	}
	round := train.Round{Score: now.Counts.LogLikelihood, Segments: int(math.Round(segments)), Changed: 1}
	if before.Counts == nil {
		return round
	}
	positions, width := l.Data.size()
	moved := 0.0
	for i, path := range now.Paths {
		moved += float64(differing(before.Paths[i].Segments, path.Segments))
	}
	if l.BaumWelch {
		for state, row := range now.Counts.Emissions {
			for symbol, count := range row {
				moved += max(count-before.Counts.Emissions[state][symbol], 0)
			}
		}
		moved /= float64(width)
	}
	round.Changed = moved / float64(max(positions, 1))
	return round
}

// Reestimate implements [train.Learner].
func (l *Learner) Reestimate(_ context.Context, now Parse, _ int) error {
	if !l.Fixed.Start {
		EstimateRow(l.Chain.Start, now.Counts.Start, l.Prior.Start)
	}
	for state := range l.Chain.Start {
		if !l.Fixed.Transitions[state] {
			EstimateRow(l.Chain.Transitions[state], now.Counts.Transitions[state], l.Prior.Transitions[state])
		}
	}
	l.estimateDurations(now.Counts, !l.BaumWelch)
	l.Data.Reestimate(now.Counts.Emissions)
	return nil
}

func (l *Learner) estimateDurations(counts *decode.Counts, blurred bool) {
	for state, prior := range l.Prior.Durations {
		if !l.Fixed.Durations[state] {
			l.Chain.Durations[state] = estimateDuration(counts.Durations[state], prior, blurred)
		}
	}
}
