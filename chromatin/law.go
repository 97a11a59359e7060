package chromatin

import (
	"fmt"
	"math"

	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/model"
)

// shape is the law of one mark in one state.
type shape struct{ mean, spread float64 }

// law is how the values of one [Kind] of mark are kept and learned.
type law interface {
	// encode returns a number under 65,535 for a bin, which decode turns into its observation.
	encode(value, background, level float64) int
	decode(code int) observation
	// estimate returns the shape under which the observations were seen so often. None is missing.
	estimate(observations []observation, seen []float64, sc scale) shape
	// steady maps a mean observation to a scale from 0 up, on which noise is about 1/2 at any
	// strength. Around maps it back, to a first guess at a shape.
	steady(mean float64, sc scale) float64
	around(steady float64, sc scale) shape
	// expected returns the mean of a bin in the input's own unit.
	expected(s shape, sc scale) float64
	// check names the field of a shape that the law cannot have.
	check(s shape, meanField, spreadField string) error
}

// independent is a law whose mark is scored by itself.
type independent interface {
	// score sets scores[i*stride] to the log-probability of observation i, unless that is missing.
	score(scores []float64, stride int, observations []observation, s shape)
}

var laws = map[Kind]law{Counts: reads{}, Continuous: normal{}, Presence: coin{}}

func checkRange(field string, value, least, most float64) error {
	if !(value >= least && value <= most) {
		return fmt.Errorf("%s: is %v, and must be from %v to %v", field, value, least, most)
	}
	return nil
}

// normal is the law of asinh(signal/level): linear near zero, where a logarithm would blow up noise,
// and logarithmic in peaks. The spread is the standard deviation.
type normal struct{}

const (
	// signalSteps is the resolution of transformed signal: under 1% of a peak's height.
	signalSteps = 128
	// widestSignal bounds transformed signal, at four million times the level.
	widestSignal = 16
	// leastNoise stands in for that of a mark which has none.
	leastNoise = 1.0 / signalSteps
	// leastSpread is a share of the mark's noise. Without it a state would collapse onto a value that
	// recurs, such as zero, and take every run of it. So the share of ties is added to it.
	leastSpread = 0.5
)

func (normal) encode(value, background, level float64) int {
	transformed := min(max(asinh(value/background/level), -widestSignal), widestSignal)
	return int(math.Round(transformed*signalSteps)) + widestSignal*signalSteps
}

func (normal) decode(code int) observation {
	return observation{value: float64(code-widestSignal*signalSteps) / signalSteps, exposure: 1}
}

func (normal) score(scores []float64, stride int, observations []observation, s shape) {
	peak := -model.Log(s.spread * math.Sqrt(2*math.Pi))
	for i, o := range observations {
		if z := (o.value - s.mean) / s.spread; !o.missing() {
			scores[i*stride] = peak - float64(z*z/2)
		}
	}
}

// estimate adds one imagined bin, at the level and with the mark's noise.
func (normal) estimate(observations []observation, seen []float64, sc scale) shape {
	bins, sum, squares := 1.0, asinh(1), float64(sc.noise.deviation*sc.noise.deviation)
	for i, o := range observations {
		bins, sum = bins+seen[i], sum+float64(seen[i]*o.value)
	}
	mean := sum / bins
	for i, o := range observations {
		squares += float64(seen[i] * (o.value - mean) * (o.value - mean))
	}
	return shape{mean, min(max(math.Sqrt(squares/bins), (leastSpread+sc.noise.ties)*sc.noise.deviation), 2*widestSignal)}
}

func (normal) steady(mean float64, sc scale) float64 {
	return (mean + widestSignal) / (2 * sc.noise.deviation)
}

func (normal) around(steady float64, sc scale) shape {
	return shape{min(float64(steady*2*sc.noise.deviation)-widestSignal, widestSignal), sc.noise.deviation}
}

func (normal) expected(s shape, sc scale) float64 {
	return sc.Level * (model.Exp(s.mean) - model.Exp(-s.mean)) / 2 * model.Exp(s.spread*s.spread/2)
}

func (normal) check(s shape, meanField, spreadField string) error {
	if err := checkRange(meanField, s.mean, -widestSignal, widestSignal); err != nil {
		return err
	}
	return checkRange(spreadField, s.spread, leastSpread*leastNoise, 2*widestSignal)
}

// coin is the law of peaks among marks of other kinds. It has no spread.
type coin struct{}

func (coin) encode(value, _, _ float64) int { return int(min(math.Ceil(value), 1)) }
func (coin) decode(code int) observation    { return observation{value: float64(code), exposure: 1} }

func (coin) score(scores []float64, stride int, observations []observation, s shape) {
	for i, o := range observations {
		if !o.missing() {
			scores[i*stride] = model.Log([]float64{1 - s.mean, s.mean}[int(o.value)])
		}
	}
}

func (coin) estimate(observations []observation, seen []float64, _ scale) shape {
	bins, present := 1.0, priorPresence
	for i, o := range observations {
		bins, present = bins+seen[i], present+float64(seen[i]*o.value)
	}
	return shape{mean: present / bins}
}

func (coin) steady(mean float64, _ scale) float64 { return math.Sqrt(mean) }

func (coin) around(steady float64, _ scale) shape {
	const surest = 0.999
	return shape{mean: min(max(steady*steady, 1-surest), surest)}
}

func (coin) expected(s shape, _ scale) float64 { return s.mean }

func (coin) check(s shape, meanField, spreadField string) error {
	if err := modelfile.CheckProbability(meanField, s.mean); err != nil {
		return err
	}
	return checkRange(spreadField, s.spread, 0, 0)
}

// asinh is [math.Asinh] with the same bits on every processor.
func asinh(x float64) float64 {
	return math.Copysign(model.Log(math.Abs(x)+math.Sqrt(float64(x*x)+1)), x)
}
