// Package hsmmcase reads and samples cases: an HSMM together with one sequence of symbols, in the
// JSON form of the tensor-viterbi benchmarks. docs/decoder.md describes it.
package hsmmcase

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/model"
)

const (
	maxSymbols = 1 << 16
	// MaxSteps is the most observations in a case. They then take 2 GB.
	MaxSteps = 1 << 30
	// maxProbabilities, in all tables together, is twice what the decoder takes for durations alone.
	maxProbabilities = 1 << 25
	// maxPromisedSteps is the most room that is made on the word of n_steps.
	maxPromisedSteps = 1 << 24
)

// Case is a model and the symbols to decode with it.
type Case struct {
	Model   *decode.HSMM
	Names   []string // of the states
	Symbols []uint16 // counted from 0
}

// file is a case as it is written. A size that the file leaves out is zero.
type file struct {
	steps, longest, bins int
	start                []float64
	transitions          [][]float64
	states               []state
	symbols              []uint16
	probabilities        int // read so far
}

type state struct {
	name                 string
	durations, emissions []float64
}

// ReadFile reads a case, compressed or not, from a file or from standard input for "-".
func ReadFile(path string) (*Case, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	return read(text, text.Name())
}

func read(source io.Reader, name string) (*Case, error) {
	s, f := newScanner(source), &file{}
	s.object("the case", map[string]func(){
		"n_steps":   func() { f.steps = s.integer("n_steps", MaxSteps) },
		"M":         func() { f.longest = s.integer("M", decode.MaxDuration(1)) },
		"n_bins":    func() { f.bins = s.integer("n_bins", maxSymbols) },
		"pi":        func() { f.start = f.readRow(s, "pi", decode.MaxStates) },
		"trans_mat": func() { f.readTransitions(s) },
		"states":    func() { f.readStates(s) },
		"obs_seq":   func() { f.readSymbols(s) },
	})
	if s.peek(); len(s.rest) > 0 {
		s.expected("after the case", "the end of the file")
	}
	if s.err != nil {
		return nil, &input.Error{Name: name, Line: s.line, Err: s.err}
	}
	if err := f.check(); err != nil {
		return nil, &input.Error{Name: name, Err: err}
	}
	return f.toCase(), nil
}

func (f *file) readRow(s *scanner, field string, most int) []float64 {
	var row []float64
	s.array(field, func() {
		row = append(row, s.number(field))
		if f.probabilities++; f.probabilities > maxProbabilities {
			s.fail("%s: the model has more than the limit of %d probabilities", field, maxProbabilities)
		}
		if len(row) > most {
			s.fail("%s: has more than the limit of %d entries", field, most)
		}
	})
	return row
}

func (f *file) readTransitions(s *scanner) {
	s.array("trans_mat", func() {
		if len(f.transitions) == decode.MaxStates {
			s.fail("trans_mat: has more than the limit of %d rows", decode.MaxStates)
		}
		f.transitions = append(f.transitions, f.readRow(s, modelfile.Index("trans_mat", len(f.transitions)), decode.MaxStates))
	})
}

func (f *file) readStates(s *scanner) {
	s.array("states", func() {
		if len(f.states) == decode.MaxStates {
			s.fail("states: has more than the limit of %d", decode.MaxStates)
		}
		field, next := modelfile.Index("states", len(f.states)), state{}
		s.object(field, map[string]func(){
			"name":           func() { next.name = s.text(field + ".name") },
			"duration_probs": func() { next.durations = f.readRow(s, field+".duration_probs", decode.MaxDuration(1)) },
			"emission_probs": func() { next.emissions = f.readRow(s, field+".emission_probs", maxSymbols) },
		})
		f.states = append(f.states, next)
	})
}

func (f *file) readSymbols(s *scanner) {
	f.symbols = make([]uint16, 0, min(f.steps, maxPromisedSteps))
	s.array("obs_seq", func() {
		f.symbols = s.quickSymbols(f.symbols)
		symbol := s.integer(modelfile.Index("obs_seq", len(f.symbols)), maxSymbols)
		if f.symbols = append(f.symbols, uint16(symbol-1)); len(f.symbols) > MaxSteps {
			s.fail("obs_seq: has more than the limit of %d observations", MaxSteps)
		}
	})
}

func (f *file) check() error {
	switch n := len(f.states); {
	case n == 0:
		return errors.New("states: is missing or empty; is this a case file?")
	case len(f.symbols) == 0:
		return errors.New("obs_seq: is missing or empty")
	case f.steps > 0 && f.steps != len(f.symbols):
		return fmt.Errorf("n_steps: is %d, but obs_seq has %d observations", f.steps, len(f.symbols))
	case len(f.transitions) != n:
		return fmt.Errorf("trans_mat: has %d rows, and needs %d", len(f.transitions), n)
	}
	if f.bins == 0 {
		f.bins = len(f.states[0].emissions)
	}
	if err := modelfile.CheckDistribution("pi", f.start, len(f.states)); err != nil {
		return err
	}
	for j := range f.states {
		if err := f.checkState(j); err != nil {
			return err
		}
		if err := f.checkTransitions(j); err != nil {
			return err
		}
	}
	for t, symbol := range f.symbols {
		if int(symbol) >= f.bins {
			return fmt.Errorf("obs_seq[%d]: %d is out of range; the symbols are 1 to %d", t, int(symbol)+1, f.bins)
		}
	}
	return nil
}

func (f *file) checkState(j int) error {
	field, s := modelfile.Index("states", j), f.states[j]
	switch {
	case s.name == "":
		return fmt.Errorf("%s.name: is missing or empty", field)
	case strings.ContainsFunc(s.name, unicode.IsControl):
		return fmt.Errorf("%s.name: %s has a tab or other control character, which BED cannot hold", field, input.Excerpt(s.name))
	case slices.ContainsFunc(f.states[:j], func(other state) bool { return other.name == s.name }):
		return fmt.Errorf("%s.name: %s is taken by an earlier state", field, input.Excerpt(s.name))
	case f.longest > 0 && len(s.durations) > f.longest:
		return fmt.Errorf("%s.duration_probs: has %d entries, but M is %d", field, len(s.durations), f.longest)
	}
	if err := modelfile.CheckDistribution(field+".duration_probs", s.durations, len(s.durations)); err != nil {
		return err
	}
	return modelfile.CheckDistribution(field+".emission_probs", s.emissions, f.bins)
}

// checkTransitions checks a row, and zeroes its diagonal. It may sum to one with or without that,
// or to zero for a state that nothing follows.
func (f *file) checkTransitions(j int) error {
	field, row := modelfile.Index("trans_mat", j), f.transitions[j]
	if err := modelfile.CheckProbabilities(field, row, len(f.states)); err != nil {
		return err
	}
	diagonal, sum := row[j], 0.0
	row[j] = 0
	for _, p := range row {
		sum += p
	}
	if math.Abs(sum+diagonal-1) < math.Abs(sum-1) {
		sum += diagonal
	}
	if sum == 0 {
		return nil
	}
	return modelfile.CheckSum(field, sum)
}

func (f *file) toCase() *Case {
	c := &Case{Model: &decode.HSMM{Start: f.start, Transitions: f.transitions}, Symbols: f.symbols}
	for _, s := range f.states {
		scores := make([]float64, len(s.emissions))
		for symbol, p := range s.emissions {
			scores[symbol] = model.Log(p)
		}
		c.Names, c.Model.Emissions = append(c.Names, s.name), append(c.Model.Emissions, scores)
		c.Model.Durations = append(c.Model.Durations, model.Duration{Min: 1, Probs: s.durations})
	}
	return c
}
