package network

import (
	"slices"

	"github.com/annotate/annotate/internal/system/matrix"
)

// example is one choice of a source.
type example struct {
	*source
	choice int
}

// batch takes some examples through the network. Its rows are grouped by kind, as the heads need them.
type batch struct {
	matrix.Kernels
	examples []example
	rowOf    []int // by example
	firstRow [kinds + 1]int
	rows     []float32
	passes   []*trunkPass
	// shipped and own hold the heads' activations.
	shipped, own [kinds]headPass
}

// describe fills in the rows. With keep, the trunk's activations are kept for backward.
// disturb, unless nil, may change each window before the trunk reads it.
func (b *batch) describe(n *Network, keep bool, disturb func(window []float32)) {
	b.firstRow = [kinds + 1]int{}
	for _, e := range b.examples {
		for later := e.kind(e.choice) + 1; later <= kinds; later++ {
			b.firstRow[later]++
		}
	}
	next := b.firstRow
	b.rowOf, b.rows = b.rowOf[:0], slices.Grow(b.rows[:0], len(b.examples)*featureCount)[:len(b.examples)*featureCount]
	for from := 0; from < len(b.examples); from += trunkBatch {
		examples, pass := b.examples[from:min(len(b.examples), from+trunkBatch)], b.pass(0)
		if keep {
			pass = b.pass(from / trunkBatch)
		}
		for i, e := range examples {
			if e.window(pass.window(i), e.choice); disturb != nil {
				disturb(pass.window(i))
			}
		}
		n.trunk.forward(b.Kernels, pass, len(examples), keep)
		for i, e := range examples {
			kind := e.kind(e.choice)
			b.rowOf = append(b.rowOf, next[kind])
			next[kind]++
			e.describe(b.row(from+i), pass.features(i), n.usual, e.choice)
		}
	}
}

func (b *batch) pass(i int) *trunkPass {
	for len(b.passes) <= i {
		b.passes = append(b.passes, new(trunkPass))
	}
	return b.passes[i]
}

func (b *batch) row(example int) []float32 {
	return b.rows[b.rowOf[example]*featureCount:][:featureCount]
}

func (b *batch) rowsOf(kind int) []float32 {
	return b.rows[b.firstRow[kind]*featureCount : b.firstRow[kind+1]*featureCount]
}

// runHeads computes the outputs from the rows.
func (b *batch) runHeads(n *Network) {
	for kind := range kinds {
		n.shipped[kind].forward(b.Kernels, &b.shipped[kind], b.rowsOf(kind), featureCount)
		n.own[kind].forward(b.Kernels, &b.own[kind], b.rowsOf(kind), ownFeatures)
	}
}

// outputs points at an example's outputs. Before backward, the loss's slopes are put there.
func (b *batch) outputs(example int) (shipped, own *float32) {
	e := b.examples[example]
	kind := e.kind(e.choice)
	row := b.rowOf[example] - b.firstRow[kind]
	return &b.shipped[kind].outputs[row], &b.own[kind].outputs[row]
}

// turnedWeights are those that backward needs transposed.
type turnedWeights struct {
	second       []float32
	shipped, own [kinds][]float32
}

func (n *Network) turned() *turnedWeights {
	t := &turnedWeights{second: transpose(n.trunk.second, secondWidth*channels, channels)}
	for kind := range kinds {
		t.shipped[kind], t.own[kind] = transpose(n.shipped[kind].hidden, trunkFeatures, hiddenUnits), transpose(n.own[kind].hidden, trunkFeatures, hiddenUnits)
	}
	return t
}

// backward adds the gradient of all weights. It overwrites the rows.
func (b *batch) backward(n *Network, turned *turnedWeights, gradient *Network) {
	for kind := range kinds {
		rows := b.rowsOf(kind)
		if len(rows) == 0 {
			continue
		}
		n.shipped[kind].backward(b.Kernels, &b.shipped[kind], rows, featureCount, &gradient.shipped[kind])
		n.own[kind].backward(b.Kernels, &b.own[kind], rows, ownFeatures, &gradient.own[kind])
		clear(rows)
		shape := matrix.Shape{M: len(rows) / featureCount, N: trunkFeatures, K: hiddenUnits, ARow: hiddenUnits, ACol: 1, BRow: trunkFeatures, CRow: featureCount}
		b.MulAdd(rows, b.shipped[kind].sums, turned.shipped[kind], shape)
		b.MulAdd(rows, b.own[kind].sums, turned.own[kind], shape)
	}
	for from := 0; from < len(b.examples); from += trunkBatch {
		count, pass := min(trunkBatch, len(b.examples)-from), b.passes[from/trunkBatch]
		clear(pass.pooled[:])
		for i := range count {
			features := pass.features(i)
			for k, slope := range b.row(from + i)[:trunkFeatures] {
				features[k] = slope * trunkScale
			}
		}
		n.trunk.backward(b.Kernels, pass, count, turned.second, &gradient.trunk)
	}
}
