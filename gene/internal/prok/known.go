package prok

import (
	"cmp"
	"slices"

	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

// knownOn moves the known genes of sequences onto their contigs.
func knownOn(contigs []contig, known [][]grammar.Gene) [][]grammar.Gene {
	if known == nil {
		return nil
	}
	moved := make([][]grammar.Gene, len(contigs))
	for i, c := range contigs {
		for _, g := range known[c.sequence] {
			if left, right := g.Start()-c.offset, g.End()-c.offset; left >= 0 && right <= len(c.bases) {
				g.Exons = []gff.Exon{{Start: left, End: right}}
				moved[i] = append(moved[i], g)
			}
		}
	}
	return moved
}

// overrule returns the known genes of a contig, and the found ones that fit between them. A user's
// genes may be few, and the DNA round them must not be counted as spacers. Both lists are in order.
func overrule(found, known []grammar.Gene) []grammar.Gene {
	genes, ahead := slices.Clone(known), known
	for i := range found {
		g := &found[i]
		for len(ahead) > 0 && ahead[0].End() <= g.Start() {
			ahead = ahead[1:]
		}
		clash := false
		for k := 0; k < len(ahead) && ahead[k].Start() < g.End(); k++ {
			shared := min(g.End(), ahead[k].End()) - max(g.Start(), ahead[k].Start())
			clash = clash || shared > maxOverlap || shared == ahead[k].Length()
		}
		if !clash {
			genes = append(genes, *g)
		}
	}
	slices.SortStableFunc(genes, func(a, b grammar.Gene) int { return cmp.Compare(a.Start(), b.Start()) })
	return genes
}
