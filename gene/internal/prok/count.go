package prok

import (
	"context"

	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/parallel"
)

// trustedGene is the length from which a gene's codons and start are learned from, in bases.
// Few false genes are as long.
const trustedGene = 300.0

// counts is what a model is estimated from.
type counts struct {
	wordCounts
	layout layoutCounts
	starts []seenStart
}

// wordCounts holds the counts whose order does not matter, so that threads may gather them.
type wordCounts struct {
	coding     codingCounts
	background [tripletKinds]int
	stops      [tripletKinds]int
}

// count gathers what the genes of some contigs hold. The model assigns each gene to a class.
func (c *compiled) count(ctx context.Context, contigs []contig, genes [][]grammar.Gene, threads int) (*counts, error) {
	workers := parallel.Workers(threads, len(genes))
	words, scratches := make([]wordCounts, workers), make([]scratch, workers)
	err := parallel.EachOn(ctx, threads, len(genes), func(worker, i int) {
		words[worker].addContig(&contigs[i], genes[i], c.coding, &scratches[worker])
	})
	all := &counts{}
	for i := range words {
		all.coding.merge(&words[i].coding)
		addCounts(all.background[:], words[i].background[:])
		addCounts(all.stops[:], words[i].stops[:])
	}
	for i := range genes {
		all.addLayout(&contigs[i], genes[i])
	}
	return all, err
}

// oriented returns a gene's strand, and its bounds along it.
func (c *contig) oriented(g *grammar.Gene) (on strand, start, end int) {
	if g.Reverse {
		return c.strands[1], len(c.bases) - g.Right(), len(c.bases) - g.Left()
	}
	return c.strands[0], g.Left(), g.Right()
}

// partialEnds reports which ends of a gene run off its contig.
func partialEnds(g *grammar.Gene) (open5, open3 bool) {
	if g.Reverse {
		return g.PartialRight, g.PartialLeft
	}
	return g.PartialLeft, g.PartialRight
}

// trusted reports whether a gene is long enough to learn from. A piece of a gene need only be half as long.
func trusted(g *grammar.Gene) bool {
	length := float64(g.Length())
	return length >= trustedGene || (g.PartialLeft || g.PartialRight) && length >= trustedGene/2
}

func (w *wordCounts) addContig(c *contig, genes []grammar.Gene, scorer *codingScorer, s *scratch) {
	reached := 0
	for i := range genes {
		g := &genes[i]
		w.addSpacer(c, reached, g.Left())
		reached = max(reached, g.Right())
		if !trusted(g) {
			continue
		}
		on, start, end := c.oriented(g)
		start += g.Phase
		last := end - (end-start)%3 - 3
		if _, open3 := partialEnds(g); !open3 {
			w.stops[on[last]]++
			last -= 3
		}
		s.pairs = on.appendPairs(s.pairs[:0], start+3, last)
		s.sums = scorer.sum(s.sums, s.pairs)
		w.coding.addGene(scorer.class(&s.sums[len(s.pairs)]), s.pairs)
	}
	w.addSpacer(c, reached, len(c.bases))
}

func (w *wordCounts) addSpacer(c *contig, from, to int) {
	for at := from; at+3 <= to; at++ {
		w.background[c.strands[0][at]%tripletKinds]++
		w.background[c.strands[1][len(c.bases)-3-at]%tripletKinds]++
	}
}

// addLayout counts the lengths of a contig's genes and spacers, and notes its starts.
func (n *counts) addLayout(c *contig, genes []grammar.Gene) {
	for i := range genes {
		g := &genes[i]
		if !g.PartialLeft && !g.PartialRight {
			n.layout.genes = append(n.layout.genes, g.Length())
		}
		if i > 0 {
			kind := spacerBetween(&genes[i-1], g)
			n.layout.spacers[kind] = append(n.layout.spacers[kind], g.Left()-genes[i-1].Right())
		}
		if open5, _ := partialEnds(g); !open5 && trusted(g) {
			on, start, _ := c.oriented(g)
			var spare startWindow
			n.starts = append(n.starts, seenStart{*on.startWindow(start, &spare), settingOf(genes, i)})
		}
	}
}

func spacerBetween(left, right *grammar.Gene) int {
	switch {
	case left.Reverse == right.Reverse:
		return tandem
	case right.Reverse:
		return convergent
	}
	return divergent
}

func settingOf(genes []grammar.Gene, i int) int {
	if genes[i].Reverse {
		i++
	}
	if i > 0 && i < len(genes) && genes[i-1].Reverse == genes[i].Reverse && genes[i].Left()-genes[i-1].Right() < coupledBelow {
		return coupled
	}
	return apart
}
