package chromatin

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/internal/file/names"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/train"
)

const modelKind = "chromatin"

// The limits of a model.
const (
	MaxStates  = 256
	MaxBinSize = 10_000_000 // bases
)

// Model is a set of chromatin states. They are numbered from 1, from the one with the most marks
// to the one with the fewest, with similar states side by side.
type Model struct {
	p parameters
	// thinnedTo is the bins of the training sample, if that had to be cut. It is not saved.
	thinnedTo int
}

// parameters are what the model file holds.
type parameters struct {
	BinSize   int         `json:"bin_size"`
	Marks     []string    `json:"marks"`
	Emissions [][]float64 `json:"emissions"` // [state][mark]: the probability that the mark is present, or its law's mean
	// A model of signal also has a scale for each mark, a spread beside each mean, and one dispersion for its counts.
	Scales     []scale     `json:"scales,omitempty"`
	Spreads    [][]float64 `json:"spreads,omitempty"`
	Dispersion dispersion  `json:"dispersion,omitzero"`
	hsmm.Chain
	History train.History `json:"training,omitzero"`
}

// States returns the number of states.
func (m *Model) States() int { return len(m.p.Emissions) }

// BinSize returns the size of the bins that the model was trained on, in bases.
func (m *Model) BinSize() int { return m.p.BinSize }

// Save writes the model as JSON.
func (m *Model) Save(w io.Writer) error {
	if m.p.Scales != nil {
		return modelfile.Write(w, modelKind, modelfile.Latest, m.p)
	}
	return modelfile.Write(w, modelKind, modelfile.First, m.p)
}

// Load reads what [Model.Save] wrote. Its error names the field at fault.
func Load(r io.Reader) (*Model, error) {
	p, err := modelfile.Read[parameters](r, modelKind)
	if err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, err
	}
	return &Model{p: p}, nil
}

func (p *parameters) check() error {
	switch states := len(p.Emissions); {
	case p.BinSize < 1 || p.BinSize > MaxBinSize:
		return fmt.Errorf("model.bin_size: is %d, and must be from 1 to %d", p.BinSize, MaxBinSize)
	case len(p.Marks) < 1 || len(p.Marks) > maxMarks:
		return fmt.Errorf("model.marks: has %d entries, and must have from 1 to %d", len(p.Marks), maxMarks)
	case states < 2 || states > MaxStates:
		return fmt.Errorf("model.emissions: has %d states, and must have from 2 to %d", states, MaxStates)
	}
	if err := names.CheckList("mark", p.Marks); err != nil {
		return fmt.Errorf("model.marks: %w", err)
	}
	if p.Scales != nil || p.Spreads != nil || p.Dispersion != (dispersion{}) {
		return cmp.Or(p.checkShapes(), p.Check(len(p.Emissions)))
	}
	for state, row := range p.Emissions {
		if err := modelfile.CheckProbabilities(modelfile.Index("model.emissions", state), row, len(p.Marks)); err != nil {
			return err
		}
	}
	return p.Check(len(p.Emissions))
}

// matchMarks refuses tracks that share no mark with the model, and warns of those that one side lacks.
func (m *Model) matchMarks(t *Tracks) (warnings []string, err error) {
	if err := m.matchKinds(t); err != nil {
		return nil, err
	}
	for _, mark := range m.p.Marks {
		if !slices.Contains(t.marks, mark) {
			warnings = append(warnings, fmt.Sprintf("The input lacks the model's mark %s, which counts as missing.", mark))
		}
	}
	if len(warnings) == len(m.p.Marks) {
		return nil, fmt.Errorf("the model and the input have no mark in common: the model has %q, and the input has %q", m.p.Marks, t.marks)
	}
	for _, mark := range t.marks {
		if !slices.Contains(m.p.Marks, mark) {
			warnings = append(warnings, fmt.Sprintf("The model lacks the input's mark %s, which is ignored.", mark))
		}
	}
	return warnings, nil
}
