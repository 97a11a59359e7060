package prok

import (
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/train"
)

const (
	// leastBases is the least DNA that is trained on: about a hundred genes.
	leastBases = 100_000
	// mostBases bounds what one model is trained on. It holds all of nearly any genome.
	mostBases = 8 << 20
	// The first roughRounds, in which the signals are still being found, read only roughBases.
	roughRounds = 2
	roughBases  = 1 << 20
)

// schedule stops once a round changes no more than one gene in a hundred.
var schedule = train.Schedule{MinRounds: roughRounds + 2, MaxRounds: 12, Tolerance: 0.01}

// Train fits a model to one organism.
func Train(ctx context.Context, job grammar.Training) (*Model, grammar.Outcome, error) {
	contigs := splitAtGaps(grammar.FirstPieces(job.Pieces, mostBases))
	m, err := startingModel(ctx, contigs, job.Code, job.Options)
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	if bases := totalBases(contigs); bases < leastBases {
		return m, grammar.Outcome{Warnings: []string{tooLittle(bases)}}, nil
	}
	l := &learner{
		model: m, gc: gcOf(contigs), contigs: contigs, known: knownOn(contigs, job.Known),
		scanned: make([][frames]frame, len(contigs)), options: job.Options,
	}
	l.reach = len(grammar.FirstPieces(basesOf(contigs), roughBases))
	if err := spellAll(ctx, contigs, m.code(), job.Options.Threads); err != nil {
		return nil, grammar.Outcome{}, err
	}
	history, err := train.Run(ctx, l, schedule, job.Progress)
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	warnings, err := l.warnings(ctx)
	return l.model, grammar.Outcome{History: history, Warnings: warnings}, err
}

// learner is a model with the contigs that it learns from. It implements [train.Learner].
type learner struct {
	model   *Model
	gc      float64
	contigs []contig
	known   [][]grammar.Gene // of each contig, or nil
	scanned [][frames]frame
	reach   int // how many of the contigs the next round reads
	options decode.Options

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
	l.model = l.model.refit(seen, l.gc)
	if round == roughRounds {
		l.reach = len(l.contigs)
	}
	return nil
}

// refit returns the model of some counts. Its signals are sought from those of m.
func (m *Model) refit(seen *counts, gc float64) *Model {
	next := fitUnsignalled(seen, m.code(), gc)
	chance := tripletChances(next.Background)
	next.Starts = m.Starts.refit(seen.starts, m.code(), &chance, &next.Coding.Usage)
	return next
}

// fitUnsignalled returns the model of some counts, but with the textbook's starts.
// Without counts, it gives the guess for a genome of that GC content.
func fitUnsignalled(seen *counts, code *dna.Code, gc float64) *Model {
	const stopPseudoCounts = 30
	m := &Model{
		Code:       code.Number,
		Background: seen.background.fit(gc),
		Coding:     fitCoding(&seen.coding, code, gc),
		Layout:     fitLayout(&seen.layout),
	}
	chance := tripletChances(m.Background)
	for codon, acid := range code.AminoAcid {
		if acid == dna.Stop {
			m.Stops[codon] = chance[codon]
		}
	}
	m.Stops = codonTable(estimate(seen.stops[:], normalised(m.Stops[:]), stopPseudoCounts))
	m.Starts = fitStarts(&startCounts{}, code, &chance, &m.Coding.Usage)
	return m
}
