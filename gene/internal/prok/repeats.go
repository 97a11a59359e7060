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
	// each has drifted by 10%; in real genes, under a quarter of the triplets recur at any distance.
	repeatIdentity = 0.5
	// Units are found from where each of repeatProbes words of a gene recurs. A word has probeTriplets triplets.
	repeatProbes  = 8
	probeTriplets = 8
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
	on, start, end := c.oriented(g)
	for probe := range repeatProbes {
		at := start + probe*(end-start-probeTriplets-2)/repeatProbes
		ahead := on[at+1 : min(len(on), at+longestUnit+probeTriplets)]
		if unit := bytes.Index(ahead, on[at:at+probeTriplets]) + 1; unit > 0 && on.repeats(start, end, unit) {
			return true
		}
	}
	return false
}

// repeats reports whether a stretch of a strand repeats with a period. A stretch of under
// leastCopies periods is widened to that.
func (s strand) repeats(start, end, unit int) bool {
	if spare := leastCopies*unit - (end - start); spare > 0 {
		return s.recurs(start-spare, end, unit) || s.recurs(start-spare/2, end+spare/2, unit) || s.recurs(start, end+spare, unit)
	}
	return s.recurs(start, end, unit)
}

// recurs reports whether the triplets of each third of a stretch recur a unit further on.
func (s strand) recurs(from, to, unit int) bool {
	if from < 0 || to > len(s) {
		return false
	}
	third := (to - from - unit) / 3
	for part := range 3 {
		same, here := 0, s[from+part*third:]
		for i, triplet := range here[:third] {
			if triplet == here[i+unit] {
				same++
			}
		}
		if float64(same) < repeatIdentity*float64(third) {
			return false
		}
	}
	return true
}
