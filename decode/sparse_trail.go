package decode

import "slices"

// trail is the path behind an entry. Trails are all that is kept of a decoded chunk.
type trail struct {
	lane, at int32
	leftAt   int32 // where the segment before was left
	before   *trail
}

// handover is the true state at the end of a chunk, as the next chunk needs it.
type handover struct {
	state  *frontier
	trails []*trail // of the candidates, whose entries are numbered from -len(trails) to -1
	base   float64  // what has been taken off the scores to keep their sums exact
}

// tracer follows the winners of one chunk back into the trails of the chunk before.
type tracer struct {
	steps   []step
	winner  []int32
	earlier []*trail
	known   map[int32]*trail // nil when only one path is traced
}

func (t *tracer) trailOf(entry int32) *trail {
	var first *trail
	link := &first
	for {
		if entry < 0 {
			*link = t.earlier[len(t.earlier)+int(entry)]
			return first
		}
		if *link = t.known[entry]; *link != nil {
			return first
		}
		exit := t.winner[entry]
		node := &trail{lane: int32(t.steps[entry].lane), at: t.steps[entry].at, leftAt: t.steps[exit].at}
		*link, link = node, &node.before
		if t.known != nil {
			t.known[entry] = node
		}
		if t.steps[exit].kind == beginStep {
			return first
		}
		entry = t.winner[exit]
	}
}

// handOver traces the live candidates, and moves them to the next chunk's running sums.
func (t *tracer) handOver(state *frontier, carry []float64, base float64) handover {
	var entries []int32
	top := noScore
	state.each(func(lane int, c *candidate) {
		entries = append(entries, c.entry)
		if lane < len(carry) {
			c.u += carry[lane]
		}
		top = max(top, c.u)
	})
	if len(entries) == 0 {
		return handover{state: state}
	}
	slices.Sort(entries) // the new numbers keep the order, which decides ties
	entries = slices.Compact(entries)
	state.each(func(_ int, c *candidate) {
		rank, _ := slices.BinarySearch(entries, c.entry)
		c.u, c.entry = c.u-top, int32(rank-len(entries))
	})
	t.known = map[int32]*trail{}
	trails := make([]*trail, len(entries))
	for k, entry := range entries {
		trails[k] = t.trailOf(entry)
	}
	return handover{state, trails, base + top}
}

// finish returns the best path that has reached an End.
func (t *tracer) finish(state *frontier, base float64) SparsePath {
	if state.finished.u == noScore {
		return SparsePath{Score: noScore}
	}
	last, count := t.trailOf(state.finished.entry), 0
	for node := last; node.before != nil; node = node.before {
		count++
	}
	segments := make([]Segment, count)
	for node := last; node.before != nil; node = node.before {
		count--
		segments[count] = Segment{State: int(node.before.lane), Start: int(node.before.at), End: int(node.leftAt)}
	}
	return SparsePath{segments, base + state.finished.u}
}
