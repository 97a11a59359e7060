package main

// peakVectors is the number of independent maxima in a round: enough to hide any latency.
const peakVectors = 12

// generatePeak writes a loop of adds and maxima that touches no memory.
func generatePeak(m machine, name string) {
	m.function(name, "rounds")
	rounds, term, sum, best := loaded(m, "rounds"), m.newVector(), m.newVector(), newVectors(m, peakVectors)
	for _, v := range append(best, term) {
		m.splat(v, 0)
	}
	m.label("round")
	for _, v := range best {
		m.apply(add, sum, term, term)
		m.apply(maximum, v, v, sum)
	}
	repeat(m, rounds, "round")
	m.ret()
}
