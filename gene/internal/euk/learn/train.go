package learn

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/euk/repeat"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/train"
)

const (
	// The first rounds move far whatever they are given, so they take firstBases. After that the
	// sample doubles each round, and fresh DNA stops the model from confirming its own mistakes.
	firstBases  = 2 << 20
	firstRounds = 4
	// ampleGenes are enough to learn from. With fewer, the sample doubles at once.
	ampleGenes = 200
	// Training needs this much DNA, and must find this many trusted genes in it.
	fewestBases = 100_000
	fewestGenes = 20
)

var (
	// By round 8 the sample has reached 32 Mb, which is all of it. One gene in twenty flips between
	// near ties whenever the counts change at all, so a lower tolerance would buy nothing.
	schedule = train.Schedule{MinRounds: 8, MaxRounds: 14, Tolerance: 0.1}
	// With known genes, only the branch points and the genes that the list lacks are hidden.
	knownSchedule = train.Schedule{MinRounds: 5, MaxRounds: 8, Tolerance: 0.1}
)

// Train fits a model to a genome, or to its known genes.
func Train(ctx context.Context, job grammar.Training) (*param.Model, grammar.Outcome, error) {
	code, err := dna.NewCode(cmp.Or(job.Code, 1))
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	prior := param.StartingModel(code, param.Survey(job.Pieces))
	l := &learner{job: job, prior: prior, model: prior, whole: param.StartingZone(code, dna.GC(job.Pieces)), bases: firstBases}
	for _, piece := range job.Pieces {
		l.zones = append(l.zones, param.MapZones(piece, prior.Zones))
	}
	if job.Known != nil {
		l.repeatWeight = repeat.Weight(job.Pieces)
		history, err := train.Run(ctx, l, knownSchedule, job.Progress)
		outcome := grammar.Outcome{History: history}
		if l.genes < ampleGenes {
			outcome.Warnings = []string{fmt.Sprintf(fewKnownGenes, l.genes, ampleGenes)}
		}
		return l.model, outcome, err
	}
	if sequencedBases(job.Pieces) < fewestBases {
		return prior, grammar.Outcome{Warnings: []string{tooLittleDNA}}, nil
	}
	var repeats float64
	if l.job.Pieces, repeats, err = repeat.Mask(ctx, job.Pieces, job.Options.Threads); err != nil {
		return nil, grammar.Outcome{}, err
	}
	l.repeatWeight = repeat.Weight(l.job.Pieces)
	history, err := train.Run(ctx, l, schedule, job.Progress)
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	if l.genes < fewestGenes {
		return prior, grammar.Outcome{History: history, Warnings: []string{tooFewGenes}}, nil
	}
	warnings, err := l.examine(ctx, repeats)
	return l.model, grammar.Outcome{History: history, Warnings: warnings}, err
}

func sequencedBases(pieces []dna.Seq) (bases int) {
	for _, piece := range pieces {
		bases += len(piece) - bytes.Count(piece, []byte{dna.N})
	}
	return bases
}

// learner trains a Model on pieces of a genome.
type learner struct {
	job          grammar.Training
	prior, model *param.Model
	whole        param.Zone      // the prior for the genome as one zone
	zones        []param.ZoneMap // of each piece
	bases        int             // to decode in the next round
	repeatWeight float64         // of a masked base in the counts
	genes        int             // that the model was learned from
}

func (l *learner) Decode(ctx context.Context) (grammar.Parse, error) {
	return parse.Decode(ctx, l.model, grammar.FirstPieces(l.job.Pieces, l.bases), l.job.Options)
}

func (l *learner) Compare(before, now grammar.Parse) train.Round { return grammar.Compare(before, now) }

func (l *learner) Reestimate(_ context.Context, now grammar.Parse, round int) error {
	c := emptyCounts(l.model, l.job.Known != nil, l.repeatWeight)
	free := min(stage(round-1), fullStage)
	if l.job.Known != nil {
		free = fullStage
		for i, genes := range l.job.Known {
			c.addGenes(l.job.Pieces[i], l.zones[i], genes)
		}
	}
	for i, genes := range now.Genes {
		if l.job.Known == nil {
			c.addGenes(l.job.Pieces[i], l.zones[i], genes)
		} else {
			genes = withUnlisted(l.job.Known[i], genes)
		}
		c.addSpacers(l.job.Pieces[i], l.zones[i], genes)
	}
	l.model, l.genes = c.estimate(l.prior, &l.whole, free), c.genes
	if round >= firstRounds || c.genes < ampleGenes || l.job.Known != nil {
		l.bases = min(2*l.bases, grammar.Bases(l.job.Pieces))
	}
	return nil
}

// withUnlisted adds to the known genes the long predicted ones. A list of known genes is seldom complete,
// and the others must not be learned as spacer.
func withUnlisted(known, predicted []grammar.Gene) []grammar.Gene {
	genes := slices.Clone(known)
	for _, g := range predicted {
		if g.Length() >= trustedGene {
			genes = append(genes, g)
		}
	}
	slices.SortStableFunc(genes, func(a, b grammar.Gene) int { return cmp.Compare(a.Start(), b.Start()) })
	return genes
}
