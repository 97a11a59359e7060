package euk

import (
	"context"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/learn"
	"github.com/annotate/annotate/gene/internal/euk/network"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// refinedBases bounds the DNA that the network and the evidence learn from. More would only cost memory.
const refinedBases = 40 << 20

// Train fits a model to a genome, or to its known genes.
func Train(ctx context.Context, job grammar.Training, extras Extras) (*Model, grammar.Outcome, error) {
	r, err := learn.Train(ctx, job, extras.Evidence.Lures())
	if err != nil {
		return nil, r.Outcome, err
	}
	m := &Model{Model: *r.Model, Repeats: r.Repeats}
	if !extras.NoNetwork || extras.Evidence != nil {
		err = m.refine(ctx, job, slices.Clone(grammar.FirstPieces(r.Pieces, refinedBases)), extras)
	}
	return m, r.Outcome, err
}

// refine learns what the evidence is worth, and tunes the network to the genes that both then agree on.
func (m *Model) refine(ctx context.Context, job grammar.Training, pieces []dna.Seq, extras Extras) error {
	tracks := extras.Evidence[:min(len(extras.Evidence), len(pieces))]
	l, err := parse.NewLattice(ctx, &m.Model, pieces, tracks.Lures(), job.Options)
	if err != nil {
		return err
	}
	weigh := func() (err error) {
		if tracks == nil {
			return nil
		}
		if m.Worth, err = tracks.Learn(ctx, l, job.Options.Threads); err != nil {
			return err
		}
		if m.Worth.Hints = extras.Hints; extras.NoNetwork {
			return nil // only tuning reads the lattice again
		}
		return tracks.Apply(ctx, l, m.Worth, job.Options.Threads)
	}
	if extras.NoNetwork {
		return weigh()
	}
	n, err := network.Shipped().Network("the shipped network")
	if err == nil {
		err = n.Tune(ctx, l, job.Known, weigh, job.Options)
	}
	if err == nil {
		m.Network = n.Weights()
	}
	return err
}
