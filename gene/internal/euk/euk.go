// Package euk is the eukaryote gene model: spliced genes on both strands, self-trained.
package euk

import (
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/learn"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// Model is a eukaryote's gene model.
type Model struct {
	param.Model
}

// Train fits a model to a genome, or to its known genes.
func Train(ctx context.Context, job grammar.Training) (*Model, grammar.Outcome, error) {
	m, outcome, err := learn.Train(ctx, job)
	if err != nil {
		return nil, outcome, err
	}
	return &Model{*m}, outcome, nil
}

// Predict finds and rates the genes of linear sequences.
func (m *Model) Predict(ctx context.Context, sequences []dna.Seq, options decode.Options) (grammar.Parse, error) {
	return parse.Predict(ctx, &m.Model, sequences, options)
}
