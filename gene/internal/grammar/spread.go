package grammar

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
)

// spreadPlaces is how many places a spread is taken from, if there are that many pieces, so that no one locus decides.
const spreadPlaces = 16

// Spread returns about the given number of bases from the middles of the first pieces, or all the pieces if
// they hold no more. The windows share the pieces' memory.
func Spread(pieces []dna.Seq, bases int) []dna.Seq {
	if Bases(pieces) <= bases {
		return slices.Clone(pieces)
	}
	for window := max(1, bases/spreadPlaces); ; window *= 2 {
		if windows, enough := middles(pieces, window, bases); enough {
			return windows
		}
	}
}

// middles takes a window from each piece, until they add up to the given number of bases.
func middles(pieces []dna.Seq, window, bases int) (windows []dna.Seq, enough bool) {
	for i := 0; i < len(pieces) && bases > 0; i++ {
		windows = append(windows, Middle(pieces[i], window))
		bases -= len(windows[i])
	}
	return windows, bases <= 0
}

// Middle returns the given number of bases from the middle of a piece, or all of a shorter one.
func Middle(piece dna.Seq, bases int) dna.Seq {
	from := max(0, len(piece)-bases) / 2
	return piece[from:min(from+bases, len(piece))]
}
