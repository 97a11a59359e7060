package chromatin

import (
	"cmp"
	"math"
	"math/bits"
)

// reads is the law of counts, but for their scores, which come from their [pool]. It has no spread of its own.
type reads struct{}

// Counts and backgrounds are kept on grids, so that the tables of scores are small.
const (
	// Counts are exact below 2^exactBits, and within 1% above.
	exactBits, octaveBits = 8, 6
	maxCount              = 1<<16 - 1
	countCodes            = 1<<exactBits + (16-exactBits)<<octaveBits

	// Backgrounds go in steps of a fifth, from 1/16 of the usual to 256 times.
	backgroundsPerOctave, leastBackground, mostBackground = 4, -4 * backgroundsPerOctave, 8 * backgroundsPerOctave

	// leastMean keeps every count possible.
	leastMean = 1e-9
)

func countCode(count int) int {
	if count < 1<<exactBits {
		return count
	}
	octave := bits.Len(uint(count)) - 1
	return 1<<exactBits + (octave-exactBits-1)<<octaveBits + count>>(octave-octaveBits)
}

// countOf returns the middle of the counts that share a code.
func countOf(code int) float64 {
	if code < 1<<exactBits {
		return float64(code)
	}
	above := code - 1<<exactBits
	width := 1 << (exactBits - octaveBits + above>>octaveBits)
	return float64((1<<octaveBits+above%(1<<octaveBits))*width + width/2)
}

func encodeCount(count, backgroundStep int) int {
	return (backgroundStep-leastBackground)*countCodes + countCode(min(count, maxCount))
}

func (reads) encode(value, background, _ float64) int {
	step := 0.0
	if background != 1 {
		step = min(max(math.Round(stepsTo(background, backgroundsPerOctave)), leastBackground), mostBackground)
	}
	return encodeCount(int(min(math.Round(value), maxCount)), int(step))
}

func (reads) decode(code int) observation {
	step := code/countCodes + leastBackground
	return observation{countOf(code % countCodes), atStep(step, backgroundsPerOctave), int8(step)}
}

// estimate takes the reads over the exposure, with one imagined bin at the level.
func (reads) estimate(observations []observation, seen []float64, sc scale) shape {
	sum, exposure := sc.Level, 1.0
	for i, o := range observations {
		sum, exposure = sum+float64(seen[i]*o.value), exposure+float64(seen[i]*o.exposure)
	}
	return shape{mean: min(max(sum/exposure, leastMean), maxLevel)}
}

func (reads) steady(mean float64, _ scale) float64 { return math.Sqrt(mean) }

func (reads) around(steady float64, sc scale) shape {
	const faintest = 0.01 // of the level: a cluster without reads must still be able to gain bins
	return shape{mean: max(steady*steady, faintest*sc.Level, leastMean)}
}

func (reads) expected(s shape, _ scale) float64 { return s.mean }

func (reads) check(s shape, meanField, spreadField string) error {
	return cmp.Or(checkRange(meanField, s.mean, leastMean, maxLevel), checkRange(spreadField, s.spread, 0, 0))
}
