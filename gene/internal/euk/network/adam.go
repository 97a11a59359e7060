package network

import (
	"math"

	"github.com/annotate/annotate/model"
)

// adam is Kingma and Ba's optimiser, with the weights' decay apart from the gradient.
type adam struct {
	mean, square []float32
	// What the two averages lack, for having started at zero.
	meanLack, squareLack float32
}

func newAdam(weights int) *adam {
	return &adam{make([]float32, weights), make([]float32, weights), 1, 1}
}

// step moves the weights against a gradient, which it clears.
func (a *adam) step(weights, gradient []float32, rate, decay float32) {
	// least keeps the averages of an idle weight from sinking into subnormal numbers, which are slow.
	const keepMean, keepSquare, least = 0.9, 0.995, 1e-6
	a.meanLack, a.squareLack = float32(a.meanLack*keepMean), float32(a.squareLack*keepSquare)
	stride, shrink := rate*sqrt(1-a.squareLack)/(1-a.meanLack), 1-float32(rate*decay)
	for i, slope := range gradient {
		a.mean[i] = float32(keepMean*a.mean[i]) + float32((1-keepMean)*slope) + least*least*least
		a.square[i] = float32(keepSquare*a.square[i]) + float32((1-keepSquare)*slope*slope) + least*least
		weights[i] = float32(shrink*weights[i]) - stride*a.mean[i]/sqrt(a.square[i])
	}
	clear(gradient)
}

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

func logistic(x float32) float32 { return float32(1 / (1 + model.Exp(-float64(x)))) }
