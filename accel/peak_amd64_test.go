package accel

import "testing"

// BenchmarkPeak measures the most cells, of an add and a max each, that one core can do.
func BenchmarkPeak(b *testing.B) {
	const rounds, cellsPerRound = 1 << 16, 12
	for _, k := range vectorKinds[1:] {
		b.Run(names[k], func(b *testing.B) {
			for b.Loop() {
				map[kind]func(int){avx2: peakAVX2, avx512: peakAVX512}[k](rounds)
			}
			b.ReportMetric(float64(b.N*rounds*cellsPerRound*vectorLanes[k])/float64(b.Elapsed()), "Gcells/s")
		})
	}
}
