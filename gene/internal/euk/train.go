package euk

import (
	"cmp"
	"context"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/train"
)

var schedule = train.Schedule{MinRounds: tuneInt("MINR", 7), MaxRounds: tuneInt("MAXR", 7), Tolerance: 0.05}

// learner trains a Model on pieces of a genome.
type learner struct {
	job          grammar.Training
	prior, model *Model
	round        int
}

// Train fits a model to a genome, or to its known genes.
func Train(ctx context.Context, job grammar.Training) (*Model, grammar.Outcome, error) {
	code, err := dna.NewCode(cmp.Or(job.Code, 1))
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	prior := startingModel(code, dna.GC(job.Pieces))
	if o := tuneInt("BG0", 0); o > 0 {
		c := emptyCounts(nil)
		for _, piece := range grammar.FirstPieces(job.Pieces, 2<<20) {
			c.addSpacerContent(piece, 0, len(piece))
		}
		prior.Intergenic = fitSite(lowerOrder(bothStrands(c.intergenic[0]), o), prior.Intergenic)
		prior.Intron = prior.Intergenic
	}
	if tune("REP", 1) > 0 {
		var share float64
		if job.Pieces, share, err = maskRepeats(ctx, job.Pieces, job.Options.Threads); err != nil {
			return nil, grammar.Outcome{}, err
		}
		if tune("V", 0) > 0 {
			println("repeats", share)
		}
	}
	l := &learner{job: job, prior: prior, model: prior}
	if job.Known != nil {
		for range 6 {
			l.learn(job.Known, fullStage)
		}
		return l.model, grammar.Outcome{}, nil
	}
	history, err := train.Run(ctx, l, schedule, job.Progress)
	return l.model, grammar.Outcome{History: history}, err
}

func (l *learner) Decode(ctx context.Context) (grammar.Parse, error) {
	l.round++
	pieces := l.job.Pieces
	pieces = grammar.FirstPieces(pieces, tuneInt("EARLY", 2)<<20<<max(0, l.round-tuneInt("EARLYR", 3)))
	p, err := newParser(l.model, pieces, l.job.Options.Backend)
	if err != nil {
		return grammar.Parse{}, err
	}
	return grammar.Decode(ctx, p, pieces, l.job.Options)
}

func (l *learner) Compare(before, now grammar.Parse) train.Round { return grammar.Compare(before, now) }

func (l *learner) Reestimate(_ context.Context, now grammar.Parse, round int) error {
	l.learn(now.Genes, stage(min(round-1, int(fullStage))))
	return nil
}

func (l *learner) learn(genes [][]grammar.Gene, free stage) {
	c := emptyCounts(newAcceptorOdds(l.model))
	if l.job.Known != nil {
		c.trusted, c.credible = 0, 0
	}
	for i := range genes {
		c.addSequence(l.job.Pieces[i], genes[i])
	}
	l.model = c.estimate(l.prior, free)
}

func (m *Model) Check(string) error                             { return nil }
func (m *Model) Describe() ([]grammar.Motif, []grammar.Lengths) { return nil, nil }
