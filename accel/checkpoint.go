package accel

import "slices"

// Checkpoint is all that the recurrence remembers at one position.
//
// Its scores are rebased: a constant is taken off them all, so that sums stay small and exact.
// That constant is the best score of entering a state, so two sweeps that have come to differ only
// by a constant have equal checkpoints, and are the same for ever after.
type Checkpoint struct {
	groups []savedGroup
}

type savedGroup struct {
	enter, tail vec
	fresh       block
	past        [][Block]vec // latest first
	peaks       []peak
}

// IsZero reports whether c is the zero Checkpoint, which holds nothing.
func (c Checkpoint) IsZero() bool { return c.groups == nil }

// CheckpointBytes is the size of a checkpoint as a device saves it, and about its size here.
func (d *Dense) CheckpointBytes() int {
	return (len(d.groups)*(savedHead+recordRows) + d.depth*recordRows) * lanes * scoreBytes
}

func (d *Dense) newCheckpoint() Checkpoint {
	c := Checkpoint{make([]savedGroup, len(d.groups))}
	past, peaks := make([][Block]vec, d.depth), make([]peak, d.depth)
	for g := range c.groups {
		depth := d.groups[g].depth
		c.groups[g].past, past = past[:depth], past[depth:]
		c.groups[g].peaks, peaks = peaks[:depth], peaks[depth:]
	}
	return c
}

// Start returns the checkpoint before the first symbol, where each state is entered with the given score.
func (d *Dense) Start(scores []float64) Checkpoint {
	c, none := d.newCheckpoint(), splat(impossible)
	for g := range c.groups {
		saved := &c.groups[g]
		saved.enter, saved.fresh.emitted = none, none // which rules out all that is older
		for s := range Block {
			saved.fresh.open[s] = none
		}
	}
	for j, score := range scores {
		c.groups[j/lanes].enter[j%lanes] = score
	}
	return c
}

// open appends the scores of a state's open segments, without P, by length from 1. The last is the tail's.
func (c Checkpoint) open(scores []float64, state int) []float64 {
	saved, lane := &c.groups[state/lanes], state%lanes
	for s := Block - 1; s >= 0; s-- {
		scores = append(scores, saved.fresh.open[s][lane])
	}
	since := saved.fresh.emitted[lane]
	for age := range saved.past {
		for s := Block - 1; s >= 0; s-- {
			scores = append(scores, saved.past[age][s][lane]+since)
		}
		since += saved.peaks[age].emitted[lane]
	}
	return append(scores, saved.tail[lane]+since)
}

// Equal reports whether two checkpoints of the model hold the same scores.
func (d *Dense) Equal(a, b Checkpoint) bool {
	if a.IsZero() || b.IsZero() {
		return a.IsZero() == b.IsZero()
	}
	var inA, inB []float64
	for j := range d.states {
		inA, inB = a.open(inA[:0], j), b.open(inB[:0], j)
		if a.groups[j/lanes].enter[j%lanes] != b.groups[j/lanes].enter[j%lanes] || !slices.Equal(inA, inB) {
			return false
		}
	}
	return true
}

// rebase takes the constant off a new checkpoint, and returns it.
func (d *Dense) rebase(c Checkpoint) float64 {
	shift := impossible
	for j := range d.states {
		shift = larger(shift, c.groups[j/lanes].enter[j%lanes])
	}
	if shift == impossible { // no segment can end here, so the best open one must do
		for j := range d.states {
			shift = larger(shift, slices.Max(c.open(nil, j)))
		}
	}
	if shift == impossible {
		return 0
	}
	lower := func(v *vec) {
		for lane := range v {
			v[lane] -= shift
		}
	}
	for g := range c.groups {
		saved := &c.groups[g]
		lower(&saved.enter)
		lower(&saved.fresh.emitted) // and with it all that is older
		for s := range Block {
			lower(&saved.fresh.open[s])
		}
	}
	return shift
}
