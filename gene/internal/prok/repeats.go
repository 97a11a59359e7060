package prok

import (
	"bytes"
	"context"
	"slices"

	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// longestUnit is that of a tandem repeat, in bases. It takes in the satellites of animals and plants, and
	// leaves out small genes that lie in tandem copies.
	longestUnit = 400
	// leastCopies is how many units an array has at least.
	leastCopies = 4
	// repeatIdentity is the share of a gene's triplets that must recur one unit away. Two copies agree so when
	// each has drifted by 17%, and unrelated DNA in a few of a hundred.
	repeatIdentity = 0.33
	// repeatFlank is how far an array whose unit is whole codons must reach past a gene, in bases.
	repeatFlank = 90
	// Units are found from where each of repeatProbes words on each strand of a gene recurs. A word has probeTriplets triplets.
	repeatProbes  = 12
	probeTriplets = 6
)

// dropRepeats removes the genes of each contig that lie in tandem repeats.
func dropRepeats(ctx context.Context, contigs []contig, genes [][]grammar.Gene, threads int) error {
	return parallel.Each(ctx, threads, len(genes), func(i int) {
		genes[i] = slices.DeleteFunc(genes[i], func(g grammar.Gene) bool { return contigs[i].inTandemRepeat(&g) })
	})
}

// inTandemRepeat reports whether a gene is part of an array of one short unit. Such DNA often has a frame
// without stops, and each copy would count as new evidence. A gene that only holds a repeat is no such array.
func (c *contig) inTandemRepeat(g *grammar.Gene) bool {
	length := len(c.bases)
	return c.strands[0].hasUnit(g.Start(), g.End()) || c.strands[1].hasUnit(length-g.End(), length-g.Start())
}

// hasUnit reports whether a stretch of a strand repeats at a distance at which one of its words does.
func (s strand) hasUnit(start, end int) bool {
	for probe := range repeatProbes {
		at := start + probe*(end-start-probeTriplets-2)/repeatProbes
		ahead := s[at+1 : min(len(s), at+longestUnit+probeTriplets)]
		if unit := bytes.Index(ahead, s[at:at+probeTriplets]) + 1; unit > 0 && s.repeats(start, end, unit) {
			return true
		}
	}
	return false
}

// repeats reports whether a gene repeats throughout with a period. One of under leastCopies periods is widened to that.
func (s strand) repeats(start, end, unit int) bool {
	if unit%3 == 0 && start >= repeatFlank && end+repeatFlank <= len(s) &&
		!s.recurs(start-repeatFlank, start+unit, unit, 1) && !s.recurs(end-unit, end+repeatFlank, unit, 1) {
		return false // a protein of repeated domains, since the array ends with it
	}
	const parts = 3 // each must repeat
	spare := max(0, leastCopies*unit-(end-start))
	return s.recurs(start-spare, end, unit, parts) || s.recurs(start-spare/2, end+spare/2, unit, parts) || s.recurs(start, end+spare, unit, parts)
}

// recurs reports whether the triplets of each part of a stretch recur a unit further on in it.
func (s strand) recurs(from, to, unit, parts int) bool {
	if from < 0 || to > len(s) {
		return false
	}
	length := (to - from - unit) / parts
	for part := range parts {
		same, here := 0, s[from+part*length:]
		for i, triplet := range here[:length] {
			if triplet == here[i+unit] {
				same++
			}
		}
		if float64(same) < repeatIdentity*float64(length) {
			return false
		}
	}
	return true
}
