package chromatin

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/internal/hsmm"
)

func (p *parameters) shape(state, mark int) shape {
	return shape{p.Emissions[state][mark], p.Spreads[state][mark]}
}

func (p *parameters) setShape(state, mark int, s shape) {
	p.Emissions[state][mark], p.Spreads[state][mark] = s.mean, s.spread
}

func (p *parameters) checkShapes() error {
	if len(p.Scales) != len(p.Marks) {
		return fmt.Errorf("model.scales: has %d entries, and needs one for each of the %d marks", len(p.Scales), len(p.Marks))
	}
	if err := hsmm.CheckRows("model.spreads", p.Spreads, len(p.Emissions)); err != nil {
		return err
	}
	for mark, sc := range p.Scales {
		field := modelfile.Index("model.scales", mark)
		if laws[sc.Kind] == nil {
			return fmt.Errorf("%s.kind: is %q, and must be %s, %s or %s", field, sc.Kind, Counts, Continuous, Presence)
		}
		if err := checkRange(field+".level", sc.Level, minLevel, maxLevel); err != nil {
			return err
		}
	}
	if err := cmp.Or(checkRange("model.dispersion.total", p.Dispersion.Total, 0, maxLevel), checkRange("model.dispersion.shares", p.Dispersion.Shares, 0, maxLevel)); err != nil {
		return err
	}
	for state := range p.Emissions {
		means, spreads := modelfile.Index("model.emissions", state), modelfile.Index("model.spreads", state)
		if len(p.Emissions[state]) != len(p.Marks) || len(p.Spreads[state]) != len(p.Marks) {
			return fmt.Errorf("%s and %s: each needs an entry for each of the %d marks", means, spreads, len(p.Marks))
		}
		for mark, sc := range p.Scales {
			if err := laws[sc.Kind].check(p.shape(state, mark), modelfile.Index(means, mark), modelfile.Index(spreads, mark)); err != nil {
				return err
			}
		}
	}
	return nil
}

// matchKinds refuses tracks whose marks are not of the kinds that the model was trained on.
func (m *Model) matchKinds(t *Tracks) error {
	switch {
	case m.p.Scales == nil && t.scales != nil:
		return errors.New("the model was trained on binarized input, and this is reads or signal; binarize it first")
	case m.p.Scales != nil && t.scales == nil:
		return errors.New("the model was trained on reads or signal, and this input is binarized; give the cell-mark table in its place")
	}
	for mark, sc := range m.p.Scales {
		if given := slices.Index(t.marks, m.p.Marks[mark]); given >= 0 && t.scales[given].Kind != sc.Kind {
			return fmt.Errorf("the model has %s as %s, and the input has it as %s", m.p.Marks[mark], sc.Kind, t.scales[given].Kind)
		}
	}
	return nil
}

// freePerState counts the parameters of one state's emissions.
func (p *parameters) freePerState() int {
	free := len(p.Marks)
	for _, sc := range p.Scales {
		if sc.Kind == Continuous {
			free++
		}
	}
	return free
}

// means returns each mark's mean in each state, in the input's own unit.
func (p *parameters) means() [][]float64 {
	means := hsmm.CloneMatrix(p.Emissions)
	for state, row := range means {
		for mark, sc := range p.Scales {
			row[mark] = laws[sc.Kind].expected(p.shape(state, mark), sc)
		}
	}
	return means
}

// halfStrength is how many times its level a mark must be to count as half present.
const halfStrength = 4

// strengths puts the means from 0 to 1, so that marks of any kind and depth can be set side by side.
func (p *parameters) strengths() [][]float64 {
	strengths := p.means()
	for _, row := range strengths {
		for mark, sc := range p.Scales {
			if sc.Kind != Presence {
				row[mark] = 1 - halfStrength/(halfStrength+max(row[mark]/sc.Level, 0))
			}
		}
	}
	return strengths
}
