package euk

import (
	"context"
	"fmt"
	"math"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const tooLittleDNA = "x"
const tooFewGenes = "y"

func (l *learner) examine(ctx context.Context, repeats float64) ([]string, error) {
	if tune("V", 0) == 0 {
		return nil, nil
	}
	pieces := grammar.FirstPieces(l.job.Pieces, 1<<20)
	parse, err := l.model.Predict(ctx, pieces, l.job.Options)
	var gc, ec, g, e, cb, long float64
	for _, genes := range parse.Genes {
		for _, x := range genes {
			g++
			gc += x.Confidence
			cb += float64(x.CodingBases())
			if x.CodingBases() >= 600 {
				long++
			}
			for _, y := range x.Exons {
				e++
				ec += y.Confidence
			}
		}
	}
	var n, s, ss float64
	for _, p := range l.job.Pieces {
		for ; len(p) >= 20000; p = p[20000:] {
			x := dna.GC([]dna.Seq{p[:20000]})
			n, s, ss = n+1, s+x, ss+x*x
		}
	}
	info := 0.0
	for c, col := range l.model.Donors[0].Probs {
		for w, p := range col {
			_ = c
			info += p * math.Log2(p/l.model.PlainIntron.Probs[0][w]) / 16
		}
	}
	fmt.Printf("\n genes %d geneconf %.2f exonconf %.2f exons/gene %.1f meanlen %.0f long %.2f coding %.2f gc %.3f sd %.3f rep %.3f donorbits %.1f ", l.genes, gc/g, ec/e, e/g, cb/g, long/g, cb/float64(grammar.Bases(pieces)), s/n, math.Sqrt(ss/n-s*s/n/n), repeats, info)
	return nil, err
}
