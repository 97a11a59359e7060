package euk

import (
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/hints"
	"github.com/annotate/annotate/gene/internal/euk/network"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// Predict is [Model.Find] with no evidence.
func (m *Model) Predict(ctx context.Context, sequences []dna.Seq, options decode.Options) (grammar.Parse, error) {
	return m.Find(ctx, sequences, Extras{}, options)
}

// Find finds and rates the genes of linear sequences, whose repeats it masks.
func (m *Model) Find(ctx context.Context, sequences []dna.Seq, extras Extras, options decode.Options) (grammar.Parse, error) {
	if m.Weights == nil && extras.Evidence == nil { // a model of format version 1 gives the genes that it gave
		return parse.Exhaustively(ctx, &m.Model, sequences, options)
	}
	l, err := m.Lattice(ctx, sequences, extras.Evidence.Lures(), options)
	if err != nil {
		return grammar.Parse{}, err
	}
	var n *network.Network
	if m.Network != nil && !extras.NoNetwork {
		if n, err = m.Network.Network("network"); err == nil {
			err = n.Score(ctx, l, options)
		}
	}
	worth := m.worthOf(extras)
	if err == nil && extras.Evidence != nil {
		err = extras.Evidence.Apply(ctx, l, worth, options.Threads)
	}
	if err != nil {
		return grammar.Parse{}, err
	}
	found, err := l.Parse(ctx, options)
	if err != nil {
		return found, err
	}
	for i, track := range extras.Evidence {
		for k := range found.Genes[i] {
			track.CountSupport(&found.Genes[i][k].Gene)
		}
	}
	found.KeepSure(m.Weighting().LeastSure)
	if worth != nil && worth.Deep && !m.Sparse {
		hints.DropTransposons(l, found)
	}
	if extras.Isoforms && extras.Evidence != nil {
		err = extras.Evidence.AddIsoforms(ctx, l, found, options)
	}
	if n != nil {
		n.Calibrate(found, m.Sparse)
	}
	return found, err
}

// worthOf returns nil without evidence, and for other evidence than the model was trained with, whose depth and noise may differ.
func (m *Model) worthOf(extras Extras) *hints.Worth {
	if extras.Evidence == nil || m.Worth == nil || m.Worth.Hints != extras.Hints {
		return nil
	}
	return m.Worth
}

// Lattice masks the repeats of linear sequences, and lists their likely sites.
func (m *Model) Lattice(ctx context.Context, sequences []dna.Seq, lures []parse.Lures, options decode.Options) (*parse.Lattice, error) {
	if err := m.Repeats.Masker().Mask(ctx, sequences, options.Threads); err != nil {
		return nil, err
	}
	return parse.NewLattice(ctx, &m.Model, sequences, lures, options)
}
