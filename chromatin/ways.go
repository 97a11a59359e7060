package chromatin

import (
	"math"
	"sort"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"github.com/annotate/annotate/model"
)

// The laws of counts are made of ways(x, size) = Γ(x+size) / (Γ(size) x!).
//
// Gonum's last bits differ between processors. So it is asked only about a grid of counts and sizes,
// and its answers are rounded; a test holds the whole table to one checksum. Other sizes are interpolated.
const (
	sizesPerOctave, leastSize, mostSize = 16, -24 * sizesPerOctave, 12 * sizesPerOctave
	// leastFitted is the least size that a dispersion stands for: nearly all zeros. The most is nearly Poisson.
	leastFitted = -4 * sizesPerOctave
	// waysResolution, in steps for each nat, is far coarser than those bits and far finer than matters.
	waysResolution = 1 << 14
)

var tabulated [mostSize - leastSize + 1]struct {
	sync.Once
	logs []float64
}

// logWaysAt returns log ways(x, size) for a step of size, by the code of x.
func logWaysAt(step int) []float64 {
	row := &tabulated[step-leastSize]
	row.Do(func() {
		size := atStep(step, sizesPerOctave)
		row.logs = make([]float64, countCodes)
		for code := 1; code < countCodes; code++ {
			exact := -model.Log(countOf(code)) - mathext.Lbeta(countOf(code), size)
			row.logs[code] = math.Round(exact*waysResolution) / waysResolution
		}
	})
	return row.logs
}

// ways is the logarithms for one size, which lies so far from one step to the next.
type ways struct {
	below, above []float64
	between      float64
}

func waysOf(size float64) ways {
	at := min(max(stepsTo(size, sizesPerOctave), leastSize), mostSize)
	step := min(int(math.Floor(at)), mostSize-1)
	return ways{logWaysAt(step), logWaysAt(step + 1), at - float64(step)}
}

func (w ways) at(count float64) float64 { return w.atCode(countCode(int(count))) }

func (w ways) atCode(code int) float64 {
	return w.below[code] + float64(w.between*(w.above[code]-w.below[code]))
}

// sizeOf returns the size that a dispersion stands for.
func sizeOf(dispersion float64) float64 {
	return min(max(1/dispersion, atStep(leastFitted, sizesPerOctave)), atStep(mostSize, sizesPerOctave))
}

// likeliestSize finds the one peak of a log-likelihood, to a step.
func likeliestSize(logLikelihood func(size float64) float64) float64 {
	// Steps far apart are compared, so that rounding cannot fake another peak.
	const reach = sizesPerOctave / 4
	at := func(step int) float64 { return logLikelihood(atStep(min(step, mostSize), sizesPerOctave)) }
	past := sort.Search(mostSize-leastFitted, func(i int) bool { return at(leastFitted+i+1+reach) < at(leastFitted+i-reach) })
	return atStep(leastFitted+past, sizesPerOctave)
}

// stepsTo and atStep go to and from a grid of so many steps for each doubling.
func stepsTo(x, perOctave float64) float64 { return float64(model.Log(x) * (perOctave / math.Ln2)) }

func atStep(step int, perOctave float64) float64 {
	return model.Exp(float64(float64(step) / perOctave * math.Ln2))
}
