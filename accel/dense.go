package accel

import (
	"math"
	"slices"
)

// Block is the number of positions that a [Sweep] takes at once.
const Block = 8

// lanes is the number of states that lie side by side in memory, on every processor.
const lanes = 8

// vec holds a score for each state of a group.
type vec [lanes]float64

var impossible = math.Inf(-1)

// quantum is the resolution of a score.
const quantum = 0x1p-24

func splat(x float64) vec { return vec{x, x, x, x, x, x, x, x} }

func filled(n int, x float64) []vec {
	vs := make([]vec, n)
	for i := range vs {
		vs[i] = splat(x)
	}
	return vs
}

// Lengths scores the length of a state's segments.
type Lengths struct {
	// Scores[d-1] is the score of length d. It is not empty.
	Scores []float64
	// Stay is added for each position past the table: -Inf, or the score of a geometric tail.
	Stay float64
}

// At returns the score of length d, which is at least 1.
func (l Lengths) At(d int) float64 {
	n := len(l.Scores)
	if d <= n {
		return l.Scores[d-1]
	}
	return l.Scores[n-1] + float64(float64(d-n)*l.Stay)
}

// Scores is a hidden semi-Markov model as the kernels take it. Every score is -Inf or a multiple
// of 2^-24, and sums must stay below 2^29 in size: then they are exact, in any order.
type Scores struct {
	Transitions [][]float64 // [from][to]
	Emissions   [][]float64 // [state][symbol]
	Lengths     []Lengths   // of a whole segment
	LastLengths []Lengths   // of one cut off by the end; the same table sizes and tails as Lengths
}

// Dense is a model laid out for sweeping, in groups of eight states. It is safe for concurrent use.
type Dense struct {
	scores      *Scores
	states      int
	groups      []groupLengths
	depth       int         // of all groups together
	transitions []vec       // [from][group]
	into        [][]float64 // the same, as [to][from]
	emissions   []vec       // [symbol][group]
	// slack is how far below the second best state another may be left, and still be the best way
	// into any. It is -Inf if a state cannot follow every other.
	slack float64
}

// groupLengths is P for one group of states.
type groupLengths struct {
	depth  int         // blocks of the past that are kept one by one; older ones merge into the tail
	scores []vec       // scores[d] for length d
	bounds []tileBound // one for each of those blocks, latest first
	stay   vec
}

// tileBound bounds P over a tile: the lengths from any start in one past block to any end in the next block.
type tileBound struct {
	low, high vec
	beyond    vec // the highest score in this tile, any older one and the tail
}

// NewDense lays out the scores, which must not change afterwards.
func NewDense(scores *Scores) *Dense {
	d := &Dense{scores: scores, states: len(scores.Lengths)}
	for first := 0; first < d.states; first += lanes {
		d.groups = append(d.groups, newGroupLengths(scores.Lengths[first:min(first+lanes, d.states)]))
		d.depth += d.groups[first/lanes].depth
	}
	width := len(d.groups)
	d.transitions = filled(d.states*width, impossible)
	d.emissions = make([]vec, len(scores.Emissions[0])*width)
	for j := range d.states {
		into, worst := make([]float64, d.states), 0.0
		for i, row := range scores.Transitions {
			into[i], d.transitions[i*width+j/lanes][j%lanes] = row[j], row[j]
			if i != j {
				worst = min(worst, row[j])
			}
		}
		// One of the best two states is not j, and so leads there for no less than worst.
		d.into, d.slack = append(d.into, into), min(d.slack, worst-max(slices.Max(into), -math.MaxFloat64)-quantum)
		for symbol, score := range scores.Emissions[j] {
			d.emissions[symbol*width+j/lanes][j%lanes] = score
		}
	}
	return d
}

func newGroupLengths(states []Lengths) groupLengths {
	g := groupLengths{depth: 1, stay: splat(impossible)}
	for _, lengths := range states {
		// The shortest segment from before the kept blocks must be past the table.
		g.depth = max(g.depth, (len(lengths.Scores)+Block-2)/Block)
	}
	g.scores = filled((g.depth+1)*Block+2, impossible)
	g.bounds = make([]tileBound, g.depth)
	for lane, lengths := range states {
		g.stay[lane] = lengths.Stay
		for d := 1; d < len(g.scores); d++ {
			g.scores[d][lane] = lengths.At(d)
		}
	}
	beyond := g.scores[g.depth*Block+2]
	for age := g.depth - 1; age >= 0; age-- {
		tile := g.scores[age*Block+2 : (age+2)*Block+1]
		low, high := tile[0], tile[0]
		for d := range tile {
			for lane := range states {
				low[lane] = smaller(low[lane], tile[d][lane])
				high[lane] = larger(high[lane], tile[d][lane])
			}
		}
		for lane := range beyond {
			beyond[lane] = larger(beyond[lane], high[lane])
		}
		g.bounds[age] = tileBound{low, high, beyond}
	}
	return g
}

// larger is max without its care for NaN and signed zeros, which costs more than the comparison.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

func smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}
