package accel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomRows(rng *rand.Rand, rows, positions int) ([]Row, []uint16) {
	table, index := make([]Row, rows), make([]uint16, positions)
	for i := range table {
		for track := range RowWidth {
			table[i][track] = int16(rng.Uint32())
		}
	}
	for i := range index {
		index[i] = uint16(rng.Uint32())
	}
	return table, index
}

func TestRunningSumsMatchTheirDefinition(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		table, index := randomRows(rng, 1<<rng.IntN(9), int(seed))
		// The rows before and after the sums must stay as they are, and the sums must wrap round.
		before := make([]Sums, len(index)+3)
		for i := range before {
			for track := range RowWidth {
				before[i][track] = 1<<31 - 1 - rng.Int32N(1000)
			}
		}
		want := slices.Clone(before)
		for i, at := range index {
			for track, score := range table[int(at)%len(table)] {
				want[i+2][track] = want[i+1][track] + int32(score)
			}
		}
		for _, backend := range Available() {
			got := slices.Clone(before)
			if backend.RunningSums(got[1:], table, index); !slices.Equal(got, want) {
				t.Fatalf("seed %d on %v: got %v, want %v", seed, backend, got, want)
			}
		}
	}
}

func BenchmarkRunningSums(b *testing.B) {
	table, index := randomRows(rand.New(rand.NewPCG(1, 1)), 4096, 4096)
	sums := make([]Sums, len(index)+1)
	for _, backend := range Available()[1:] {
		b.Run(backend.String(), func(b *testing.B) {
			for b.Loop() {
				backend.RunningSums(sums, table, index)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(index)), "ns/row")
		})
	}
}
