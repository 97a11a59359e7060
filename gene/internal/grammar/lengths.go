package grammar

import (
	"math"
	"slices"

	"github.com/annotate/annotate/model"
)

const (
	// priorLengths is the weight of a length law's prior, in observations.
	priorLengths = 10
	// tailRounds is the number of EM steps that fit a mixture of geometric tails.
	tailRounds = 8
)

// GeometricLengths returns a law from shortest up, tabulated for width lengths. It is an even mixture
// of geometric laws that exceed shortest by the given means.
func GeometricLengths(shortest, width int, means ...float64) model.Duration {
	law := model.Duration{Min: shortest, Probs: make([]float64, width)}
	for _, mean := range means {
		mass, stay := 1/float64(len(means)), mean/(mean+1)
		for k := range law.Probs {
			law.Probs[k] += float64(mass * (1 - stay))
			mass *= stay
		}
		law.Tails = append(law.Tails, model.Tail{Mass: mass, Stay: stay})
	}
	return law
}

// SmoothLengths fits a law of the prior's shape to observed lengths, which it sorts. Each length is
// spread as far as its neighbours in rank lie, so peaks stay sharp and thin stretches become smooth.
func SmoothLengths(lengths []int, prior model.Duration) model.Duration {
	slices.Sort(lengths)
	first, _ := slices.BinarySearch(lengths, prior.Min)
	lengths = lengths[first:]
	law := model.Duration{Min: prior.Min, Probs: make([]float64, len(prior.Probs))}
	total := float64(len(lengths) + priorLengths)
	reach := 2 + int(math.Sqrt(float64(2*len(lengths))))
	i := 0
	for i < len(lengths) && lengths[i] < law.Min+len(law.Probs) {
		next, _ := slices.BinarySearch(lengths, lengths[i]+1)
		span := lengths[min(len(lengths)-1, next+reach)] - lengths[max(0, i-reach)]
		spread(law.Probs, lengths[i]-law.Min, min(1+span/2, 1+lengths[i]/2), float64(next-i)/total)
		i = next
	}
	for k, p := range prior.Probs {
		law.Probs[k] += float64(p * (priorLengths / total))
	}
	law.Tails = fitTails(lengths[i:], prior, total)
	return law
}

// spread adds a triangle of the given mass to probs, folding back what passes either end.
func spread(probs []float64, centre, halfWidth int, mass float64) {
	halfWidth = min(halfWidth, len(probs))
	unit := mass / float64(halfWidth*halfWidth)
	for offset := 1 - halfWidth; offset < halfWidth; offset++ {
		k := centre + offset
		k = min(max(k, -1-k), 2*len(probs)-1-k)
		probs[k] += float64(unit * float64(halfWidth-max(offset, -offset)))
	}
}

// fitTails fits the prior's tails to the lengths beyond its table, by EM.
func fitTails(lengths []int, prior model.Duration, total float64) []model.Tail {
	tails := slices.Clone(prior.Tails)
	shares, count, excess := make([]float64, len(tails)), make([]float64, len(tails)), make([]float64, len(tails))
	head, slope := make([]float64, len(tails)), make([]float64, len(tails))
	for range tailRounds {
		for k, tail := range prior.Tails {
			count[k] = float64(priorLengths * tail.Mass)
			excess[k] = count[k] * tail.Stay / (1 - tail.Stay)
			head[k], slope[k] = model.Log(tails[k].Mass*(1-tails[k].Stay)), model.Log(tails[k].Stay)
		}
		for _, length := range lengths {
			over, top, sum := float64(length-prior.Min-len(prior.Probs)), math.Inf(-1), 0.0
			for k := range tails {
				shares[k] = head[k] + float64(slope[k]*over)
				top = max(top, shares[k])
			}
			for k := range tails {
				shares[k] = model.Exp(shares[k] - top)
				sum += shares[k]
			}
			for k := range tails {
				count[k] += shares[k] / sum
				excess[k] += float64(over * shares[k] / sum)
			}
		}
		for k := range tails {
			mean := max(1, excess[k]/count[k])
			tails[k] = model.Tail{Mass: count[k] / total, Stay: mean / (mean + 1)}
		}
	}
	return tails
}
