package decode_test

import (
	"fmt"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/job/hsmmcase"
	"github.com/annotate/annotate/model"
)

// benchmarkViterbi also reports the cells of the factorised recurrence, T·N·(N+D), whether or not
// the bounds skip them. A cell is one add and one max.
func benchmarkViterbi(b *testing.B, c *hsmmcase.Case, options decode.Options) {
	b.Helper()
	for b.Loop() {
		if _, err := decode.Viterbi(b.Context(), c.Model, [][]uint16{c.Symbols}, options); err != nil {
			b.Fatal(err)
		}
	}
	n, steps := len(c.Names), float64(b.N*len(c.Symbols))
	b.ReportMetric(float64(b.Elapsed())/steps, "ns/position")
	b.ReportMetric(steps*float64(n*(n+len(c.Model.Durations[0].Probs)))/float64(b.Elapsed()), "Gcells/s")
}

func BenchmarkPaperGrid(b *testing.B) {
	for _, steps := range []int{10_000, 100_000, 1_000_000} {
		for _, states := range []int{10, 15, 25, 50, 75} {
			for _, longest := range []int{100, 250, 500, 1000} {
				b.Run(fmt.Sprintf("T=%d/N=%d/D=%d", steps, states, longest), func(b *testing.B) {
					benchmarkViterbi(b, hsmmcase.Sample(states, longest, steps, hsmmcase.Bell), decode.Options{})
				})
			}
		}
	}
}

// BenchmarkShapes runs on one core, to be set beside accel's BenchmarkPeak.
func BenchmarkShapes(b *testing.B) {
	for _, shape := range []hsmmcase.Shape{hsmmcase.Bell, hsmmcase.Flat, hsmmcase.Jagged} {
		for _, backend := range accel.Available()[1:] {
			b.Run(fmt.Sprintf("%s/%v", shape, backend), func(b *testing.B) {
				benchmarkViterbi(b, hsmmcase.Sample(25, 1000, 100_000, shape), decode.Options{Threads: 1, Backend: backend})
			})
		}
	}
}

// chromatinLike has ten states, with explicit lengths to 16 and a geometric tail.
func chromatinLike() *hsmmcase.Case {
	c := hsmmcase.Sample(10, 17, 1_000_000, hsmmcase.Bell)
	for j, d := range c.Model.Durations {
		for k := range d.Probs {
			d.Probs[k] *= 0.9
		}
		c.Model.Durations[j] = model.Duration{Min: 1, Probs: d.Probs[:16], Tails: []model.Tail{{Mass: 0.1, Stay: 0.99}}}
	}
	return c
}

func BenchmarkTails(b *testing.B) {
	b.Run("Viterbi", func(b *testing.B) { benchmarkViterbi(b, chromatinLike(), decode.Options{Threads: 1}) })
	b.Run("Expect", func(b *testing.B) {
		c := chromatinLike()
		for b.Loop() {
			if _, err := decode.Expect(b.Context(), c.Model, [][]uint16{c.Symbols}, decode.Options{Threads: 1}); err != nil {
				b.Fatal(err)
			}
		}
	})
}
