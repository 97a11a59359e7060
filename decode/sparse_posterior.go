package decode

import (
	"slices"
	"sort"
	"sync"

	"github.com/annotate/annotate/model"
)

// SparsePosterior holds the forward and backward sums over a range of a sequence.
type SparsePosterior struct {
	laws              []laneLaw
	edges             Edges
	forward, backward []float64 // up to each entry, and on from each exit, with its own score
	total             float64
	entries, exits    [][]int32 // each lane's steps, in order
	indexed           bool      // whether entries and exits are made yet
	likely            []int32
	terms             []float64 // room for sumLeaving
	state             *frontier
}

var sparsePosteriors = sync.Pool{New: func() any { return new(SparsePosterior) }}

// Posterior runs forward-backward over positions from to to of a sequence of the given length,
// and passes the result to use, which must not keep it. Where the range stops short of the
// sequence's end, a path may begin or finish in any lane, so leave a margin round what is asked.
func (s *Sparse) Posterior(compile Compiler, sequence, length, from, to int, use func(*SparsePosterior)) {
	p, _ := sparsePosteriors.Get().(*SparsePosterior)
	defer sparsePosteriors.Put(p)
	if len(p.laws) == 0 || &p.laws[0] != &s.laws[0] {
		p.laws, p.state = s.laws, newFrontier(s.laws)
		p.entries, p.exits = make([][]int32, len(s.laws)), make([][]int32, len(s.laws))
	}
	e := &p.edges
	e.reset(len(s.laws), from == 0)
	if from > 0 {
		e.Begin(0)
		for lane := range s.laws {
			e.Enter(lane, from-neutralReach, 0)
		}
	}
	compile(e, sequence, from, to)
	if to < length {
		e.Edge()
		for lane, sum := range e.carry {
			e.Leave(lane, to+neutralReach, sum)
		}
		e.End(0)
	}
	p.indexed = false
	p.forward = slices.Grow(p.forward[:0], len(e.steps))[:len(e.steps)]
	p.backward = slices.Grow(p.backward[:0], len(e.steps))[:len(e.steps)]
	p.sumForward()
	p.sumBackward()
	use(p)
}

// neutralReach puts a cut range's made-up entries and exits outside any overlap, in positions,
// so that each lane's steps stay in order.
const neutralReach = 1000

func (p *SparsePosterior) index() {
	if p.indexed {
		return
	}
	p.indexed = true
	for lane := range p.laws {
		p.entries[lane], p.exits[lane] = p.entries[lane][:0], p.exits[lane][:0]
	}
	for i, s := range p.edges.steps {
		switch s.kind {
		case enterStep:
			p.entries[s.lane] = append(p.entries[s.lane], int32(i))
		case leaveStep:
			p.exits[s.lane] = append(p.exits[s.lane], int32(i))
		}
	}
}

// negligible is how far behind a way may lie and still be summed, in nats. What is dropped changes a
// probability by less than 1e-5 a way.
const negligible = 12

// sumForward is the sweep with sum for max.
func (p *SparsePosterior) sumForward() {
	steps, add := p.edges.steps, logAdder()
	p.state.clear()
	p.total = noScore
	flow := noScore
	for i := range steps {
		s := &steps[i]
		if s.opens {
			flow = noScore
		}
		switch lane, law := &p.state.lanes[s.lane], &p.laws[s.lane]; s.kind {
		case leaveStep:
			p.forward[i] = p.sumLeaving(lane, law, s.at, add)
			flow = add.of(flow, p.forward[i]+s.score)
		case enterStep:
			u := flow + s.score
			if u > noScore && !lane.enter(law, candidate{u: u, at: s.at}, negligible) {
				u = noScore
			}
			p.forward[i] = u
		case barStep:
			lane.clear()
		case beginStep:
			flow = add.of(flow, s.score)
		case endStep:
			p.total = add.of(p.total, flow+s.score)
		}
	}
}

// sumBackward is the same from right to left, where exits are entries and positions are negated.
// It follows only the exits that some path is likely to take, which are few.
func (p *SparsePosterior) sumBackward() {
	steps, add := p.edges.steps, logAdder()
	p.state.clear()
	p.likely = p.likely[:0]
	flow := noScore
	for i := len(steps) - 1; i >= 0; i-- {
		s := &steps[i]
		switch lane := &p.state.lanes[s.lane]; s.kind {
		case enterStep:
			if p.forward[i] > noScore && len(lane.recent) > 0 {
				flow = add.of(flow, s.score+p.sumLeaving(lane, &p.laws[s.lane], -s.at, add))
			}
		case leaveStep:
			if p.backward[i] = flow + s.score; p.forward[i]+p.backward[i] > p.total-negligible {
				lane.recent = append(lane.recent, candidate{u: p.backward[i], at: -s.at})
				p.likely = append(p.likely, int32(i))
			}
		case barStep:
			lane.clear()
		case endStep:
			flow = add.of(flow, s.score)
		case beginStep:
		}
		if s.opens {
			flow = noScore
		}
	}
	slices.Reverse(p.likely)
}

