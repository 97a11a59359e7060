package prok

import (
	"cmp"
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// probeBases is how much DNA the genetic code and the starting model are drawn from.
	probeBases = 200_000

	// sceptical is what a guess charges for each end of a gene that runs off its contig, in nats. A trained model
	// knows that most DNA is coding, and would fill short contigs of any origin with pieces of genes.
	sceptical = 3.5
)

// guess is what an untrained model makes of some contigs.
type guess struct {
	*compiled
	contigs []contig
	parse   grammar.Parse
}

// expect returns where the priors of an organism come from: from the bank, unless that is nil.
func expect(ctx context.Context, contigs []contig, b bank, threads int) (*expectation, error) {
	e := &expectation{gc: gcOf(contigs), bank: b}
	if b == nil {
		return e, nil
	}
	sample := sampled(contigs, probeBases)
	if err := spellAll(ctx, sample, knownCode(usualCode), threads); err != nil {
		return nil, err
	}
	e.words = wordsOf(sample)
	return e, nil
}

// startingModel returns the expected model, with the codon usage and the background of the parse that this finds
// in a sample. If code is 0, it is chosen too.
func (e *expectation) startingModel(ctx context.Context, contigs []contig, code int, options decode.Options) (*Model, error) {
	g, err := e.guess(ctx, sampled(contigs, probeBases), cmp.Or(code, usualCode), options)
	if err == nil && code == 0 {
		g, err = e.bestRival(ctx, g, options)
	}
	if err != nil {
		return nil, err
	}
	seen, err := g.count(ctx, g.contigs, g.parse.Genes, options.Threads)
	if err != nil {
		return nil, err
	}
	chosen := g.code
	if codons := seen.coding.usage(); code == 0 && chosen.Number == rareCode && readsGlycine(&codons) {
		chosen = knownCode(glycineCode)
	}
	return e.prior(chosen, seen).fit(&counts{tallies: seen.tallies}, nil), nil
}

// bestRival returns the guess under the code that most clearly beats the usual one, or else the usual guess.
func (e *expectation) bestRival(ctx context.Context, usual guess, options decode.Options) (guess, error) {
	best := usual
	for _, code := range rivalCodes {
		if !usual.worthTrying(code, usual.contigs, usual.parse.Genes, &scratch{}) {
			continue
		}
		rival, err := e.guess(ctx, sampled(usual.contigs, totalBases(usual.contigs)), code, options)
		if err != nil {
			return rival, err
		}
		if rival.outdoes(&usual) && rival.parse.Score > best.parse.Score {
			best = rival
		}
	}
	return best, nil
}

// outdoes reports whether a guess under a rival code is clearly better than that under the usual one.
func (g *guess) outdoes(usual *guess) bool {
	return g.parse.Score-usual.parse.Score > neededGain(g.code.Number, g.contigs)
}

// guessWith spells contigs, and parses them under one code by the model that their GC content suggests.
func guessWith(ctx context.Context, contigs []contig, number int, options decode.Options) (guess, error) {
	return (&expectation{gc: gcOf(contigs)}).guess(ctx, contigs, number, options)
}

// guess spells contigs, and parses them under one code.
func (e *expectation) guess(ctx context.Context, contigs []contig, number int, options decode.Options) (guess, error) {
	g, none := guess{contigs: contigs}, &counts{}
	code, err := dna.NewCode(number)
	if err != nil {
		return g, err
	}
	if g.compiled, err = e.prior(code, none).fit(none, nil).compile(options); err != nil {
		return g, err
	}
	g.partialCost = sceptical
	if err = spellAll(ctx, contigs, code, options.Threads); err != nil {
		return g, err
	}
	_, g.parse, err = g.compiled.parse(ctx, contigs, nil, options)
	return g, err
}

// gcOf returns the GC content of a sample of some contigs.
func gcOf(contigs []contig) float64 {
	return dna.GC(basesOf(sampled(contigs, probeBases)))
}
