package chromatin

import (
	"math/rand/v2"

	"github.com/annotate/annotate/internal/hsmm"
)

// A sample is about sampleWindows stretches, which spreads it over cells, chromosomes and cores.
// None is cut shorter than shortestWindow bins, so that few segments are cut.
const sampleWindows, shortestWindow = 256, 2000

// maxTableCells limits states times patterns. Training holds a few such tables, of 8 bytes a cell.
const maxTableCells = 1 << 23

// sample is windows of tracks, as training sees them: a [patternSample] or a [signalSample].
type sample interface {
	bins() int
	// symbols returns the width of its tables of scores and counts.
	symbols() int
	// isThinned reports whether it is under its budget, to keep those tables small.
	isThinned() bool
	// data joins it to the parameters' emissions, which training then changes in place.
	data(p *parameters) hsmm.Data
	// begin returns a start for training, by k-means on each mark's mean within reach bins.
	begin(states, reach int, random *rand.Rand) parameters
	survey(parse hsmm.Parse) survey
	singleStateLogLikelihood() float64
}

// sample takes about budget bins, evenly from all tracks, or fewer if their patterns would make
// the tables of a model with so many states too large.
func (t *Tracks) sample(budget, states int) sample {
	budget = min(budget, t.Bins())
	if t.scales != nil {
		return newSignalSample(t.pick(budget), t.marks, t.scales)
	}
	for bins := budget; ; bins /= 2 {
		s := newPatternSample(t.pick(bins), t.marks)
		if len(s.patterns)*states <= maxTableCells {
			s.thinned = bins < budget
			return s
		}
	}
}

func (t *Tracks) pick(bins int) (picked []window) {
	all := windowsOf(t.tracks...)
	lengths := make([]int, len(all))
	for i, w := range all {
		lengths[i] = w.end - w.start
	}
	for _, part := range hsmm.SampleWindows(lengths, bins, max(bins/sampleWindows, shortestWindow)) {
		whole := all[part.Sequence]
		picked = append(picked, window{whole.track, whole.start + part.Start, whole.start + part.End})
	}
	return picked
}
