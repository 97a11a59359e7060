package custom

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
	"github.com/annotate/annotate/train"
)

// Training says how to train.
type Training struct {
	decode.Options
	Schedule  train.Schedule
	BaumWelch bool
	Progress  func(train.Round) // may be nil
}

// Train re-estimates, in place, all that the model does not hold fixed. It also returns the states
// that the last round did not use.
func (m *Model) Train(ctx context.Context, sequences []Sequence, training Training) (history train.History, unused []string, err error) {
	data, keep := m.data(sequences)
	learner := &hsmm.Learner{
		Chain: &m.Chain, Prior: m.Clone(), Data: data,
		Fixed:     hsmm.Fixed{Start: m.Fixed.Start, Transitions: m.among(m.Fixed.Transitions), Durations: m.among(m.Fixed.Durations)},
		BaumWelch: training.BaumWelch, Options: training.Options,
	}
	if history, err = learner.Train(ctx, training.Schedule, training.Progress); err != nil {
		return history, nil, locate(err, sequences)
	}
	for _, state := range learner.Unused() {
		unused = append(unused, m.States[state])
	}
	keep()
	return history, unused, nil
}

// Decode returns the best path through each sequence.
func (m *Model) Decode(ctx context.Context, sequences []Sequence, options decode.Options) ([]decode.Path, error) {
	data, _ := m.data(sequences)
	paths, err := data.Viterbi(ctx, &m.Chain, options)
	return paths, locate(err, sequences)
}

// data joins sequences to the model's emissions. What is learned of those is in the model after keep.
func (m *Model) data(sequences []Sequence) (data hsmm.Data, keep func()) {
	if m.Columns != nil {
		return &hsmm.Numbers{Family: m.numbers(sequences), Columns: len(m.Columns)}, func() {}
	}
	emitter := m.emitter()
	return hsmm.Symbols[uint16]{Emitter: emitter, Kinds: m.words() + 1, Sequences: wordsOf(sequences)}, func() {
		for state, row := range emitter.rows {
			if !emitter.fixed[state] {
				m.Emissions[state] = row
			}
		}
	}
}

func (m *Model) among(list []string) map[int]bool {
	states := map[int]bool{}
	for _, name := range list {
		states[slices.Index(m.States, name)] = true
	}
	return states
}

func wordsOf(sequences []Sequence) [][]uint16 {
	words := make([][]uint16, len(sequences))
	for i, s := range sequences {
		words[i] = s.words
	}
	return words
}

// locate puts a sequence's name in place of its number.
func locate(err error, sequences []Sequence) error {
	if at, ok := errors.AsType[*decode.ImpossibleError](err); ok {
		return fmt.Errorf("the data is impossible under the model: no path reaches position %d of %s", at.Position+1, sequences[at.Sequence].Name)
	}
	return err
}

// markov is B as an [hsmm.Emitter]: each state's chance of a symbol, given those before it.
type markov struct {
	symbols     int
	rows, prior [][]float64 // [state][word]
	fixed       map[int]bool
}

func (m *Model) emitter() markov {
	rows := make([][]float64, len(m.States))
	for state, row := range m.Emissions {
		rows[state] = slices.Repeat(row, m.words()/len(row)) // a lower order ignores the oldest symbols
	}
	return markov{len(m.Symbols), rows, hsmm.CloneMatrix(rows), m.among(m.Fixed.Emissions)}
}

func (e markov) Scores() [][]float64 {
	scores := hsmm.NewMatrix(len(e.rows), len(e.rows[0])+1) // the last is for missing
	for state, row := range e.rows {
		for word, p := range row {
			scores[state][word] = model.Score(p)
		}
	}
	return scores
}

func (e markov) Reestimate(counts [][]float64) {
	for state, row := range e.rows {
		for from := 0; from < len(row) && !e.fixed[state]; from += e.symbols {
			to := from + e.symbols
			hsmm.EstimateRow(row[from:to], counts[state][from:to], e.prior[state][from:to])
		}
	}
}
