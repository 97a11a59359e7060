package decode

import (
	"math"
	"sync"

	"github.com/annotate/annotate/model"
)

const (
	logAddReach = 20 // nats; a term smaller by more adds under 3e-9
	logAddCells = 32 // to the nat, or to the doubling; a parabola over one cell is right within 2e-6
)

// parabola stands for a function within half a cell of a whole number of cells.
type parabola struct{ value, slope, curve float64 }

// parabolas has room for any index of ten bits, which spares a check.
type parabolas [1 << 10]parabola

// interpolate returns the function that the parabolas describe, at x cells. It takes no branch.
func interpolate(cells *parabolas, x float64) float64 {
	const rounder = 1 << 52 // adding it leaves the nearest whole number in the lowest bits
	rounded := x + rounder
	cell := &cells[math.Float64bits(rounded)<<54>>54]
	x -= rounded - rounder
	return cell.value + float64(x*(cell.slope+float64(x*cell.curve)))
}

// logAddTable adds probabilities that are given as logarithms, with the same bits on every processor.
type logAddTable struct {
	// These two are zero from logAddReach on.
	pair parabolas // log(1 + exp(-x))
	exp  parabolas // exp(-x)
	log  parabolas // log(1 + x), up to x = 1
}

var logAdder = sync.OnceValue(func() *logAddTable {
	const step, halfSquare = 1.0 / logAddCells, 0.5 / (logAddCells * logAddCells)
	t := new(logAddTable)
	for cell := range logAddReach * logAddCells {
		small := model.Exp(-float64(cell) * step)
		share := small / (1 + small)
		t.pair[cell] = parabola{model.Log(1 + small), -share * step, share * (1 - share) * halfSquare}
		t.exp[cell] = parabola{small, -small * step, small * halfSquare}
	}
	for cell := range logAddCells + 1 {
		x := float64(logAddCells+cell) * step
		t.log[cell] = parabola{model.Log(x), step / x, -halfSquare / (x * x)}
	}
	return t
})

// of returns log(exp(a) + exp(b)).
func (t *logAddTable) of(a, b float64) float64 {
	if a == noScore {
		return b
	}
	return t.ofBoth(a, b)
}

// ofBoth is apart so that the test before it is inlined.
func (t *logAddTable) ofBoth(a, b float64) float64 {
	return max(a, b) + interpolate(&t.pair, cellsWithinReach(math.Abs(a-b)))
}

func cellsWithinReach(nats float64) float64 { return float64(min(nats, logAddReach) * logAddCells) }

// all returns the logarithm of the sum of the terms' exponentials, given the greatest, which must be finite.
func (t *logAddTable) all(terms []float64, top float64) float64 {
	sum := 0.0
	for _, term := range terms {
		sum += interpolate(&t.exp, cellsWithinReach(top-term))
	}
	const fractionBits, bias = 52, 1023
	bits := math.Float64bits(sum)
	fraction := float64(float64(int64(bits&(1<<fractionBits-1))) * (float64(logAddCells) / (1 << fractionBits)))
	return float64(float64(int(bits>>fractionBits)-bias)*math.Ln2) + interpolate(&t.log, fraction) + top
}
