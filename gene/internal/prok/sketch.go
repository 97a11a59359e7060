package prok

import (
	"cmp"
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// fullShare is the coding share from which no other code is tried: false stop codons leave less.
	fullShare = 0.8
	// A contig takes another code for sketchGain nats, and sketchGainPerBase more for each base.
	sketchGain, sketchGainPerBase = 8, 0.001
)

// Sketch guesses the genes of sequences of like GC content, with no training and no confidences.
// If code is 0, each contig takes the best of those that are detected.
func Sketch(ctx context.Context, sequences []dna.Seq, code int, options decode.Options) ([][]grammar.Gene, error) {
	contigs := splitAtGaps(sequences)
	usual, err := guessWith(ctx, contigs, cmp.Or(code, usualCode), options)
	if err != nil {
		return nil, err
	}
	if code == 0 {
		if err := usual.tryRivalCodes(ctx, options); err != nil {
			return nil, err
		}
	}
	genes := make([][]grammar.Gene, len(sequences))
	for i, c := range contigs {
		for _, g := range usual.parse.Genes[i] {
			g.Exons[0].Start += c.offset
			g.Exons[0].End += c.offset
			genes[c.sequence] = append(genes[c.sequence], g)
		}
	}
	return genes, nil
}

// tryRivalCodes gives each contig that has room for more genes those of the code that suits it best.
func (g *guess) tryRivalCodes(ctx context.Context, options decode.Options) error {
	var places []int
	var sparse []contig
	for i, genes := range g.parse.Genes {
		coding := 0
		for k := range genes {
			coding += genes[k].Length()
		}
		if bases := g.contigs[i].bases; float64(coding) < fullShare*float64(len(bases)) {
			places, sparse = append(places, i), append(sparse, contig{bases: bases})
		}
	}
	if sparse == nil {
		return nil
	}
	for _, code := range rivalCodes {
		rival, err := guessWith(ctx, sparse, code, options)
		if err != nil {
			return err
		}
		for k, i := range places {
			gain := sketchGain + float64(sketchGainPerBase*float64(len(sparse[k].bases)))
			if rival.parse.Scores[k] > g.parse.Scores[i]+gain {
				g.parse.Genes[i], g.parse.Scores[i] = rival.parse.Genes[k], rival.parse.Scores[k]-gain
			}
		}
	}
	return nil
}
