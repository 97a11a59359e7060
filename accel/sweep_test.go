package accel

import (
	"math/rand/v2"
	"testing"
)

// BenchmarkUnprunedSweep is the kernels alone, with bounds so loose that they skip nothing. A cell
// is one add and one max.
func BenchmarkUnprunedSweep(b *testing.B) {
	const states, longest, positions = 24, 1000, 1 << 14
	rng, scores := rand.New(rand.NewPCG(1, 2)), &Scores{}
	random := func(size int) []float64 {
		row := make([]float64, size)
		for i := range row {
			row[i] = -float64(rng.IntN(10<<24)) * quantum
		}
		return row
	}
	for range states {
		scores.Transitions, scores.Emissions = append(scores.Transitions, random(states)), append(scores.Emissions, []float64{0})
		scores.Lengths = append(scores.Lengths, Lengths{random(longest), impossible})
	}
	dense, symbols := NewDense(scores), make([]int32, positions)
	dense.slack = impossible
	for _, group := range dense.groups {
		for age := range group.bounds {
			group.bounds[age] = tileBound{splat(impossible), splat(1e6), splat(1e6)}
		}
	}
	for _, backend := range Available()[1:] {
		b.Run(backend.String(), func(b *testing.B) {
			sweep := backend.NewSweep(dense)
			from, _ := sweep.Run(dense.Start(random(states)), symbols[:2*longest], Checkpoint{})
			for b.Loop() {
				sweep.Run(from, symbols, Checkpoint{})
			}
			b.ReportMetric(float64(b.N*positions*states*(states+longest))/float64(b.Elapsed()), "Gcells/s")
		})
	}
}
