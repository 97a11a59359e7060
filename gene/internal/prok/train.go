package prok

import (
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/train"
)

const (
	// leastBases is the least DNA that counts as trained on: about a hundred genes. Less only adjusts the starting model.
	leastBases = 100_000
	// ampleBases is the DNA from which a genome learns everything by itself: the bank adds nothing to it.
	ampleBases = 200_000
	// mostBases bounds what one model is trained on. It holds all of nearly any genome.
	mostBases = 8 << 20
	// The first roughRounds, in which the signals are still being found, read only roughBases.
	roughRounds = 3
	roughBases  = 1 << 20
)

// schedule stops once a round changes no more than one gene in fifty.
var schedule = train.Schedule{MinRounds: roughRounds + 1, MaxRounds: 12, Tolerance: 0.02}

// briefSchedule is for too little DNA, whose few genes hardly move the model: a round for each briefBases, and two at most.
func briefSchedule(bases int) train.Schedule {
	const briefBases = 15_000
	return train.Schedule{MaxRounds: min(2, bases/briefBases)}
}

// Train fits a model to one organism.
func Train(ctx context.Context, job grammar.Training) (*Model, grammar.Outcome, error) {
	contigs := splitAtGaps(grammar.FirstPieces(job.Pieces, mostBases))
	bases := totalBases(contigs)
	var relatives bank
	if bases < ampleBases {
		relatives = shippedBank()
	}
	l, err := newLearner(ctx, contigs, relatives, job)
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	if bases < leastBases {
		_, err := train.Run(ctx, l, briefSchedule(bases), nil)
		return l.model, grammar.Outcome{Warnings: append([]string{tooLittle(bases)}, l.frameshifts()...)}, err
	}
	history, err := train.Run(ctx, l, schedule, job.Progress)
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	warnings, err := l.warnings(ctx)
	return l.model, grammar.Outcome{History: history, Warnings: warnings}, err
}

// newLearner spells contigs, and gives them their starting model.
func newLearner(ctx context.Context, contigs []contig, relatives bank, job grammar.Training) (*learner, error) {
	l := &learner{contigs: contigs, known: knownOn(contigs, job.Known), scanned: make([][frames]frame, len(contigs)), options: job.Options}
	l.reach = len(grammar.FirstPieces(basesOf(contigs), roughBases))
	var err error
	if l.expected, err = expect(ctx, contigs, relatives, job.Options.Threads); err != nil {
		return nil, err
	}
	if l.model, err = l.expected.startingModel(ctx, contigs, job.Code, job.Options); err != nil {
		return nil, err
	}
	return l, spellAll(ctx, contigs, l.model.code(), job.Options.Threads)
}

// learner is a model with the contigs that it learns from. It implements [train.Learner].
type learner struct {
	model    *Model
	expected *expectation
	contigs  []contig
	known    [][]grammar.Gene // of each contig, or nil
	scanned  [][frames]frame
	reach    int // how many of the contigs the next round reads
	options  decode.Options

	parse    grammar.Parse // the last
	compiled *compiled     // the model that made it
}

// Decode parses the contigs under the current model. Known genes take the place of what it finds there.
func (l *learner) Decode(ctx context.Context) (grammar.Parse, error) {
	var err error
	if l.compiled, err = l.model.compile(l.options); err != nil {
		return grammar.Parse{}, err
	}
	if _, l.parse, err = l.compiled.parse(ctx, l.contigs[:l.reach], l.scanned, l.options); err != nil {
		return grammar.Parse{}, err
	}
	for i := range min(len(l.known), l.reach) {
		l.parse.Genes[i] = overrule(l.parse.Genes[i], l.known[i])
	}
	return l.parse, nil
}

// Compare describes a round.
func (l *learner) Compare(before, now grammar.Parse) train.Round { return grammar.Compare(before, now) }

// Reestimate fits the model to a parse.
func (l *learner) Reestimate(ctx context.Context, now grammar.Parse, round int) error {
	seen, err := l.compiled.count(ctx, l.contigs, now.Genes, l.options.Threads)
	if err != nil {
		return err
	}
	l.model = l.expected.prior(l.compiled.code, seen).fit(seen, l.model)
	if round == roughRounds {
		l.reach = len(l.contigs)
	}
	return nil
}
