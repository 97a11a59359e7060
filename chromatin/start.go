package chromatin

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

const (
	// explicitBins is the longest length with a probability of its own. Promoters, enhancers and
	// insulators end within it, and broad domains are close to geometric after it.
	explicitBins = 16
	// startLength is every state's mean length at the start, in bins: between a peak's and a domain's.
	startLength = 10
	// clusterRounds of k-means place the centres roughly; training does the rest.
	clusterRounds = 10
)

// startingChain lets any state follow any other, with geometric lengths.
func startingChain(states int) hsmm.Chain {
	chain := hsmm.Chain{Transitions: hsmm.NewMatrix(states, states), Durations: make([]model.Duration, states)}
	for from := range states {
		chain.Start = append(chain.Start, 1/float64(states))
		chain.Durations[from] = hsmm.Geometric(startLength, explicitBins)
		for to := range states {
			if to != from {
				chain.Transitions[from][to] = 1 / float64(states-1)
			}
		}
	}
	return chain
}

// clusters have, for each state, a centre, the sum of their profiles' squares, and their number.
type clusters struct {
	centres, squares [][]float64
	sizes            []float64
}

func kMeans(profiles [][]float64, states int, random *rand.Rand) clusters {
	centres := spreadCentres(profiles, states, random)
	var squares [][]float64
	var sizes []float64
	for range clusterRounds {
		sums := hsmm.NewMatrix(states, len(profiles[0]))
		squares, sizes = hsmm.NewMatrix(states, len(profiles[0])), make([]float64, states)
		for _, profile := range profiles {
			nearest, least := 0, math.Inf(1)
			for state, centre := range centres {
				if d := squaredDistance(profile, centre); d < least {
					nearest, least = state, d
				}
			}
			sizes[nearest]++
			for mark, root := range profile {
				sums[nearest][mark] += root
				squares[nearest][mark] += float64(root * root)
			}
		}
		for state, size := range sizes {
			for mark, sum := range sums[state] {
				if size > 0 {
					centres[state][mark] = sum / size
				}
			}
		}
	}
	return clusters{centres, squares, sizes}
}

// spreadCentres is k-means++: a profile's chance to be the next centre is its squared distance from the nearest.
func spreadCentres(profiles [][]float64, count int, random *rand.Rand) [][]float64 {
	distances := slices.Repeat([]float64{maxMarks}, len(profiles))
	centres := make([][]float64, count)
	for i := range centres {
		centres[i] = slices.Clone(profiles[hsmm.Draw(random, distances)])
		for at, profile := range profiles {
			distances[at] = min(distances[at], squaredDistance(profile, centres[i]))
		}
	}
	return centres
}

func squaredDistance(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += float64((x - b[i]) * (x - b[i]))
	}
	return sum
}
