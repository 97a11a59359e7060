package prok

import (
	"math"

	"github.com/annotate/annotate/model"
)

// probabilityDigits scales the rounding of estimates, which keeps model files short.
const probabilityDigits = 1e8

// estimate returns the shares of some counts, smoothed toward a prior that weighs as much as
// pseudoCounts of them. What the prior rules out stays impossible, and nothing else becomes so.
func estimate[Count int | float64](counts []Count, prior []float64, pseudoCounts float64) []float64 {
	shares := make([]float64, len(prior))
	for i, p := range prior {
		if p > 0 {
			shares[i] = float64(counts[i]) + float64(pseudoCounts*p)
		}
	}
	return normalised(shares)
}

// normalised scales weights in place so that they sum to one.
func normalised(weights []float64) []float64 {
	total := sum(weights)
	for i, weight := range weights {
		if weight > 0 {
			weights[i] = max(1, math.Round(weight/total*probabilityDigits)) / probabilityDigits
		}
	}
	return weights
}

func sum[Number int | float64](values []Number) (total Number) {
	for _, value := range values {
		total += value
	}
	return total
}

func addCounts[Count int | float64](to, from []Count) {
	for i, n := range from {
		to[i] += n
	}
}

// logOdds returns log(p/q), or 0 for an event that either law rules out and so is never scored.
func logOdds(p, q float64) float64 {
	if p == 0 || q == 0 {
		return 0
	}
	return model.Log(p / q)
}

// tilted returns a prior law of triplets, reweighted so that each of the three bases is about as frequent as
// in some counts. It needs far fewer counts than the triplets themselves would.
func tilted(counts, prior *codonTable, pseudoCounts float64) codonTable {
	seen, expected, law := counts.columns(), prior.columns(), *prior
	for column := range seen {
		shares := estimate(seen[column][:], expected[column][:], pseudoCounts)
		for triplet := range law {
			if base := triplet >> (4 - 2*column) & 3; law[triplet] > 0 {
				law[triplet] *= shares[base] / expected[column][base]
			}
		}
	}
	normalised(law[:])
	return law
}

// columns sums a table by the base in each of a triplet's three positions.
func (t *codonTable) columns() (sums [3][4]float64) {
	for triplet, n := range t {
		sums[0][triplet>>4] += n
		sums[1][triplet>>2&3] += n
		sums[2][triplet&3] += n
	}
	return sums
}
