package hsmm

import "math/rand/v2"

// Window is the positions Start to End of one of several sequences.
type Window struct{ Sequence, Start, End int }

// SampleWindows picks about budget positions from sequences of the given lengths, as windows of at most
// size positions, in order: one from each of some equal stretches. Within the budget they cover everything.
func SampleWindows(lengths []int, budget, size int) []Window {
	total := 0
	for _, length := range lengths {
		total += length
	}
	var windows []Window
	// At the same place in every stretch, they would meet the same loci in every copy of a genome.
	random := rand.New(rand.NewPCG(0, 0))
	seen, taken, offset := 0, 0, random.Float64()
	for sequence, length := range lengths {
		for start := 0; start < length; start += size {
			end := min(start+size, length)
			seen += end - start
			// Take a window when the position at that share of it is due.
			if due := taken + int(offset*float64(end-start)); float64(float64(due)*float64(total)) < float64(float64(seen)*float64(budget)) {
				windows, taken = append(windows, Window{sequence, start, end}), taken+end-start
				offset = random.Float64()
			}
		}
	}
	return windows
}

// Draw returns an index, with a chance in proportion to its weight.
func Draw(random *rand.Rand, weights []float64) int {
	rest := float64(random.Float64() * Sum(weights))
	for i, weight := range weights {
		if rest -= weight; rest < 0 {
			return i
		}
	}
	return len(weights) - 1
}
