package prok

import (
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
	// each has drifted by 20%, and unrelated DNA in a few of a hundred.
	repeatIdentity = 0.25
	// repeatFlank is how far an array whose unit is whole codons must reach past a gene, in bases.
	repeatFlank = 90
	// A unit is suspected if leastVotes words of six bases recur at that distance, within a unit of a gene's middle.
	leastVotes = 8
	// unitsTried is how many are checked, since a unit may hold repeats of its own.
	unitsTried = 3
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
	votes := on.recurrences((start + end) / 2)
	for range unitsTried {
		unit := slices.Index(votes[:], slices.Max(votes[:]))
		if votes[unit] < leastVotes {
			break
		}
		if on.repeats(start, end, unit) {
			return true
		}
		votes[unit] = 0
	}
	return false
}

// recurrences returns how many of the words round a position were last seen at each distance.
func (s strand) recurrences(middle int) (votes [longestUnit + 1]uint16) {
	var last [unknownPair + 1]uint16 // where each word was seen, counted from 1
	from := max(0, min(middle-longestUnit, len(s)-2*longestUnit))
	window := s[from:min(len(s), from+2*longestUnit)]
	for i, second := range window[3:] {
		word, at := pairOf(window[i], second), uint16(i+1)
		if before := last[word]; before > 0 && at-before <= longestUnit && word != unknownPair {
			votes[at-before]++
		}
		last[word] = at
	}
	return votes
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
