package network

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/annotate/annotate/internal/system/matrix"
)

// TestGradientMatchesDifferences moves each part of the weights along its gradient.
func TestGradientMatchesDifferences(t *testing.T) {
	l, _ := simulatedLattice(t, 1, 20_000)
	examples, err := examplesOf(t.Context(), l, 1)
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	n, gradient := randomNetwork(rng), newNetwork()
	b := &batch{Kernels: matrix.For("opencl"), examples: examples[:5*trunkBatch+3]}
	slopes := make([][2]float32, len(b.examples))
	for i := range slopes {
		slopes[i] = [2]float32{rng.Float32() - 0.3, rng.Float32() - 0.3}
	}
	loss := func() (sum float64) {
		b.describe(n, true, nil)
		b.runHeads(n)
		for i, slope := range slopes {
			shipped, own := b.outputs(i)
			sum += float64(*shipped*slope[0]) + float64(*own*slope[1])
			*shipped, *own = slope[0], slope[1]
		}
		return sum
	}
	loss()
	b.backward(n, n.turned(), gradient)
	parts := func(n *Network) map[string][]float32 {
		return map[string][]float32{
			"first": n.trunk.first, "first bias": n.trunk.firstBias, "second": n.trunk.second, "second bias": n.trunk.secondBias,
			"shipped hidden": n.shipped[donorKind].hidden, "shipped bias": n.shipped[acceptorKind].bias, "shipped start": n.shipped[startKind].all,
			"own hidden": n.own[acceptorKind].hidden, "own output": n.own[donorKind].output, "own stop": n.own[stopKind].all,
		}
	}
	for name, weights := range parts(n) {
		// A step along the gradient itself stands clear of rounding, and is too short to cross many kinks.
		const step = 2e-3
		before, direction, length := slices.Clone(weights), parts(gradient)[name], 0.0
		for _, slope := range direction {
			length = math.Hypot(length, float64(slope))
		}
		var ends [2]float64
		for end, sign := range [2]float64{-1, 1} {
			for i := range weights {
				weights[i] = before[i] + float32(sign*step/length)*direction[i]
			}
			ends[end] = loss()
		}
		copy(weights, before)
		if measured := (ends[1] - ends[0]) / (2 * step); !(math.Abs(measured/length-1) < 0.03) {
			t.Errorf("%s: the loss rises by %g, and the gradient says %g", name, measured, length)
		}
	}
}
