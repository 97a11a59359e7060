// Package custom holds users' own models: HSMMs over DNA or any other symbols, whose emissions may
// depend on the symbols just before, or over columns of numbers.
package custom

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/internal/file/names"
	"github.com/annotate/annotate/internal/hsmm"
)

// kind names these models in a model file.
const kind = "hsmm"

const (
	// maxWords is the limit on symbols^(order+1): words, and one code for missing, must fit 16 bits.
	maxWords = 1<<16 - 1
	// maxStates, and maxEmissions on states times words, keep a trained model's file under its size limit.
	maxStates    = 1000
	maxEmissions = 1 << 20
)

// Model is the body of a model file; docs/models.md describes its fields.
type Model struct {
	Description string   `json:"description,omitempty"`
	Symbols     []string `json:"symbols,omitempty"`
	Order       int      `json:"order,omitempty"`
	States      []string `json:"states"`
	hsmm.Chain
	// Emissions has a row for each state: one distribution over the symbols for each context, end to
	// end. A row may be written at a lower order than the model's.
	Emissions [][]float64 `json:"emissions,omitempty"`
	// Columns stand in for Symbols and Emissions, in a model of numbers.
	Columns []Column `json:"columns,omitempty"`
	Fixed   Fixed    `json:"fixed,omitzero"`
}

// Fixed lists what training leaves as it is, by state name.
type Fixed struct {
	Start       bool     `json:"start,omitempty"`
	Transitions []string `json:"transitions,omitempty"`
	Durations   []string `json:"durations,omitempty"`
	Emissions   []string `json:"emissions,omitempty"`
}

// Load reads a model file, or says which field is wrong.
func Load(r io.Reader) (*Model, error) {
	m, err := modelfile.Read[Model](r, kind)
	if err != nil {
		return nil, err
	}
	if err := m.check(); err != nil {
		return nil, err
	}
	return &m, nil
}

// Save writes the model file.
func (m *Model) Save(w io.Writer) error {
	if m.Columns != nil {
		return modelfile.Write(w, kind, modelfile.Latest, m)
	}
	return modelfile.Write(w, kind, modelfile.First, m)
}

// words returns the number of runs of Order+1 symbols, or some number over maxWords.
func (m *Model) words() int {
	words := len(m.Symbols)
	for order := 0; order < m.Order && words <= maxWords; order++ {
		words *= len(m.Symbols)
	}
	return words
}

func (m *Model) check() error {
	if err := names.CheckList("state", m.States); err != nil {
		return fmt.Errorf("model.states: %w", err)
	}
	if len(m.States) < 1 || len(m.States) > maxStates {
		return fmt.Errorf("model.states: has %d entries, and must have from 1 to %d", len(m.States), maxStates)
	}
	for i, list := range [][]string{m.Fixed.Transitions, m.Fixed.Durations, m.Fixed.Emissions} {
		for _, name := range list {
			if !slices.Contains(m.States, name) {
				return fmt.Errorf("model.fixed.%s: %q is not one of the states", [...]string{"transitions", "durations", "emissions"}[i], name)
			}
		}
	}
	if m.Columns != nil {
		return cmp.Or(m.Check(len(m.States)), m.checkColumns())
	}
	return m.checkSymbols()
}

func (m *Model) checkSymbols() error {
	if m.Symbols == nil {
		return errors.New("model.symbols: missing; a model needs symbols and emissions, or else columns")
	}
	if err := names.CheckList("symbol", m.Symbols); err != nil {
		return fmt.Errorf("model.symbols: %w", err)
	}
	switch {
	case len(m.Symbols) < 2 || len(m.Symbols) > maxWords:
		return fmt.Errorf("model.symbols: has %d entries, and must have from 2 to %d", len(m.Symbols), maxWords)
	case m.Order < 0:
		return fmt.Errorf("model.order: is %d, and must be 0 or more", m.Order)
	case m.words() > maxWords:
		return fmt.Errorf("model.order: %d symbols at order %d make more words than the limit of %d", len(m.Symbols), m.Order, maxWords)
	case m.words()*len(m.States) > maxEmissions:
		return fmt.Errorf("model.states: %d states times %d words is over the limit of %d", len(m.States), m.words(), maxEmissions)
	}
	if err := m.Check(len(m.States)); err != nil {
		return err
	}
	if err := hsmm.CheckRows("model.emissions", m.Emissions, len(m.States)); err != nil {
		return err
	}
	for state, row := range m.Emissions {
		if err := m.checkEmissions(modelfile.Index("model.emissions", state), row); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) checkEmissions(field string, row []float64) error {
	symbols := len(m.Symbols)
	size := symbols
	for size < min(len(row), m.words()) {
		size *= symbols
	}
	if err := modelfile.CheckProbabilities(field, row, size); err != nil {
		return err
	}
	for at := 0; at < size; at += symbols {
		name := field
		if size > symbols {
			name = fmt.Sprintf("%s[%d to %d]", field, at, at+symbols-1)
		}
		if err := modelfile.CheckSum(name, hsmm.Sum(row[at:at+symbols])); err != nil {
			return err
		}
	}
	return nil
}
