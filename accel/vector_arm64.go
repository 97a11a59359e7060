package accel

func (kind) reachVector(front, past, peaks, scores, bounds *float64, depth int) {
	reachNEON(front, past, peaks, scores, bounds, depth)
}

//go:noescape
func reachNEON(front, past, peaks, scores, bounds *float64, depth int)

func (kind) stepsVector(fronts *front, symbols *[Block]int32, emissions, transitions, enter, leave *vec, sources *int32, slack *float64, stride, states, vectors int) {
	stepsNEON(fronts, symbols, emissions, transitions, enter, leave, sources, slack, stride, states, vectors)
}

//go:noescape
func stepsNEON(fronts *front, symbols *[Block]int32, emissions, transitions, enter, leave *vec, sources *int32, slack *float64, stride, states, vectors int)

func (kind) runningSumsVector(sums *Sums, table *Row, index *uint16, count, mask int) {
	runningSumsNEON(sums, table, index, count, mask)
}

//go:noescape
func runningSumsNEON(sums *Sums, table *Row, index *uint16, count, mask int)
