package hsmm

import (
	"math"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/model"
)

const (
	// smoothingErrors is how far a length's count is spread each way, in standard errors of the mean
	// length. It smooths a histogram of a few dozen segments, and leaves one of thousands alone.
	smoothingErrors = 4
	// longestStay keeps a tail's mean finite: it is about 10^12 positions.
	longestStay = 1 - 1e-12
)

// EstimateRow sets row to the distribution that counts suggest, with prior as one more observation.
// So what was possible stays possible, what was impossible stays so, and a row without data is the prior.
func EstimateRow(row, counts, prior []float64) {
	total := Sum(counts) + Sum(prior)
	for i := range row {
		row[i] = (counts[i] + prior[i]) / total
	}
}

// estimateDuration returns the law of the prior's shape that counts suggest.
func estimateDuration(counts decode.DurationCounts, prior model.Duration, blurred bool) model.Duration {
	observed, expected := smoothLengths(counts.Lengths, prior, blurred), slices.Clone(prior.Probs)
	for _, tail := range prior.Tails {
		observed, expected = append(observed, counts.Tail), append(expected, tail.Mass)
	}
	row, explicit := make([]float64, len(expected)), len(prior.Probs)
	EstimateRow(row, observed, expected)
	law := model.Duration{Min: prior.Min, Probs: row[:explicit:explicit]}
	for _, tail := range prior.Tails {
		stay := 0.0
		if stays := counts.TailStays + float64(tail.Mass*meanStays(tail)); stays > 0 {
			stay = min(stays/(stays+counts.Tail+tail.Mass), longestStay)
		}
		law.Tails = append(law.Tails, model.Tail{Mass: row[explicit], Stay: stay})
	}
	return law
}

// smoothLengths spreads each length's count over a triangle round it, except on lengths that the
// prior forbids. If blurred, the triangle reaches at least the square root of the length.
func smoothLengths(counts []float64, prior model.Duration, blurred bool) []float64 {
	smooth, thinReach := make([]float64, len(counts)), int(smoothingErrors*standardError(counts))
	for k, count := range counts {
		if count == 0 {
			continue
		}
		reach := min(thinReach, (prior.Min+k)/2)
		if blurred {
			reach = max(reach, int(math.Sqrt(float64(prior.Min+k))))
		}
		weight := func(at int) float64 {
			if prior.Probs[at] == 0 && at != k {
				return 0
			}
			return float64(reach + 1 - max(at-k, k-at))
		}
		low, high, total := max(k-reach, 0), min(k+reach, len(counts)-1), 0.0
		for at := low; at <= high; at++ {
			total += weight(at)
		}
		for at := low; at <= high; at++ {
			smooth[at] += count * weight(at) / total
		}
	}
	return smooth
}

// standardError returns that of the mean of a histogram, in bars.
func standardError(counts []float64) float64 {
	total, mean, squares := max(Sum(counts), 1), 0.0, 0.0
	for k, count := range counts {
		mean += float64(k) * count / total
	}
	for k, count := range counts {
		squares += float64(count * (float64(k) - mean) * (float64(k) - mean))
	}
	return math.Sqrt(squares) / total
}
