package decode

import (
	"math"
	"slices"
)

// neutralEntry names the made-up entries of a neutral start.
const neutralEntry = math.MinInt32

// candidate is a way into a lane: U at one position.
type candidate struct {
	u     float64
	at    int32
	entry int32 // the step that made it; negative if it comes from an earlier chunk
}

var noCandidate = candidate{u: noScore, entry: neutralEntry}

// laneState holds the candidates that a lane may still be left from.
type laneState struct {
	recent []candidate // recent[head:] are young enough for the duration table
	head   int
	tails  []candidate // the best older candidate under each geometric tail
	aged   bool        // false while tails is known to be empty
	leader candidate   // the one that new entries must come near to be kept
}

// frontier is the whole state of a sweep, between two edges.
type frontier struct {
	lanes    []laneState
	finished candidate // the best path that has reached an End
}

func newFrontier(laws []laneLaw) *frontier {
	f := &frontier{lanes: make([]laneState, len(laws))}
	for lane, law := range laws {
		f.lanes[lane].tails = slices.Repeat([]candidate{noCandidate}, len(law.tails))
	}
	f.clear()
	return f
}

func (f *frontier) clear() {
	for lane := range f.lanes {
		f.lanes[lane].clear()
	}
	f.finished = noCandidate
}

// neutral lets a path start in any lane at a position, for free.
func (f *frontier) neutral(at int) {
	f.clear()
	for lane := range f.lanes {
		f.lanes[lane].recent = append(f.lanes[lane].recent, candidate{0, int32(at), neutralEntry})
	}
}

func (l *laneState) clear() {
	l.recent, l.head, l.leader = l.recent[:0], 0, noCandidate
	if l.aged {
		for k := range l.tails {
			l.tails[k] = noCandidate
		}
	}
	l.aged = false
}

// sweep runs the recurrence over steps[from:to], which must be whole edges. It sets winner[i] to
// the entry that exit i is best reached from, or to the exit that entry i is best reached from.
// sparse.cl does the same on a device.
func (f *frontier) sweep(laws []laneLaw, steps []step, winner []int32, from, to int) {
	best, bestExit := noScore, int32(0)
	for i := from; i < to; i++ {
		s := &steps[i]
		if s.opens {
			best = noScore
		}
		switch s.kind {
		case leaveStep:
			value, entry := f.lanes[s.lane].leave(&laws[s.lane], s.at)
			winner[i] = entry
			if value += s.score; value > best {
				bestExit = int32(i)
			}
			best = max(best, value)
		case enterStep:
			if u := best + s.score; u > noScore {
				f.lanes[s.lane].enter(&laws[s.lane], candidate{u, s.at, int32(i)}, 0)
				winner[i] = bestExit
			}
		case barStep:
			f.lanes[s.lane].clear()
		case beginStep:
			if s.score > best {
				best, bestExit = s.score, int32(i)
			}
		case endStep:
			if u := best + s.score; u > f.finished.u {
				f.finished, winner[i] = candidate{u, 0, int32(i)}, bestExit
			}
		}
	}
}

// enter adds a candidate, unless it trails the leader by more than slack at every length to come.
// With no slack that changes no best path, and it drops most entries.
func (l *laneState) enter(law *laneLaw, c candidate, slack float64) (kept bool) {
	behind := l.leader.u - float64(law.decay*float64(c.at-l.leader.at)) - c.u
	leads := -asBit(behind <= 0) // all ones if so, which picks each field without a branch
	old := math.Float64bits(l.leader.u)
	l.leader.u = math.Float64frombits(old ^ (old^math.Float64bits(c.u))&uint64(leads))
	l.leader.at ^= (l.leader.at ^ c.at) & int32(leads)
	l.leader.entry ^= (l.leader.entry ^ c.entry) & int32(leads)
	kept = !(behind > law.spread+slack)
	l.recent = append(l.recent, c)
	l.recent = l.recent[:len(l.recent)-1+asBit(kept)]
	return kept
}

// leave returns the best U + P among the lane's candidates, and the entry that has it.
//
// Lists are a handful long and their winners unpredictable, so the time goes to wrong guesses at
// branches. The maxima are written so that they compile without any.
func (l *laneState) leave(law *laneLaw, at int32) (float64, int32) {
	for ; l.head < len(l.recent) && at-l.recent[l.head].at >= law.limit; l.head++ {
		l.aged = true
		rivals := [2]candidate{1: l.recent[l.head]}
		for k, tail := range law.tails {
			holder, old := &l.tails[k], &rivals[1]
			rivals[0] = *holder
			*holder = rivals[asBit(old.u >= holder.u+tail.over(old.at-holder.at))]
		}
	}
	// Scores are negated, since min takes fewer instructions than max.
	cost, entry := -noScore, int32(neutralEntry)
	if l.aged {
		holders := l.tails[:len(law.tails)]
		for k, tail := range law.tails {
			holder := holders[k]
			own := tail.over(holder.at+law.limit-at) - holder.u - tail.head
			if own < cost {
				entry = holder.entry
			}
			if own == cost {
				entry = max(entry, holder.entry)
			}
			cost = min(cost, own)
		}
	}
	table, shortest := law.table, at-law.min
	for _, c := range l.recent[l.head:] {
		k := int(shortest - c.at)
		if uint(k) >= uint(len(table)) {
			break // this candidate, and every later one, is too young
		}
		own := -c.u - table[k]
		if own <= cost {
			entry = c.entry
		}
		cost = min(cost, own)
	}
	return -cost, entry
}

// asBit turns a choice into an index, which needs no branch.
func asBit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// each visits every live candidate. A finished path counts as the lane after the last.
func (f *frontier) each(visit func(lane int, c *candidate)) {
	for lane := range f.lanes {
		l := &f.lanes[lane]
		if l.leader.u > noScore {
			visit(lane, &l.leader)
		}
		for k := range l.tails {
			if l.tails[k].u > noScore {
				visit(lane, &l.tails[k])
			}
		}
		for k := l.head; k < len(l.recent); k++ {
			visit(lane, &l.recent[k])
		}
	}
	if f.finished.u > noScore {
		visit(len(f.lanes), &f.finished)
	}
}

// offsetFrom reports whether f is g plus a constant, and which. From there on, both would choose alike.
func (f *frontier) offsetFrom(g *frontier) (offset float64, parallel bool) {
	known := false
	alike := func(a, b candidate) bool {
		if a.u == noScore || b.u == noScore {
			return a.u == b.u
		}
		if !known {
			offset, known = a.u-b.u, true
		}
		return a.entry == b.entry && a.u-b.u == offset
	}
	for lane := range f.lanes {
		a, b := &f.lanes[lane], &g.lanes[lane]
		if !alike(a.leader, b.leader) || !slices.EqualFunc(a.tails, b.tails, alike) || !slices.EqualFunc(a.recent[a.head:], b.recent[b.head:], alike) {
			return 0, false
		}
	}
	parallel = alike(f.finished, g.finished)
	return offset, parallel
}

// copyFrom makes f the same as g plus a constant.
func (f *frontier) copyFrom(g *frontier, offset float64) {
	for lane := range f.lanes {
		to, from := &f.lanes[lane], &g.lanes[lane]
		to.recent, to.head = append(to.recent[:0], from.recent[from.head:]...), 0
		copy(to.tails, from.tails)
		to.leader, to.aged = from.leader, from.aged
	}
	f.finished = g.finished
	f.each(func(_ int, c *candidate) { c.u += offset })
}
