package network

import (
	"slices"

	"github.com/annotate/annotate/internal/system/matrix"
)

const (
	hiddenUnits = 32
	headWeights = (featureCount+2)*hiddenUnits + 1
)

// head is one hidden layer and an output, over rows of features.
type head struct {
	all                              []float32
	hidden, bias, output, outputBias []float32
}

func newHead(from *allotter) head {
	a := &allotter{all: from.take(headWeights)}
	return head{a.all, a.take(featureCount * hiddenUnits), a.take(hiddenUnits), a.take(hiddenUnits), a.take(1)}
}

// headPass holds the activations of some rows.
type headPass struct{ sums, outputs []float32 }

// headShape reads the first features of each row.
func headShape(rows, features int) matrix.Shape {
	return matrix.Shape{M: rows, N: hiddenUnits, K: features, ARow: featureCount, ACol: 1, BRow: hiddenUnits, CRow: hiddenUnits}
}

// forward returns an output for each row, from its first features.
func (h *head) forward(k matrix.Kernels, p *headPass, rows []float32, features int) []float32 {
	count := len(rows) / featureCount
	p.sums, p.outputs = slices.Grow(p.sums[:0], count*hiddenUnits)[:count*hiddenUnits], p.outputs[:0]
	if count == 0 {
		return nil
	}
	k.MulBias(p.sums, rows, h.hidden, h.bias, headShape(count, features))
	for sums := range slices.Chunk(p.sums, hiddenUnits) {
		output := h.outputBias[0]
		for unit, sum := range sums {
			output += float32(max(sum, 0) * h.output[unit])
		}
		p.outputs = append(p.outputs, output)
	}
	return p.outputs
}

// backward adds to the gradient, given that of the outputs in p.outputs. It leaves that of the hidden sums in p.sums.
func (h *head) backward(k matrix.Kernels, p *headPass, rows []float32, features int, gradient *head) {
	if len(p.outputs) == 0 {
		return
	}
	for row, slope := range p.outputs {
		gradient.outputBias[0] += slope
		sums := p.sums[row*hiddenUnits:][:hiddenUnits]
		for unit, sum := range sums {
			if sums[unit] = 0; sum > 0 {
				gradient.output[unit] += float32(slope * sum)
				sums[unit] = slope * h.output[unit]
			}
		}
	}
	k.MulAdd(gradient.hidden, rows, p.sums, transposed(headShape(len(p.outputs), features)))
	addRows(k, gradient.bias, p.sums)
}
