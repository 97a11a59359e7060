package prok

import (
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// probeBases is how much DNA the genetic code and the starting model are drawn from.
	probeBases = 200_000

	// usualCode is that of most prokaryotes. In rareCode, that of mycoplasmas, TGA is no stop.
	usualCode = 11
	rareCode  = 4
	// The rare code is taken if it raises the best parse's score by rareGain nats, and by rareGainPerBase.
	rareGain        = 20.0
	rareGainPerBase = 0.001

	// sceptical is what a guess charges for each end of a gene that runs off its contig, in nats. A trained model
	// knows that most DNA is coding, and would fill short contigs of any origin with pieces of genes.
	sceptical = 3.5
)

// guess is what the model that a GC content suggests makes of some contigs.
type guess struct {
	*compiled
	contigs []contig
	parse   grammar.Parse
}

// startingModel returns the model that the GC content suggests, with the codon usage and the background
// of the parse that this finds. If code is 0, it is chosen too.
func startingModel(ctx context.Context, contigs []contig, code int, options decode.Options) (*Model, error) {
	g, err := guessGenes(ctx, contigs, code, options)
	if err != nil {
		return nil, err
	}
	seen, err := g.count(ctx, g.contigs, g.parse.Genes, options.Threads)
	if err != nil {
		return nil, err
	}
	return fitUnsignalled(&counts{tallies: seen.tallies}, g.code, gcOf(contigs)), nil
}

// guessGenes parses a sample of some contigs. If code is 0, it keeps the better of the usual and the rare one.
func guessGenes(ctx context.Context, contigs []contig, code int, options decode.Options) (guess, error) {
	if code != 0 {
		return guessWith(ctx, sampled(contigs, probeBases), code, options)
	}
	usual, err := guessGenes(ctx, contigs, usualCode, options)
	if err != nil {
		return usual, err
	}
	rare, err := guessGenes(ctx, contigs, rareCode, options)
	if rare.outdoes(&usual) {
		return rare, err
	}
	return usual, err
}

// outdoes reports whether a guess under the rare code is clearly better than that under the usual one.
func (g *guess) outdoes(usual *guess) bool {
	return g.parse.Score-usual.parse.Score > max(rareGain, rareGainPerBase*float64(totalBases(g.contigs)))
}

// guessWith spells contigs, and parses them under one code.
func guessWith(ctx context.Context, contigs []contig, number int, options decode.Options) (guess, error) {
	g := guess{contigs: contigs}
	code, err := dna.NewCode(number)
	if err != nil {
		return g, err
	}
	if g.compiled, err = fitUnsignalled(&counts{}, code, gcOf(contigs)).compile(options); err != nil {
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
