package prok

import (
	"cmp"
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// Under mostRareGC the rare code is tried too, and a contig takes it for a gain of rareSketchGain nats.
	mostRareGC     = 0.42
	rareSketchGain = 8
)

// Sketch guesses the genes of sequences of like GC content, with no training and no confidences.
// If code is 0, each contig takes the usual or the rare one.
func Sketch(ctx context.Context, sequences []dna.Seq, code int, options decode.Options) ([][]grammar.Gene, error) {
	contigs := splitAtGaps(sequences)
	usual, err := guessWith(ctx, contigs, cmp.Or(code, usualCode), options)
	if err != nil {
		return nil, err
	}
	if code == 0 && gcOf(contigs) < mostRareGC {
		rare, err := guessWith(ctx, contigs, rareCode, options)
		if err != nil {
			return nil, err
		}
		for i, score := range rare.parse.Scores {
			if score > usual.parse.Scores[i]+rareSketchGain {
				usual.parse.Genes[i] = rare.parse.Genes[i]
			}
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
