package train

import (
	"context"
	"errors"
	"testing"
)

// halving is a learner whose one parameter, and so its parse, halves each round.
type halving struct{ value float64 }

func (h *halving) Decode(context.Context) (float64, error) { return h.value, nil }

func (h *halving) Compare(before, now float64) Round {
	return Round{Score: -now, Changed: max(before-now, now-before)}
}

func (h *halving) Reestimate(_ context.Context, now float64, _ int) error {
	h.value = now / 2
	return nil
}

func TestRunStops(t *testing.T) {
	for _, c := range []struct {
		schedule  Schedule
		rounds    int
		converged bool
	}{
		{Schedule{MaxRounds: 10, Tolerance: 0.125}, 4, true},
		{Schedule{MinRounds: 6, MaxRounds: 10, Tolerance: 0.125}, 6, true},
		{Schedule{MaxRounds: 3, Tolerance: 0.125}, 3, false},
	} {
		logged := 0
		history, err := Run(t.Context(), &halving{1}, c.schedule, func(round Round) { logged = round.Number })
		if err != nil || len(history.Rounds) != c.rounds || logged != c.rounds || history.Converged != c.converged {
			t.Errorf("%+v: got %+v, %v", c.schedule, history, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	history, err := Run(ctx, &halving{1}, Schedule{MaxRounds: 10}, func(Round) { cancel() })
	if !errors.Is(err, context.Canceled) || len(history.Rounds) != 1 {
		t.Errorf("once cancelled: got %+v, %v", history, err)
	}
}
