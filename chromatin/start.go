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

// profiles returns, for evenly spaced bins, the square root of each mark's mean within reach bins.
// Single bins are too sparse to cluster, and the root lets a weak, broad mark count.
func (s *sample) profiles(count, reach int) [][]float64 {
	overall, step := s.frequencies(), max(s.bins()/count, 1)
	var profiles [][]float64
	bin := 0
	for _, sequence := range s.sequences {
		for ; bin < len(sequence); bin += step {
			window := sequence[max(bin-reach, 0):min(bin+reach+1, len(sequence))]
			var present, missing [maxMarks]float64
			for _, symbol := range window {
				addToBits(&present, s.patterns[symbol].present, 1)
				addToBits(&missing, s.patterns[symbol].missing, 1)
			}
			profile := make([]float64, s.marks)
			for mark := range profile {
				profile[mark] = math.Sqrt((present[mark] + float64(missing[mark]*overall[mark])) / float64(len(window)))
			}
			profiles = append(profiles, profile)
		}
		bin -= len(sequence)
	}
	return profiles
}

// startingEmissions clusters profiles by k-means, and returns each cluster's mean of each mark.
func startingEmissions(profiles [][]float64, states int, random *rand.Rand) [][]float64 {
	centres := spreadCentres(profiles, states, random)
	var emissions [][]float64
	for range clusterRounds {
		sums, sizes := hsmm.NewMatrix(states, len(profiles[0])), make([]float64, states)
		emissions = hsmm.NewMatrix(states, len(profiles[0]))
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
				emissions[nearest][mark] += float64(root * root)
			}
		}
		for state, size := range sizes {
			for mark, sum := range sums[state] {
				emissions[state][mark] = (emissions[state][mark] + priorPresence) / (size + 1)
				if size > 0 {
					centres[state][mark] = sum / size
				}
			}
		}
	}
	return emissions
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
