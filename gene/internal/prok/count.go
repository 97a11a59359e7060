package prok

import (
	"context"
	"slices"

	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
)

// A length is counted only if the contig had room for a long one, in bases. Otherwise a draft
// assembly would teach that genes and spacers are short.
const (
	geneRoom   = 2500
	spacerRoom = 600
)

// counts is what a model is estimated from.
type counts struct {
	tallies
	layout layoutCounts
	starts []seenStart
}

// tallies holds the counts whose order does not matter, so that threads may gather them.
type tallies struct {
	coding     codingCounts
	background wordCounts
	stops      [tripletKinds]int
}

// count gathers what the genes of some contigs hold. The model assigns each gene to a class.
func (c *compiled) count(ctx context.Context, contigs []contig, genes [][]grammar.Gene, threads int) (*counts, error) {
	workers := parallel.Workers(threads, len(genes))
	words, scratches := make([]tallies, workers), make([]scratch, workers)
	err := parallel.EachOn(ctx, threads, len(genes), func(worker, i int) {
		words[worker].addContig(&contigs[i], genes[i], c.coding, &scratches[worker])
	})
	all := &counts{}
	for i := range words {
		all.coding.merge(&words[i].coding)
		addCounts(all.background[:], words[i].background[:])
		addCounts(all.stops[:], words[i].stops[:])
	}
	total := 0
	for i := range genes {
		total += len(genes[i])
	}
	all.starts = slices.Grow(all.starts, total)
	for i := range genes {
		all.addLayout(&contigs[i], genes[i])
	}
	return all, err
}

// oriented returns a gene's strand, and its bounds along it.
func (c *contig) oriented(g *grammar.Gene) (on strand, start, end int) {
	if g.Reverse {
		return c.strands[1], len(c.bases) - g.End(), len(c.bases) - g.Start()
	}
	return c.strands[0], g.Start(), g.End()
}

// partialEnds reports which ends of a gene run off its contig.
func partialEnds(g *grammar.Gene) (open5, open3 bool) {
	if g.Reverse {
		return g.PartialRight, g.PartialLeft
	}
	return g.PartialLeft, g.PartialRight
}

func (w *tallies) addContig(c *contig, genes []grammar.Gene, scorer *codingScorer, s *scratch) {
	reached := 0
	for i := range genes {
		g := &genes[i]
		w.background.add(c, reached, g.Start(), 1)
		reached = max(reached, g.End())
		on, start, end := c.oriented(g)
		start += g.Phase
		last := end - (end-start)%3 - 3
		if _, open3 := partialEnds(g); !open3 {
			w.stops[on[last]]++
			last -= 3
		}
		s.pairs = on.pairs(s.pairs, start, last)
		s.sums = scorer.sum(s.sums, s.pairs)
		w.coding.addGene(scorer.class(&s.sums[len(s.pairs)]), s.pairs)
	}
	w.background.add(c, reached, len(c.bases), 1)
}

// addLayout counts the lengths of a contig's genes and spacers, and notes its starts.
func (n *counts) addLayout(c *contig, genes []grammar.Gene) {
	for i := range genes {
		g := &genes[i]
		if !g.PartialLeft && !g.PartialRight && g.Start()+geneRoom <= len(c.bases) {
			n.layout.genes = append(n.layout.genes, g.Length())
		}
		if i > 0 && genes[i-1].End()+spacerRoom <= len(c.bases) {
			kind := spacerBetween(&genes[i-1], g)
			n.layout.spacers[kind] = append(n.layout.spacers[kind], g.Start()-genes[i-1].End())
		}
		if open5, _ := partialEnds(g); !open5 {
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
	if i > 0 && i < len(genes) && genes[i-1].Reverse == genes[i].Reverse && genes[i].Start()-genes[i-1].End() < coupledBelow {
		return coupled
	}
	return apart
}
