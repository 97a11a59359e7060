// Package hsmm trains dense hidden semi-Markov models: it counts what the decoder found and
// re-estimates π, A and P. Chromatin, CpG islands and users' own models differ only in their [Data].
package hsmm

import (
	"fmt"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/model"
)

// Chain is the hidden part of a model: π, A and P.
type Chain struct {
	Start       []float64        `json:"start"`
	Transitions [][]float64      `json:"transitions"` // [from][to], taken when a segment ends
	Durations   []model.Duration `json:"durations"`
}

// Check refuses a chain that is not made of probabilities over the given number of states.
// The message names the field as a model file has it.
func (c *Chain) Check(states int) error {
	if err := modelfile.CheckDistribution("model.start", c.Start, states); err != nil {
		return err
	}
	if err := CheckRows("model.transitions", c.Transitions, states); err != nil {
		return err
	}
	if err := CheckRows("model.durations", c.Durations, states); err != nil {
		return err
	}
	for state, duration := range c.Durations {
		if err := modelfile.CheckDistribution(modelfile.Index("model.transitions", state), c.Transitions[state], states); err != nil {
			return err
		}
		field := modelfile.Index("model.durations", state)
		if err := duration.Check(field, 1); err != nil {
			return err
		}
		if len(duration.Tails) > 1 {
			return fmt.Errorf("%s.tails: has %d entries, and may have one at most", field, len(duration.Tails))
		}
	}
	return nil
}

// CheckRows refuses a list that has not one entry for each state.
func CheckRows[Row any](field string, rows []Row, states int) error {
	if len(rows) != states {
		return fmt.Errorf("%s: has %d entries, and needs one for each of the %d states", field, len(rows), states)
	}
	return nil
}

// WithEmissions joins the chain to emission scores, [state][symbol], for the decoder.
func (c *Chain) WithEmissions(scores [][]float64) *decode.HSMM {
	return &decode.HSMM{Start: c.Start, Transitions: c.Transitions, Durations: c.Durations, Emissions: scores}
}

// Clone returns a copy that shares nothing with c.
func (c *Chain) Clone() Chain {
	clone := Chain{slices.Clone(c.Start), CloneMatrix(c.Transitions), slices.Clone(c.Durations)}
	for i, d := range clone.Durations {
		clone.Durations[i].Probs, clone.Durations[i].Tails = slices.Clone(d.Probs), slices.Clone(d.Tails)
	}
	return clone
}

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, columns int) [][]float64 {
	matrix := make([][]float64, rows)
	for i := range matrix {
		matrix[i] = make([]float64, columns)
	}
	return matrix
}

// CloneMatrix returns a copy that shares nothing with matrix.
func CloneMatrix(matrix [][]float64) [][]float64 {
	clone := make([][]float64, len(matrix))
	for i, row := range matrix {
		clone[i] = slices.Clone(row)
	}
	return clone
}

// Sum adds a row up, in order.
func Sum(row []float64) (sum float64) {
	for _, x := range row {
		sum += x
	}
	return sum
}
