package accel

func (k kind) reachVector(front, past, peaks, scores, bounds *float64, depth int) {
	if k == avx512 {
		reachAVX512(front, past, peaks, scores, bounds, depth)
	} else {
		reachAVX2(front, past, peaks, scores, bounds, depth)
	}
}

//go:noescape
func reachAVX2(front, past, peaks, scores, bounds *float64, depth int)

//go:noescape
func reachAVX512(front, past, peaks, scores, bounds *float64, depth int)

func (k kind) stepsVector(fronts *front, symbols *[Block]int32, emissions, transitions, enter, leave *vec, sources *int32, slack *float64, stride, states, vectors int) {
	if k == avx512 {
		stepsAVX512(fronts, symbols, emissions, transitions, enter, leave, sources, slack, stride, states, vectors)
	} else {
		stepsAVX2(fronts, symbols, emissions, transitions, enter, leave, sources, slack, stride, states, vectors)
	}
}

//go:noescape
func stepsAVX2(fronts *front, symbols *[Block]int32, emissions, transitions, enter, leave *vec, sources *int32, slack *float64, stride, states, vectors int)

//go:noescape
func stepsAVX512(fronts *front, symbols *[Block]int32, emissions, transitions, enter, leave *vec, sources *int32, slack *float64, stride, states, vectors int)

func (k kind) runningSumsVector(sums *Sums, table *Row, index *uint16, count, mask int) {
	if k == avx512 {
		runningSumsAVX512(sums, table, index, count, mask)
	} else {
		runningSumsAVX2(sums, table, index, count, mask)
	}
}

//go:noescape
func runningSumsAVX2(sums *Sums, table *Row, index *uint16, count, mask int)

//go:noescape
func runningSumsAVX512(sums *Sums, table *Row, index *uint16, count, mask int)

// peakAVX2 and peakAVX512 add and compare in registers alone, for BenchmarkPeak.
func peakAVX2(rounds int)
func peakAVX512(rounds int)
