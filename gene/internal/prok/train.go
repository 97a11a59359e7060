package prok

import (
	"context"
	"errors"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/train"
)

const (
	// leastBases is the least DNA that is trained on: about a hundred genes.
	leastBases = 100_000
	// probeBases is how much DNA the genetic code and the starting model are drawn from.
	probeBases = 400_000
	// mostBases bounds what one model is trained on. It holds all of nearly any genome.
	mostBases = 8 << 20

	tolerance = 0.01
	maxRounds = 10.0
)

// Train fits a model to one organism.
func Train(ctx context.Context, job grammar.Training) (*Model, grammar.Outcome, error) {
	pieces := grammar.FirstPieces(job.Pieces, mostBases)
	l, err := newLearner(ctx, splitAtGaps(pieces), job.Code, job.Options)
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	var outcome grammar.Outcome
	if totalBases(basesOf(l.contigs)) < leastBases {
		outcome.Warnings = []string{"There is too little DNA to train on, so the starting model is used."}
		return l.model, outcome, nil
	}
	outcome.History, err = train.Run(ctx, l, train.Schedule{MinRounds: 3, MaxRounds: int(maxRounds), Tolerance: tolerance}, job.Progress)
	return l.model, outcome, err
}

// learner is a model with the contigs that it learns from. It implements [train.Learner].
type learner struct {
	model    *Model
	compiled *compiled // the model that made the last parse
	code     *dna.Code
	gc       float64
	contigs  []contig
	scanned  [][frames]frame
	options  decode.Options
}

// newLearner returns a learner with the starting model: a guess from the GC content, with the codon
// usage of the long genes that this guess finds. If code is 0, it is chosen too.
func newLearner(ctx context.Context, contigs []contig, code int, options decode.Options) (*learner, error) {
	l := &learner{contigs: contigs, scanned: make([][frames]frame, len(contigs)), options: options}
	probe := clipped(contigs, probeBases)
	l.gc = dna.GC(basesOf(clipped(contigs, 4*probeBases)))
	guess, parse, err := guessGenes(ctx, probe, code, l.gc, options)
	if err != nil {
		return nil, err
	}
	seen, err := guess.count(ctx, probe, parse.Genes, options.Threads)
	if err != nil {
		return nil, err
	}
	l.code = guess.code
	l.model = fit(&counts{wordCounts: seen.wordCounts}, l.code, l.gc, nil)
	return l, spellAll(ctx, contigs, l.code, options.Threads)
}

// clipped returns a copy of the first contigs, cut to the given number of bases and not yet spelt.
func clipped(contigs []contig, bases int) []contig {
	var first []contig
	for _, c := range contigs {
		if bases < minPartialGene {
			break
		}
		first = append(first, contig{bases: c.bases[:min(bases, len(c.bases))]})
		bases -= len(c.bases)
	}
	return first
}

// guessGenes parses contigs with the model that their GC content suggests, and spells them.
// If number is 0 it tries codes 11 and 4, and keeps the one that explains them better.
func guessGenes(ctx context.Context, contigs []contig, number int, gc float64, options decode.Options) (*compiled, grammar.Parse, error) {
	if number == 0 {
		rare, rareParse, err := guessGenes(ctx, clipped(contigs, probeBases), 4, gc, options)
		if err != nil {
			return nil, grammar.Parse{}, err
		}
		usual, usualParse, err := guessGenes(ctx, contigs, 11, gc, options)
		if err != nil || rareParse.Score < usualParse.Score+max(20, 0.05*usualParse.Score) {
			return usual, usualParse, err
		}
		return rare, rareParse, spellAll(ctx, contigs, rare.code, options.Threads)
	}
	code, err := dna.NewCode(number)
	if err != nil {
		return nil, grammar.Parse{}, err
	}
	guess, err := fit(&counts{}, code, gc, nil).compile(options)
	if err == nil {
		err = spellAll(ctx, contigs, code, options.Threads)
	}
	if err != nil {
		return nil, grammar.Parse{}, err
	}
	_, parse, err := guess.parse(ctx, contigs, nil, options)
	return guess, parse, err
}

// fit estimates a model. Its signals are sought from those of before, or if that is nil are the textbook ones.
func fit(seen *counts, code *dna.Code, gc float64, before *Model) *Model {
	const stopPseudoCounts = 30
	m := &Model{
		Code:       code.Number,
		Background: fitBackground(seen.background[:], gc),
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
	if before == nil {
		m.Starts = fitStarts(&startCounts{}, code, &chance, &m.Coding.Usage)
	} else {
		m.Starts = before.Starts.refit(seen.starts, code, &chance, &m.Coding.Usage)
	}
	return m
}

// Decode parses the contigs under the current model.
func (l *learner) Decode(ctx context.Context) (parse grammar.Parse, err error) {
	if l.compiled, err = l.model.compile(l.options); err == nil {
		_, parse, err = l.compiled.parse(ctx, l.contigs, l.scanned, l.options)
	}
	return parse, err
}

// Compare describes a round.
func (l *learner) Compare(before, now grammar.Parse) train.Round { return grammar.Compare(before, now) }

// Reestimate fits the model to a parse.
func (l *learner) Reestimate(ctx context.Context, now grammar.Parse, _ int) error {
	seen, err := l.compiled.count(ctx, l.contigs, now.Genes, l.options.Threads)
	if err == nil {
		l.model = fit(seen, l.code, l.gc, l.model)
	}
	return err
}

type Mixture struct{ grammar.Finder }

func TrainMeta(context.Context, grammar.Training) (*Mixture, grammar.Outcome, error) {
	return nil, grammar.Outcome{}, errors.New("the metagenome model is not written yet")
}
