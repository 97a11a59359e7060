// Package decode finds the best path through a hidden semi-Markov model, and the posterior
// probabilities of its states. It knows nothing of biology.
//
// Scores are multiples of 2^-24 (see [model.Round]), so sums are exact, and every back end and
// thread count gives the same answer.
package decode

import (
	"math"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/internal/system/parallel"
)

// noScore is the score of what is impossible.
var noScore = math.Inf(-1)

// Options say where a decoding runs. They never change its result.
type Options struct {
	// Threads is the most cores to use. Zero means all that the process may use.
	Threads int
	// Backend supplies the kernels. The zero value is the fastest that the CPU has.
	Backend accel.Backend
}

func (o Options) threads() int { return parallel.Workers(o.Threads, math.MaxInt) }

// Segment is a stay in one state, over the positions from Start up to but not including End.
type Segment struct {
	State, Start, End int
}
