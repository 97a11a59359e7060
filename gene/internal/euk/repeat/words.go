package repeat

import (
	"math/bits"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
)

const (
	// wordBases is long enough to be unique by chance even at 18% GC, in bases.
	wordBases = 20
	// One word in 2^repeatSampling is looked at, chosen by its hash so that all copies agree.
	repeatSampling = 3
	// fewestOfAKind is the fewest bases that must break the pattern of a word that is not simple.
	fewestOfAKind = 5
	// repeatBridge is the farthest that two repeated words of one repeat lie apart, in bases.
	repeatBridge = 200
	// shortestRepeat spares the short runs of one codon that many true genes hold, in bases.
	shortestRepeat = 80
)

// sampledWord is a word that ends before a position, by the hash of its lower strand.
type sampledWord struct {
	hash uint32
	end  int32
}

// appendWords appends the sampled words of a sequence, but for simple ones.
func appendWords(words []sampledWord, piece dna.Seq) []sampledWord {
	const spreader = 0x9e3779b97f4a7c15 // Fibonacci hashing
	words = slices.Grow(words, len(piece)>>repeatSampling+len(piece)>>6)
	var plus, minus uint64
	clean := 0
	for at, base := range piece {
		plus = (plus<<2 | uint64(base&3)) & (1<<(2*wordBases) - 1)
		minus = minus>>2 | uint64(3-base&3)<<(2*wordBases-2)
		if clean++; base&dna.Ambiguous != 0 {
			clean = 0
		}
		if hash := (min(plus, minus) + 1) * spreader; hash>>(64-repeatSampling) == 0 && clean >= wordBases && !isSimple(plus) {
			words = append(words, sampledWord{uint32(hash >> (32 - repeatSampling)), int32(at + 1)})
		}
	}
	return words
}

// isSimple reports whether a word is nearly all A and T, or G and C, or nearly a short unit over and over.
// Such words recur without being copies, and in AT-rich genomes true genes are full of them.
func isSimple(word uint64) bool {
	const lowBits = (1<<(2*wordBases) - 1) / 3
	if strong := bits.OnesCount64((word ^ word>>1) & lowBits); strong < fewestOfAKind || wordBases-strong < fewestOfAKind {
		return true
	}
	for _, unit := range [...]int{4, 5, 6} { // these also cover units of 1, 2 and 3
		if differ := word ^ word>>(2*unit); bits.OnesCount64((differ|differ>>1)&(lowBits>>(2*unit))) < fewestOfAKind {
			return true
		}
	}
	return false
}

// maskRuns masks the runs of repeated words whose GC content is under a bound.
func maskRuns(piece dna.Seq, words []sampledWord, underGC float64) {
	for len(words) > 0 {
		n := 1
		for n < len(words) && words[n].end-words[n-1].end <= repeatBridge {
			n++
		}
		if run := piece[words[0].end-wordBases : words[n-1].end]; n > 2 && len(run) >= shortestRepeat && dna.GC([]dna.Seq{run}) < underGC {
			mask(run)
		}
		words = words[n:]
	}
}
