package chromatin

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

// worthAState is what one more state must add, as a share of the best model's gain in log-likelihood
// over a single state. With millions of bins nearly any state is significant, so BIC alone never stops.
const worthAState = 0.01

// Comparison says how well models of several sizes fit the same tracks.
type Comparison struct {
	// Suggested is the number of states past which more add little.
	Suggested int

	states, logLikelihoods, bics, gains []float64
}

// Compare scores models that were trained on the tracks, in rising order of size.
func Compare(ctx context.Context, tracks *Tracks, models []*Model, options decode.Options) (*Comparison, error) {
	if len(models) == 0 || slices.ContainsFunc(models, func(m *Model) bool { return !slices.Equal(m.p.Marks, tracks.marks) || m.matchKinds(tracks) != nil }) {
		return nil, errors.New("only models trained on these tracks can be compared")
	}
	largest := models[len(models)-1].States()
	s, c := tracks.sample(largest*trainingBins, largest), &Comparison{}
	logBins := model.Log(float64(s.bins()))
	for _, m := range models {
		counts, err := s.data(&m.p).Expect(ctx, &m.p.Chain, options)
		if err != nil {
			return nil, err
		}
		free := m.States() * (m.p.freePerState() + m.States() - 2 + explicitBins + 1) // B, A and P
		c.states, c.logLikelihoods = append(c.states, float64(m.States())), append(c.logLikelihoods, counts.LogLikelihood)
		c.bics = append(c.bics, float64(float64(free)*logBins)-float64(2*counts.LogLikelihood))
	}
	single := s.singleStateLogLikelihood()
	worth := make([]float64, len(models))
	for i, logLikelihood := range c.logLikelihoods {
		c.gains = append(c.gains, ratio(logLikelihood-single, slices.Max(c.logLikelihoods)-single))
		worth[i] = c.gains[i] - float64(worthAState*c.states[i])
	}
	c.Suggested = models[min(slices.Index(worth, slices.Max(worth)), slices.Index(c.bics, slices.Min(c.bics)))].States()
	return c, nil
}

// Write writes a table with a row for each size.
func (c *Comparison) Write(w io.Writer) error {
	labels, rows := make([]string, len(c.states)), hsmm.NewMatrix(len(c.states), 0)
	for i, states := range c.states {
		suggested := 0.0
		if int(states) == c.Suggested {
			suggested = 1
		}
		labels[i], rows[i] = strconv.Itoa(int(states)), []float64{c.logLikelihoods[i], c.bics[i], c.gains[i], suggested}
	}
	return writeTable(w, []string{"States", "Log-likelihood", "BIC", "Share of gain", "Suggested"}, labels, rows)
}
