package euk

import (
	"cmp"
	"context"
	"fmt"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/train"
)

var (
	// The first rounds move far whatever they are given, so they take firstBases. After that the
	// sample doubles each round, and fresh DNA stops the model from confirming its own mistakes.
	firstBases  = tuneInt("EARLY", 2) << 20
	firstRounds = tuneInt("EARLYR", 4)
	// ampleGenes is the number of trusted genes under which the sample doubles at once.
	ampleGenes = tuneInt("AMPLE", 200)

	// By round 8 the sample has reached 32 Mb, which is all of it.
	schedule = train.Schedule{MinRounds: tuneInt("MINR", 8), MaxRounds: tuneInt("MAXR", 14), Tolerance: 0.1}
	// knownSchedule is for known genes, where only the branch points are hidden.
	knownSchedule = train.Schedule{MinRounds: 6, MaxRounds: 6}
)

// Training needs this much DNA, and must find this many trusted genes in it.
const (
	fewestBases = 100_000
	fewestGenes = 20
)

// Train fits a model to a genome, or to its known genes.
func Train(ctx context.Context, job grammar.Training) (*Model, grammar.Outcome, error) {
	code, err := dna.NewCode(cmp.Or(job.Code, 1))
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	zones, deviation := survey(job.Pieces)
	prior := startingModel(code, zones)
	l := &learner{job: job, prior: prior, model: prior, whole: startingZone(code, dna.GC(job.Pieces)), bases: firstBases}
	for _, piece := range job.Pieces {
		l.zones = append(l.zones, mapZones(piece, prior.Zones))
	}
	if tune("V", 0) > 0 {
		fmt.Println(zones, deviation)
	}
	if job.Known != nil {
		history, err := train.Run(ctx, l, knownSchedule, nil)
		return l.model, grammar.Outcome{History: history}, err
	}
	if grammar.Bases(job.Pieces) < fewestBases {
		return prior, grammar.Outcome{Warnings: []string{tooLittleDNA}}, nil
	}
	var repeats float64
	if l.job.Pieces, repeats, err = maskRepeats(ctx, job.Pieces, job.Options.Threads); err != nil {
		return nil, grammar.Outcome{}, err
	}
	history, err := train.Run(ctx, l, schedule, job.Progress)
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	if l.genes < fewestGenes {
		return prior, grammar.Outcome{History: history, Warnings: []string{tooFewGenes}}, nil
	}
	warnings, err := l.examine(ctx, repeats, deviation)
	return l.model, grammar.Outcome{History: history, Warnings: warnings}, err
}

// learner trains a Model on pieces of a genome.
type learner struct {
	job          grammar.Training
	prior, model *Model
	whole        Zone      // the prior for the genome as one zone
	zones        []zoneMap // of each piece
	bases        int       // to decode in the next round
	genes        int       // that the model was learned from
}

func (l *learner) Decode(ctx context.Context) (grammar.Parse, error) {
	if l.job.Known != nil {
		return grammar.Parse{Genes: l.job.Known}, nil
	}
	return l.model.decode(ctx, grammar.FirstPieces(l.job.Pieces, l.bases), l.job.Options)
}

func (l *learner) Compare(before, now grammar.Parse) train.Round { return grammar.Compare(before, now) }

func (l *learner) Reestimate(_ context.Context, now grammar.Parse, round int) error {
	c := emptyCounts(l.model, l.job.Known != nil)
	for i, genes := range now.Genes {
		c.addSequence(l.job.Pieces[i], l.zones[i], genes)
	}
	l.model, l.genes = c.estimate(l.prior, &l.whole, min(stage(round-1), fullStage)), c.genes
	if round >= firstRounds || c.genes < ampleGenes {
		l.bases = min(2*l.bases, grammar.Bases(l.job.Pieces))
	}
	return nil
}
