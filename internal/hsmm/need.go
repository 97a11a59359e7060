package hsmm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/system/memory"
	"github.com/annotate/annotate/model"
)

// These follow how package decode lays out its work. A test holds them to what it allocates.
const (
	scoreBytes = 8
	// groupStates lie side by side, and share the longest of their tables of lengths.
	groupStates = 8
	// lengthBytes is what a group takes for each length, in a checkpoint or in the model.
	lengthBytes = 88
	// shortestPiece is the least number of positions between two checkpoints.
	shortestPiece = 2048
)

// Need estimates the memory to decode sequences of up to length positions over so many symbols,
// by Viterbi or, with allPaths, by forward-backward. It leaves out the sequences and their paths.
func Need(durations []model.Duration, symbols, length int, allPaths bool) memory.Need {
	lanes, lengths, longest, checkpoint := 0, 0, 0, 0
	for group := range slices.Chunk(durations, groupStates) {
		most := 0
		for _, d := range group {
			used := len(d.Probs)
			for len(d.Tails) == 0 && used > 0 && d.Probs[used-1] == 0 { // the decoder drops these
				used--
			}
			lengths, most = lengths+d.Min+used, max(most, d.Min+used)
		}
		lanes, longest, checkpoint = lanes+groupStates, max(longest, most), checkpoint+lengthBytes*most
	}
	states := len(durations)
	table := scoreBytes * (states*(symbols+states) + lengths) // a score for each parameter
	fixed := 2*table + scoreBytes*lanes*(symbols+states) + 3*checkpoint
	if allPaths {
		span := max(shortestPiece, int(math.Sqrt(float64(length)*float64(longest))))
		return memory.Need{Shared: fixed + 3*table, Each: table + scoreBytes*(5*states*min(span, length)+2*lengths*(length/span+2))}
	}
	piece := max(shortestPiece, 3*longest)
	kept := int(2 * math.Sqrt(float64(length/piece)))
	return memory.Need{Shared: fixed + kept*checkpoint, Each: 8*checkpoint + scoreBytes*(4*lanes+1)*min(piece, length)}
}

// Fit returns the options with no more threads than the memory allows for [Need], or an error if it allows none.
func Fit[S decode.Symbol](ctx context.Context, durations []model.Duration, symbols int, sequences [][]S, allPaths bool, options decode.Options) (decode.Options, error) {
	length := 0
	for _, sequence := range sequences {
		length = max(length, len(sequence))
	}
	var err error
	if options.Threads, err = Need(durations, symbols, length, allPaths).Threads(ctx, options.Threads); err != nil {
		err = fmt.Errorf("decoding with this model %w; allow it more, or use fewer states or shorter explicit lengths", err)
	}
	return options, err
}
