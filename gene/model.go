package gene

import (
	"fmt"
	"io"
	"slices"

	"github.com/annotate/annotate/gene/internal/euk"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/prok"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/model"
	"github.com/annotate/annotate/train"
)

// The kinds of model file that hold gene models.
const (
	prokaryoteKind = "prokaryote"
	eukaryoteKind  = "eukaryote"
	metagenomeKind = "metagenome"
)

// Model is a trained gene model. It is safe for concurrent use.
type Model struct {
	kind    string
	finder  grammar.Finder
	outcome grammar.Outcome
	// organelles says that a record whose header names an organelle is left to a model of its own.
	organelles bool
}

// savedModel is the body of a model file.
type savedModel[Finder grammar.Finder] struct {
	Training   grammar.Outcome `json:"training"`
	Parameters Finder          `json:"parameters"`
	Organelles bool            `json:"organelles_apart,omitempty"`
}

// Domain returns the grammar that the model uses.
func (m *Model) Domain() Domain {
	if m.kind == eukaryoteKind {
		return Eukaryote
	}
	return Prokaryote
}

// Kind says in a few words what kind of eukaryote training found, for display. It is empty for other models.
func (m *Model) Kind() string {
	if eukaryote, ok := m.finder.(*euk.Model); ok {
		return eukaryote.Kind()
	}
	return ""
}

// Meta reports whether the model is for a mixture of organisms.
func (m *Model) Meta() bool { return m.kind == metagenomeKind }

// Code returns the NCBI genetic code; for a mixture, the commonest. Each gene carries its own.
func (m *Model) Code() int { return m.finder.GeneticCode() }

// History returns the rounds that trained the model.
func (m *Model) History() train.History { return m.outcome.History }

// Warnings returns what the user should know before trusting the model, as whole sentences.
func (m *Model) Warnings() []string { return slices.Clone(m.outcome.Warnings) }

// Motif is a learned signal.
type Motif struct {
	Name string
	// First is the position of Columns[0], where the site itself starts at 0.
	First int
	// Columns holds the probabilities of A, C, G and T at each position.
	Columns [][4]float64
}

// Lengths is a learned length law, in bases.
type Lengths struct {
	Name string
	Law  model.Duration
}

// Describe returns the model's signals and length laws, for display. Their names may change.
func (m *Model) Describe() (motifs []Motif, lengths []Lengths) {
	signals, laws := m.finder.Describe()
	for _, signal := range signals {
		motifs = append(motifs, Motif(signal))
	}
	for _, law := range laws {
		lengths = append(lengths, Lengths(law))
	}
	return motifs, lengths
}

// Save writes the model as a model file.
func (m *Model) Save(w io.Writer) error {
	return modelfile.Write(w, m.kind, modelfile.Latest, savedModel[grammar.Finder]{m.outcome, m.finder, m.organelles})
}

// Load reads a model file that Save wrote, in this release or an earlier one.
func Load(r io.Reader) (*Model, error) {
	file, err := modelfile.Open(r)
	if err != nil {
		return nil, err
	}
	switch file.Kind {
	case prokaryoteKind:
		return load[*prok.Model](file)
	case eukaryoteKind:
		return load[*euk.Model](file)
	case metagenomeKind:
		return load[*prok.Mixture](file)
	}
	return nil, fmt.Errorf("kind: is %q, and a gene model is %q, %q or %q", file.Kind, prokaryoteKind, eukaryoteKind, metagenomeKind)
}

func load[Finder grammar.Finder](file *modelfile.File) (*Model, error) {
	saved, err := modelfile.Decode[savedModel[Finder]](file, file.Kind)
	if err == nil {
		err = saved.Parameters.Check("model.parameters")
	}
	if err != nil {
		return nil, err
	}
	return &Model{file.Kind, saved.Parameters, saved.Training, saved.Organelles}, nil
}
