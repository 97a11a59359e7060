package decode

import (
	"math"
	"slices"

	"github.com/annotate/annotate/model"
)

// What accel takes. A test holds these to [accel.Dense.CheckpointBytes].
const (
	scoreBytes = 8
	// groupStates lie side by side, and share the longest of their tables of lengths.
	groupStates = 8
	// lengthBytes is what a group takes for each length, in a checkpoint or in the model.
	lengthBytes = 88
)

// Memory estimates the bytes that decoding allocates, once and on each thread, for an [HSMM] with these
// durations and so many symbols, over sequences of up to length positions. It is for [Viterbi] or, with
// allPaths, for forward-backward. It leaves out the sequences and their paths, and is right to a factor of two.
func Memory(durations []model.Duration, symbols, length int, allPaths bool) (once, perThread int) {
	lanes, lengths, longest, checkpoint := 0, 0, 0, 0
	for group := range slices.Chunk(durations, groupStates) {
		most := 0
		for _, d := range group {
			size := d.Min + len(explicitProbs(d))
			lengths, most = lengths+size, max(most, size)
		}
		lanes, longest, checkpoint = lanes+groupStates, max(longest, most), checkpoint+lengthBytes*most
	}
	states := len(durations)
	table := scoreBytes * (states*(symbols+states) + lengths) // a score for each parameter
	fixed := 2*table + scoreBytes*lanes*(symbols+states) + 3*checkpoint
	if allPaths {
		span := spanFor(length, longest)
		return fixed + 3*table, table + scoreBytes*(5*states*min(span, length)+2*lengths*(length/span+2))
	}
	piece := max(minPiece, marginSegments*longest)
	kept := int(2 * math.Sqrt(float64(length/piece)))
	return fixed + kept*checkpoint, 8*checkpoint + scoreBytes*(4*lanes+1)*min(piece, length)
}

// spanFor balances the memory of forward-backward's checkpoints against that of one span.
func spanFor(length, longest int) int {
	return max(minSpan, int(math.Sqrt(float64(length)*float64(longest))))
}
