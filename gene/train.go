package gene

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/prok"
)

// Train fits a model to a sample: by Viterbi training on the DNA alone, or to the known genes of a
// sample from [NewSampleWithGenes]. Read the model's warnings: self-training can fail.
func Train(ctx context.Context, sample *Sample, options Options) (*Model, error) {
	if err := options.check(sample); err != nil {
		return nil, err
	}
	plan, err := sample.plan(ctx, options)
	if err != nil {
		return nil, err
	}
	job := grammar.Training{Pieces: basesOf(plan.pieces), Code: plan.code, Options: options.decoding(), Progress: options.Progress}
	note := ""
	if sample.known != nil {
		if note, err = sample.known.addTo(&job, plan); err != nil {
			return nil, err
		}
	} else if plan.domain == Prokaryote {
		job.Pieces = grammar.FirstPieces(job.Pieces, compactBases)
	}
	m := &Model{organelles: plan.organelles}
	switch {
	case options.Meta:
		m.kind = metagenomeKind
		m.finder, m.outcome, err = prok.TrainMeta(ctx, job)
	case plan.domain == Prokaryote:
		m.kind = prokaryoteKind
		m.finder, m.outcome, err = prok.Train(ctx, job)
	default:
		m.kind = eukaryoteKind
		var extras euk.Extras
		if extras, err = options.extras(ctx, job.Pieces, plan.place); err == nil {
			m.finder, m.outcome, err = euk.Train(ctx, job, extras)
		}
	}
	if err != nil {
		return nil, err
	}
	if history := m.outcome.History; len(history.Rounds) > 0 && !history.Converged && len(m.outcome.Warnings) == 0 {
		m.outcome.Warnings = append(m.outcome.Warnings, fmt.Sprintf("Training did not converge: %.0f%% of the genes still changed in round %d, the last. "+
			"Genes of low confidence are the less certain for it.", 100*history.Rounds[len(history.Rounds)-1].Changed, len(history.Rounds)))
	}
	if note != "" {
		m.outcome.Warnings = append(m.outcome.Warnings, note)
	}
	m.outcome.Warnings = append(m.outcome.Warnings, plan.warnings...)
	return m, nil
}

func (o Options) check(sample *Sample) error {
	switch {
	case o.Domain != "" && o.Domain != Prokaryote && o.Domain != Eukaryote:
		return fmt.Errorf("the domain %q is neither %s nor %s", o.Domain, Prokaryote, Eukaryote)
	case o.Meta && o.Domain == Eukaryote:
		return errors.New("a metagenome is read with the prokaryote grammar, so its domain cannot be eukaryote")
	case o.Meta && sample.known != nil:
		return errors.New("a metagenome cannot be trained on known genes")
	case o.Code != 0:
		return CheckCode(o.Code)
	}
	return nil
}

// addTo gives a job the usable known genes, and returns a sentence about the others, if any.
func (k *knownGenes) addTo(job *grammar.Training, plan *plan) (note string, err error) {
	if job.Code == 0 {
		job.Code = 1
		if plan.domain == Prokaryote {
			job.Code = prokaryoteCode(plan.pieces)
		}
	}
	code, err := dna.NewCode(job.Code)
	if err == nil {
		job.Known, note, err = k.usable(plan.pieces, code, plan.domain)
	}
	if err == nil && plan.domain == Eukaryote { // its counts come from the known genes alone, and those pieces are first
		if end := slices.IndexFunc(plan.pieces, func(p piece) bool { return len(p.genes) == 0 }); end >= 0 {
			job.Pieces, job.Known = job.Pieces[:end], job.Known[:end]
		}
	}
	return note, err
}
