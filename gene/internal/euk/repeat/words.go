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
	var picked [256]struct {
		sampledWord
		plus uint64
	}
	for at, clearFrom := 0, wordBases; at < len(piece); {
		count := 0
		for _, base := range piece[at:min(len(piece), at+len(picked))] { // no branch can guess which are picked
			plus = (plus<<2 | uint64(base&3)) & (1<<(2*wordBases) - 1)
			minus = minus>>2 | uint64(^base&3)<<(2*wordBases-2)
			if at++; base&dna.Ambiguous != 0 {
				clearFrom = at + wordBases
			}
			if at >= clearFrom {
				hash, next := (min(plus, minus)+1)*spreader, &picked[uint8(count)]
				next.hash, next.end, next.plus = uint32(hash>>(32-repeatSampling)), int32(at), plus
				count += int((hash>>(64-repeatSampling) - 1) >> 63)
			}
		}
		for _, word := range picked[:count] {
			if !isSimple(word.plus) {
				words = append(words, word.sampledWord)
			}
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

// wordRuns returns the runs of repeated words whose GC content is under a bound.
func wordRuns(piece dna.Seq, words []sampledWord, underGC float64) (runs []run) {
	for len(words) > 0 {
		n := 1
		for n < len(words) && words[n].end-words[n-1].end <= repeatBridge {
			n++
		}
		r := run{int(words[0].end) - wordBases, int(words[n-1].end)}
		if n > 2 && r.to-r.from >= shortestRepeat && dna.GC([]dna.Seq{piece[r.from:r.to]}) < underGC {
			runs = append(runs, r)
		}
		words = words[n:]
	}
	return runs
}
