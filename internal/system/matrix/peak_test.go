//go:build amd64 || arm64

package matrix

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

type peakKernel struct {
	run   func(rounds int)
	lanes int
}

// vectorsPerRound is accel/gen's peakRound.
const vectorsPerRound = 24

func dense(m, n, k int) Shape { return Shape{M: m, N: n, K: k, ARow: k, ACol: 1, BRow: n, CRow: n} }
func transposed(m, n, k int) Shape {
	return Shape{M: m, N: n, K: k, ARow: 1, ACol: m, BRow: n, CRow: n}
}

// BenchmarkProduct reports multiply-adds a second, and their share of what the same instructions do in
// registers alone. Plain Go is held to the CPU's best. Each product is timed beside as much work at the peak,
// and the medians are reported, so that a change of clock speed or a busy machine matters little.
func BenchmarkProduct(b *testing.B) {
	shapes := []struct {
		name string
		Shape
	}{
		{"convolution", Shape{M: 4096, N: 32, K: 28, ARow: 4, ACol: 1, BRow: 32, CRow: 32}},
		{"convolution", Shape{M: 1024, N: 48, K: 96, ARow: 32, ACol: 1, BRow: 48, CRow: 48}},
		{"convolution", Shape{M: 256, N: 64, K: 240, ARow: 48, ACol: 1, BRow: 64, CRow: 64}},
		{"dense", dense(16, 32, 700)},
		{"dense", dense(64, 64, 1000)},
		{"dense", dense(256, 96, 2000)},
		{"transposed", Shape{M: 28, N: 32, K: 4096, ARow: 1, ACol: 4, BRow: 32, CRow: 32}},
		{"transposed", Shape{M: 96, N: 48, K: 4096, ARow: 1, ACol: 32, BRow: 48, CRow: 48}},
		{"transposed", transposed(512, 64, 2000)},
		{"transposed", transposed(2000, 96, 2000)},
	}
	sets := available()
	if len(sets) == 1 {
		b.Skip("this CPU has no vector kernels")
	}
	for _, set := range sets {
		peak, ok := peakKernels[set]
		if !ok {
			peak = peakKernels[sets[len(sets)-1]]
		}
		for _, s := range shapes {
			b.Run(fmt.Sprintf("%s/%s/M=%d,N=%d,K=%d", names[set], s.name, s.M, s.N, s.K), func(b *testing.B) {
				benchmarkProduct(b, Kernels{set}, peak, s.Shape)
			})
		}
	}
}

func benchmarkProduct(b *testing.B, k Kernels, peak peakKernel, s Shape) {
	random := rand.New(rand.NewPCG(1, 1))
	cSize, aSize, bSize := sizes(s)
	c, left, right := make([]float32, cSize), normal(random, aSize), normal(random, bSize)
	work := s.M * s.N * s.K
	var rates, shares []float64
	for b.Loop() {
		began := time.Now()
		peak.run(work / (vectorsPerRound * peak.lanes))
		least := time.Since(began)
		k.MulAdd(c, left, right, s)
		took := time.Since(began) - least
		rates, shares = append(rates, float64(work)/float64(took)), append(shares, 100*float64(least)/float64(took))
	}
	slices.Sort(rates)
	slices.Sort(shares)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(rates[len(rates)/2], "Gmadd/s")
	b.ReportMetric(shares[len(shares)/2], "%peak")
}
