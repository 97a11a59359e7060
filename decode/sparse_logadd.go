package decode

import (
	"sync"

	"github.com/annotate/annotate/model"
)

const (
	logAddReach = 20 // nats; a term smaller by more adds under 3e-9
	logAddCells = 16 // to the nat; a parabola over one cell is right within 1e-6
)

// logAddTable holds log(1 + exp(-x)) as one parabola for each cell.
type logAddTable [logAddReach * logAddCells]struct{ value, slope, curve float64 }

var logAdder = sync.OnceValue(func() *logAddTable {
	table := new(logAddTable)
	for cell := range table {
		small := model.Exp(-(float64(cell) + 0.5) / logAddCells)
		share := small / (1 + small)
		table[cell].value = model.Log(1 + small)
		table[cell].slope = -share / logAddCells
		table[cell].curve = share * (1 - share) / (2 * logAddCells * logAddCells)
	}
	return table
})

// of returns log(exp(a) + exp(b)), with the same bits on every processor.
func (t *logAddTable) of(a, b float64) float64 {
	if a < b {
		a, b = b, a
	}
	x := float64((a - b) * logAddCells)
	if !(x < float64(len(t))) { // also NaN, when both are -Inf
		return a
	}
	cell := &t[int(x)]
	x -= float64(int(x)) + 0.5
	return a + cell.value + float64(x*(cell.slope+float64(x*cell.curve)))
}
