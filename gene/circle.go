package gene

import (
	"bytes"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
)

// canonical returns the letters of a circle from the place, and on the strand, that come first in the order of
// the bases. That is the same however the circle was written. It is a long run of A, and so seldom in a gene.
func canonical(letters []byte) []byte {
	forward := dna.Encode(letters)
	var best, bestKey dna.Seq
	for _, strand := range [...]dna.Seq{forward, forward.AppendReverseComplement(nil)} {
		key := slices.Clone(strand)
		key.Unmask()
		first := leastRotation(key)
		if key = slices.Concat(key[first:], key[:first]); best == nil || bytes.Compare(key, bestKey) < 0 {
			best, bestKey = slices.Concat(strand[first:], strand[:first]), key
		}
	}
	turned := best.Letters()
	for i, base := range best {
		if base&dna.Masked != 0 {
			turned[i] |= caseBit
		}
	}
	return turned
}

// leastRotation returns where the least rotation of s starts, in linear time. Two candidates are
// compared, and the loser moves past all that they had in common.
func leastRotation(s []byte) int {
	twice := slices.Concat(s, s)
	best, rival := 0, 1
	for common := 0; rival < len(s) && common < len(s); {
		switch a, b := twice[best+common], twice[rival+common]; {
		case a == b:
			common++
		case a < b:
			rival, common = rival+common+1, 0
		default:
			best = max(best+common+1, rival)
			rival, common = best+1, 0
		}
	}
	return best
}
