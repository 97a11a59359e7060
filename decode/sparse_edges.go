package decode

import "slices"

type stepKind uint8

const (
	leaveStep stepKind = iota
	enterStep
	barStep
	beginStep
	endStep
)

// step is one item of the stream: an exit or an entry of an edge, or a barrier. sparse.cl knows its layout.
type step struct {
	score float64
	at    int32
	role
}

// role is apart from step because the compiler keeps only structs of four fields or fewer in registers.
type role struct {
	lane  uint8
	kind  stepKind
	opens bool // this is the first exit of its edge
}

// Edges collects the stream that a [Compiler] writes.
//
// An edge is a call of Edge, then its exits (Leave, Begin), then its entries (Enter, End). A path
// takes one exit and one entry. It may leave a lane by any later edge, unless a barrier comes first.
// An entry may lie before the exit that leads to it: that is how segments overlap.
//
// In each lane, entries must come in order of position, and so must exits. Scores must be
// rounded by model.Round. A lane's emissions are a running sum C that is zero at the start of the
// compiled range: an exit's score includes +C, an entry's -C, and Carry gets C at the range's end.
type Edges struct {
	steps   []step
	carry   []float64
	live    [maxLanes + 1]bool // false where the lane is known to hold no candidate
	hasExit bool
}

func (e *Edges) reset(lanes int, atStart bool) {
	e.steps, e.hasExit = e.steps[:0], false
	e.carry = append(e.carry[:0], make([]float64, lanes)...)
	for lane := range lanes {
		e.live[lane] = !atStart
	}
}

// Edge starts a new edge.
func (e *Edges) Edge() { e.hasExit = false }

// Leave adds an exit from a lane.
func (e *Edges) Leave(lane, at int, score float64) {
	if e.live[uint8(lane)] {
		e.steps = append(e.steps, step{score, int32(at), role{uint8(lane), leaveStep, !e.hasExit}})
		e.hasExit = true
	}
}

// Enter adds an entry into a lane.
func (e *Edges) Enter(lane, at int, score float64) {
	if e.hasExit {
		e.steps = append(e.steps, step{score, int32(at), role{uint8(lane), enterStep, false}})
		e.live[uint8(lane)] = true
	}
}

// LeaveIf is Leave where wanted. It takes no branch, for a choice that is hard to predict.
func (e *Edges) LeaveIf(wanted bool, lane, at int, score float64) {
	n := asBit(wanted) & asBit(e.live[uint8(lane)])
	e.add(n, step{score, int32(at), role{uint8(lane), leaveStep, !e.hasExit}})
	e.hasExit = asBit(e.hasExit)|n != 0
}

// EnterIf is the same for Enter.
func (e *Edges) EnterIf(wanted bool, lane, at int, score float64) {
	n := asBit(wanted) & asBit(e.hasExit)
	e.add(n, step{score, int32(at), role{uint8(lane), enterStep, false}})
	e.live[uint8(lane)] = asBit(e.live[uint8(lane)])|n != 0
}

// add appends a step if n is 1, and not if it is 0.
func (e *Edges) add(n int, s step) {
	e.steps = append(e.steps, s)
	e.steps = e.steps[:len(e.steps)-1+n]
}

// Grow makes room for so many more exits, entries and barriers.
func (e *Edges) Grow(n int) { e.steps = slices.Grow(e.steps, n) }

// Bar ends every path that is in the lane.
func (e *Edges) Bar(lane int) {
	e.add(asBit(e.live[uint8(lane)]), step{role: role{lane: uint8(lane), kind: barStep}})
	e.live[uint8(lane)] = false
}

// Begin adds an exit from nowhere: paths start here. It belongs in the range that starts at 0.
func (e *Edges) Begin(score float64) {
	e.steps = append(e.steps, step{score: score, role: role{kind: beginStep, opens: !e.hasExit}})
	e.hasExit = true
}

// End adds an entry into nowhere: paths finish here. It belongs in the sequence's last range.
func (e *Edges) End(score float64) {
	if e.hasExit {
		e.steps = append(e.steps, step{score: score, role: role{kind: endStep}})
	}
}

// Carry states a lane's running sum at the end of the compiled range.
func (e *Edges) Carry(lane int, sum float64) { e.carry[lane] = sum }

// edgeFrom returns the index of the first edge that starts at or after step i.
func (e *Edges) edgeFrom(i int) int {
	for i < len(e.steps) && !e.steps[i].opens {
		i++
	}
	return min(i, len(e.steps))
}

// Len returns how much of the stream has been written. It marks a place for [SparsePosterior.Taken].
func (e *Edges) Len() int { return len(e.steps) }
