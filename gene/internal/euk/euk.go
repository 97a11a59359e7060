// Package euk is the eukaryote gene model: spliced genes on both strands, self-trained. Its parts follow the data:
// repeat masks the DNA, param holds the probabilities, parse finds genes under them, learn makes the next
// ones from those genes, and network and hints score the doubtful sites again.
package euk

import (
	"cmp"
	"fmt"

	"github.com/annotate/annotate/gene/internal/euk/hints"
	"github.com/annotate/annotate/gene/internal/euk/network"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/repeat"
)

// Model is a eukaryote's gene model.
type Model struct {
	param.Model
	Repeats repeat.Library `json:"repeats,omitempty"`
	// Network is the whole network, as tuned, so that a saved model outlives the weights that ship.
	Network network.Weights `json:"network,omitempty"`
	// Worth is what the evidence that it was trained with is worth.
	Worth *hints.Worth `json:"evidence,omitempty"`
}

// Extras say what is used beside the DNA and the plain model.
type Extras struct {
	NoNetwork bool
	// Evidence is nil, or has a track for each sequence.
	Evidence hints.Tracks
	// Hints is the size of the whole evidence. It tells whether a model was trained with the same.
	Hints    [2]int
	Isoforms bool
}

// Check refuses values that are no model, naming the field, from field down.
func (m *Model) Check(field string) error {
	if m == nil {
		return fmt.Errorf("%s: must not be null", field)
	}
	err := cmp.Or(m.Model.Check(field), m.Repeats.Check(field+".repeats"))
	if err == nil && m.Network != nil {
		_, err = m.Network.Network(field + ".network")
	}
	if err == nil && m.Worth != nil {
		err = m.Worth.Check(field + ".evidence")
	}
	return err
}

// Kind says what kind of genome the model was trained on.
func (m *Model) Kind() string {
	switch {
	case m.Sparse:
		return "sparse"
	case m.SingleExon > 0.9:
		return "compact, with next to no introns"
	}
	return "compact"
}
