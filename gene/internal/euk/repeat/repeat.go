package repeat

import (
	"context"
	"math/bits"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// repeatWord is long enough to be unique by chance even at 18% GC, in bases.
	repeatWord = 20
	// One word in 2^repeatSampling is looked at, chosen by its hash so that all copies agree.
	repeatSampling = 3
	// fewestOfAKind is the fewest bases that must break the pattern of a word that is not simple.
	fewestOfAKind = 5
	// repeatBridge is the farthest that two repeated words of one repeat lie apart, in bases.
	repeatBridge = 200
	// shortestRepeat spares the short runs of one codon that many true genes hold, in bases.
	shortestRepeat = 80
)

// repeatCopies is the count from which a word is a repeat. Most gene families stay under it.
const repeatCopies = 5

// sampledWord is a word that ends before a position, by the hash of its lower strand.
type sampledWord struct {
	hash uint32
	end  int32
}

// Mask returns the pieces with stretches that recur among them masked, and the share of all
// bases that this adds to the masking. Transposons hold long open frames, and would otherwise be
// learned as the typical gene.
func Mask(ctx context.Context, pieces []dna.Seq, threads int) ([]dna.Seq, float64, error) {
	words := make([][]sampledWord, len(pieces))
	if err := parallel.Each(ctx, threads, len(pieces), func(i int) { words[i] = sampleWords(pieces[i]) }); err != nil {
		return nil, 0, err
	}
	bases, cells := 0, 1
	for _, piece := range pieces {
		bases += len(piece)
	}
	for cells < bases { // eight or more cells to a word, so that collisions rarely add up to a repeat
		cells *= 2
	}
	copies := make([]uint8, cells)
	for _, list := range words {
		for _, word := range list {
			cell := &copies[int(word.hash)&(cells-1)]
			*cell = min(*cell+1, repeatCopies)
		}
	}
	masked, added := slices.Clone(pieces), 0
	for i, list := range words {
		list = slices.DeleteFunc(list, func(word sampledWord) bool { return int(copies[int(word.hash)&(cells-1)]) < repeatCopies })
		if len(list) > 0 {
			masked[i] = slices.Clone(pieces[i])
			added += maskRuns(masked[i], list)
		}
	}
	return masked, float64(added) / float64(max(bases, 1)), nil
}

func sampleWords(piece dna.Seq) []sampledWord {
	const spreader = 0x9e3779b97f4a7c15 // Fibonacci hashing
	words := make([]sampledWord, 0, len(piece)>>repeatSampling+len(piece)>>6)
	var plus, minus uint64
	clean := 0
	for at, base := range piece {
		plus = (plus<<2 | uint64(base&3)) & (1<<(2*repeatWord) - 1)
		minus = minus>>2 | uint64(3-base&3)<<(2*repeatWord-2)
		if clean++; base&dna.Ambiguous != 0 {
			clean = 0
		}
		if hash := (min(plus, minus) + 1) * spreader; hash>>(64-repeatSampling) == 0 && clean >= repeatWord && !isSimple(plus) {
			words = append(words, sampledWord{uint32(hash >> (32 - repeatSampling)), int32(at + 1)})
		}
	}
	return words
}

// isSimple reports whether a word is nearly all A and T, or G and C, or nearly a short unit over and over.
// Such words recur without being copies, and in AT-rich genomes true genes are full of them.
func isSimple(word uint64) bool {
	const lowBits = (1<<(2*repeatWord) - 1) / 3
	if strong := bits.OnesCount64((word ^ word>>1) & lowBits); strong < fewestOfAKind || repeatWord-strong < fewestOfAKind {
		return true
	}
	for _, unit := range [...]int{4, 5, 6} { // these also cover units of 1, 2 and 3
		if differ := word ^ word>>(2*unit); bits.OnesCount64((differ|differ>>1)&(lowBits>>(2*unit))) < fewestOfAKind {
			return true
		}
	}
	return false
}

// maskRuns masks the runs of repeated words, and returns how many bases were not masked before.
func maskRuns(piece dna.Seq, words []sampledWord) (added int) {
	for len(words) > 0 {
		n := 1
		for n < len(words) && words[n].end-words[n-1].end <= repeatBridge {
			n++
		}
		if run := piece[words[0].end-repeatWord : words[n-1].end]; n > 2 && len(run) >= shortestRepeat {
			for at, base := range run {
				if base&(dna.Masked|dna.Ambiguous) == 0 { // a gap must stay one
					run[at], added = base|dna.Masked, added+1
				}
			}
		}
		words = words[n:]
	}
	return added
}

// mostRepeats is the most that all masked bases may weigh in the counts, against all others. Repeats belong
// in the chains of introns and spacers, but a chain that knows little else makes all other DNA look like genes.
const mostRepeats = 0.15

// Weight returns what one masked base counts for.
func Weight(pieces []dna.Seq) float64 {
	masked := 0
	for _, piece := range pieces {
		masked += Count(piece)
	}
	return min(1, float64(mostRepeats*float64(grammar.Bases(pieces)-masked))/float64(max(masked, 1)))
}

func Count(bases dna.Seq) (masked int) {
	for _, base := range bases {
		masked += int(base & dna.Masked / dna.Masked)
	}
	return masked
}
