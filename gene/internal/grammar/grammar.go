// Package grammar holds what the prokaryote and eukaryote gene models share: running the sparse
// decoder over a genome, comparing two rounds, and rating genes by forward-backward.
package grammar

import (
	"context"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/train"
)

// Gene is a gene together with the stretch of the path that it was read from.
type Gene struct {
	gff.Gene
	Segments []decode.Segment
	// Isoforms are its further transcripts.
	Isoforms []gff.Gene
}

// Parser is a gene model applied to some sequences. Its methods are called concurrently.
type Parser interface {
	// Decoder has the model's lanes.
	Decoder() *decode.Sparse
	// Compile is a decode.Compiler.
	Compile(edges *decode.Edges, sequence, from, to int)
	// Genes reads the genes off a path, in order of their left ends.
	Genes(sequence int, path []decode.Segment) []Gene
	// Rate sets the confidence of a gene and its exons.
	Rate(sequence int, posterior *decode.SparsePosterior, gene *Gene)
}

// Parse holds the genes of each sequence, and the paths' summed score.
type Parse struct {
	Genes [][]Gene
	Score float64
	// Scores holds each sequence's own, as Decode found it.
	Scores []float64
	// Bases is the length of all the sequences.
	Bases int
}

// Decode finds the genes on the best path through each sequence.
func Decode(ctx context.Context, parser Parser, sequences []dna.Seq, options decode.Options) (Parse, error) {
	lengths := make([]int, len(sequences))
	for i, sequence := range sequences {
		lengths[i] = len(sequence)
	}
	paths, err := parser.Decoder().Viterbi(ctx, lengths, parser.Compile, options)
	if err != nil {
		return Parse{}, err
	}
	parse := Parse{Genes: make([][]Gene, len(paths)), Scores: make([]float64, len(paths))}
	for i, path := range paths {
		parse.Scores[i], parse.Bases = path.Score, parse.Bases+lengths[i]
		if len(path.Segments) > 0 {
			parse.Score += path.Score
		}
	}
	err = parallel.Each(ctx, options.Threads, len(paths), func(i int) {
		parse.Genes[i] = parser.Genes(i, paths[i].Segments)
	})
	return parse, err
}

// Window says how forward-backward is cut up: genes are rated in groups that span about Span bases,
// with Margin more bases on each side.
type Window struct{ Span, Margin int }

// Rate sets the confidence of every gene and exon of a parse.
func Rate(ctx context.Context, parser Parser, sequences []dna.Seq, parse Parse, window Window, options decode.Options) error {
	type group struct {
		sequence, from, to int
		genes              []Gene
	}
	var groups []group
	for sequence, genes := range parse.Genes {
		for len(genes) > 0 {
			left, right, n := genes[0].Start(), genes[0].End(), 1
			for ; n < len(genes) && genes[n].End()-left <= window.Span; n++ {
				right = max(right, genes[n].End())
			}
			groups = append(groups, group{sequence, max(0, left-window.Margin), min(len(sequences[sequence]), right+window.Margin), genes[:n]})
			genes = genes[n:]
		}
	}
	return parallel.Each(ctx, options.Threads, len(groups), func(i int) {
		g := groups[i]
		parser.Decoder().Posterior(parser.Compile, g.sequence, len(sequences[g.sequence]), g.from, g.to, func(posterior *decode.SparsePosterior) {
			for k := range g.genes {
				parser.Rate(g.sequence, posterior, &g.genes[k])
			}
		})
	})
}

// Compare describes a round: Changed is the share of the genes that it does not have in common with the
// round before, exon for exon. Where the round covers more sequences, only those that both cover are compared.
func Compare(before, now Parse) train.Round {
	round, compared, kept := train.Round{Score: now.Score, Changed: 1, Bases: now.Bases}, 0, 0
	for sequence, genes := range now.Genes {
		round.Segments += len(genes)
		if sequence >= len(before.Genes) {
			continue
		}
		old := before.Genes[sequence]
		compared += max(len(genes), len(old))
		for i := range genes {
			for len(old) > 0 && old[0].Start() < genes[i].Start() {
				old = old[1:]
			}
			if len(old) > 0 && sameStructure(&old[0].Gene, &genes[i].Gene) {
				kept++
			}
		}
	}
	if before.Genes != nil {
		round.Changed = float64(compared-kept) / float64(max(compared, 1))
	}
	return round
}

// sameStructure reports whether two genes have the same strand and exons.
func sameStructure(a, b *gff.Gene) bool {
	return a.Reverse == b.Reverse && slices.EqualFunc(a.Exons, b.Exons, func(x, y gff.Exon) bool {
		return x.Start == y.Start && x.End == y.End
	})
}

// KeepSure drops the genes with fewer coding bases than so many, each base weighed by its exon's
// confidence, unless evidence supports them.
func (p Parse) KeepSure(bases float64) {
	for i, genes := range p.Genes {
		p.Genes[i] = slices.DeleteFunc(genes, func(g Gene) bool {
			sure := 0.0
			for _, exon := range g.Exons {
				sure += float64(exon.Confidence * float64(exon.End-exon.Start))
			}
			return sure < bases && g.SupportedIntrons == 0
		})
	}
}
