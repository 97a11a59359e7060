// Package train holds the one training loop: decode, count, re-estimate, until it converges.
// Genes, chromatin, CpG islands and users' own models all go through [Run].
package train

import "context"

// Learner is a model together with the data it learns from. Parse is what decoding yields:
// the best paths for Viterbi training, posterior expectations for Baum-Welch.
type Learner[Parse any] interface {
	// Decode parses the data under the current parameters.
	Decode(ctx context.Context) (Parse, error)
	// Compare fills in a Round's Score, Segments and Changed. Before round 1 is the zero Parse.
	Compare(before, now Parse) Round
	// Reestimate counts what the parse holds and sets A, P and B from the counts. A learner may
	// release its parameters in stages, by round number.
	Reestimate(ctx context.Context, now Parse, round int) error
}

// Round describes one pass over the data.
type Round struct {
	Number   int     `json:"round"`    // counted from 1
	Score    float64 `json:"score"`    // of the parse, in nats
	Segments int     `json:"segments"` // genes, islands or state segments found
	Changed  float64 `json:"changed"`  // share of the parse that differs from the round before
	// Bases is how much DNA the round decoded, where that may grow from round to round; else 0.
	Bases int `json:"bases,omitempty"`
}

// Schedule is the convergence test. Training has converged once MinRounds are done and a round
// changes no more than Tolerance of the parse. It gives up after MaxRounds.
type Schedule struct {
	MinRounds int
	MaxRounds int
	Tolerance float64
}

// History is the record of a training run.
type History struct {
	Rounds    []Round `json:"rounds"`
	Converged bool    `json:"converged"`
}

// Run trains the learner in place. It calls progress, unless that is nil, after each decoding.
func Run[Parse any](ctx context.Context, learner Learner[Parse], schedule Schedule, progress func(Round)) (History, error) {
	var history History
	var before Parse
	for number := 1; number <= schedule.MaxRounds && !history.Converged; number++ {
		if err := ctx.Err(); err != nil {
			return history, err
		}
		now, err := learner.Decode(ctx)
		if err != nil {
			return history, err
		}
		round := learner.Compare(before, now)
		round.Number = number
		history.Rounds = append(history.Rounds, round)
		if progress != nil {
			progress(round)
		}
		if err := learner.Reestimate(ctx, now, number); err != nil {
			return history, err
		}
		history.Converged = number >= schedule.MinRounds && round.Changed <= schedule.Tolerance
		before = now
	}
	return history, nil
}