// sumLeaving is leave with sum for max.
func (p *SparsePosterior) sumLeaving(l *laneState, law *laneLaw, at int32, add *logAddTable) float64 {
	for ; l.head < len(l.recent) && at-l.recent[l.head].at >= law.limit; l.head++ {
		l.aged = true
		old := l.recent[l.head]
		for k, tail := range law.tails {
			holder := &l.tails[k]
			holder.u, holder.at = add.of(old.u, holder.u+tail.over(old.at-holder.at)), old.at
		}
	}
	young := l.recent[l.head:]
	if most := len(young) + len(law.tails); most > len(p.terms) {
		p.terms = make([]float64, 2*most)
	}
	terms, n, cost := p.terms, 0, -noScore // min takes fewer instructions than max
	if l.aged {
		holders := l.tails[:len(law.tails)]
		for k, tail := range law.tails {
			term := holders[k].u + tail.head + tail.over(at-holders[k].at-law.limit)
			terms[k], cost = term, min(cost, -term)
		}
		n = len(holders)
	}
	table, shortest := law.table, at-law.min
	for _, c := range young {
		k := int(shortest - c.at)
		if uint(k) >= uint(len(table)) {
			break
		}
		term := c.u + table[k]
		terms[n], cost = term, min(cost, -term)
		n++
	}
	if n == 1 || cost == -noScore {
		return -cost
	}
	return add.all(terms[:n], -cost)
}

// Likely lists, in order, the places in the stream of the exits that a path may well take. [SparsePosterior.Taken]
// is next to nothing between two marks that hold none.
func (p *SparsePosterior) Likely() []int32 { return p.likely }

// Of returns the probability that a path holds these segments, one straight after the other.
// No barrier may lie inside a segment.
func (p *SparsePosterior) Of(run ...Segment) float64 {
	if len(run) == 0 || p.total == noScore {
		return 0
	}
	p.index()
	add, first, last := logAdder(), run[0], run[len(run)-1]
	into, out := noScore, noScore
	for _, i := range p.stepsAt(p.entries[first.State], first.Start) {
		into = add.of(into, p.forward[i])
	}
	for _, i := range p.stepsAt(p.exits[last.State], last.End) {
		out = add.of(out, p.backward[i])
	}
	score := into + out - p.total
	for k, segment := range run {
		score += p.laws[segment.State].sumAt(int32(segment.End-segment.Start), add)
		if k > 0 {
			score += p.link(run[k-1], segment, add)
		}
	}
	return min(1, model.Exp(score))
}

// Taken returns the probability that a path takes one of the edges between two marks of [Edges.Len].
// No path may take two of them.
func (p *SparsePosterior) Taken(from, to int) float64 {
	sum := 0.0
	for i := from; i < to; i++ {
		if p.edges.steps[i].kind == leaveStep {
			if score := p.forward[i] + p.backward[i] - p.total; score > -negligible {
				sum += model.Exp(score)
			}
		}
	}
	return min(1, sum)
}

// link sums the edges that lead from one segment into the next.
func (p *SparsePosterior) link(from, to Segment, add *logAddTable) float64 {
	steps, sum := p.edges.steps, noScore
	for _, exit := range p.stepsAt(p.exits[from.State], from.End) {
		for _, s := range steps[exit:p.edges.edgeFrom(int(exit)+1)] {
			if s.kind == enterStep && int(s.lane) == to.State && int(s.at) == to.Start {
				sum = add.of(sum, steps[exit].score+s.score)
			}
		}
	}
	return sum
}

func (p *SparsePosterior) stepsAt(ordered []int32, at int) []int32 {
	position := func(k int) int { return int(p.edges.steps[ordered[k]].at) }
	from := sort.Search(len(ordered), func(k int) bool { return position(k) >= at })
	to := from
	for to < len(ordered) && position(to) == at {
		to++
	}
	return ordered[from:to]
}

// sumAt is the score of a length, summed over the tails.
func (l *laneLaw) sumAt(length int32, add *logAddTable) float64 {
	if length < l.min {
		return noScore
	}
	if length < l.limit {
		return l.table[length-l.min]
	}
	sum := noScore
	for _, tail := range l.tails {
		sum = add.of(sum, tail.head+tail.over(length-l.limit))
	}
	return sum
}
