package decode

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/annotate/annotate/model"
)

// maxLanes is what fits in a step's lane field, less the lane that collects finished paths.
const maxLanes = 255

// Sparse decodes models whose segments end only at sites. Its states are called lanes, and its
// input is a stream of [Edges]. The recurrence is the dense one, over short lists of candidates:
//
//	leave(j, t) = max over entries s of lane j of U[j](s) + P[j](t-s)
//	U[j](s)     = max over the edge's exits (i, t) of leave(i, t) + exit score, plus entry score
//
// The scores carry A and the running sums of B. Of two paths that tie, the one that entered its
// lane later in the stream wins; of two exits of one edge, the earlier.
//
// A Sparse is safe for concurrent use.
type Sparse struct {
	laws      []laneLaw
	chunkSize int
}

// Compiler writes the edges that positions from to to (excluded) of a sequence give rise to.
// The edges of adjoining ranges must add up to those of the whole. It is called concurrently.
type Compiler func(edges *Edges, sequence, from, to int)

// SparsePath is the best parse of a sequence. If none is possible, Score is -Inf.
type SparsePath struct {
	Segments []Segment
	Score    float64
}

// laneLaw is a lane's duration law, as scores.
type laneLaw struct {
	min, limit int32 // the table covers the lengths from min up to limit, excluded
	table      []float64
	tails      []laneTail
	// For any lengths d ≤ e that the law allows, P(d) ≤ P(e) + spread + decay·(e-d).
	spread, decay float64
}

// laneTail scores a length d ≥ limit as head + slope·(d - limit).
type laneTail struct{ head, slope float64 }

// NewSparse returns a decoder with one lane for each law. It compiles and decodes chunkSize
// positions at a time, which bounds its memory and changes no result.
func NewSparse(laws []*model.Duration, chunkSize int) (*Sparse, error) {
	if len(laws) > maxLanes || chunkSize < 1 {
		return nil, fmt.Errorf("%d lanes in chunks of %d: need at most %d lanes and a positive chunk size", len(laws), chunkSize, maxLanes)
	}
	s := &Sparse{laws: make([]laneLaw, len(laws)), chunkSize: chunkSize}
	firstUse := map[*model.Duration]int{} // lanes that share a law share a table in the cache
	for lane, law := range laws {
		if earlier, ok := firstUse[law]; ok {
			s.laws[lane] = s.laws[earlier]
			continue
		}
		firstUse[law] = lane
		var err error
		if s.laws[lane], err = newLaneLaw(law); err != nil {
			return nil, fmt.Errorf("lane %d: %w", lane, err)
		}
	}
	return s, nil
}

func newLaneLaw(law *model.Duration) (laneLaw, error) {
	l := laneLaw{min: int32(law.Min), limit: int32(law.Min + len(law.Probs)), table: make([]float64, len(law.Probs))}
	for k, p := range law.Probs {
		if !(p >= 0) || math.IsInf(p, 1) {
			return l, fmt.Errorf("length %d has probability %v", law.Min+k, p)
		}
		l.table[k] = model.Score(p)
	}
	for _, tail := range law.Tails {
		if !(tail.Stay > 0 && tail.Stay < 1 && tail.Mass >= 0) || math.IsInf(tail.Mass, 1) {
			return l, fmt.Errorf("a tail has mass %v and stay %v", tail.Mass, tail.Stay)
		}
		if tail.Mass > 0 {
			l.tails = append(l.tails, laneTail{model.Score(tail.Mass * (1 - tail.Stay)), model.Score(tail.Stay)})
		}
	}
	l.bound()
	return l, nil
}

// bound sets spread and decay. Without a tail, or with a hole in the table, spread is infinite.
func (l *laneLaw) bound() {
	if l.spread = math.Inf(1); len(l.tails) == 0 {
		return
	}
	slowest := slices.MaxFunc(l.tails, func(a, b laneTail) int { return cmp.Compare(a.slope, b.slope) })
	l.spread, l.decay = 0, -slowest.slope
	floor := slowest.head // of P(e) + decay·(e-limit), over the lengths e from here up
	for _, tail := range l.tails {
		l.spread = max(l.spread, tail.head-floor)
	}
	for k, score := range slices.Backward(l.table) {
		if score += slowest.over(int32(len(l.table) - k)); score > floor {
			l.spread = max(l.spread, score-floor)
		} else {
			floor = score
		}
	}
}

func (t laneTail) over(length int32) float64 {
	return float64(t.slope * float64(length))
}
