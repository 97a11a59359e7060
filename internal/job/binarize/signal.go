package binarize

import (
	"fmt"
	"math"
)

// Uncovered is what a base stands for, if no row of a signal file gives it a value.
type Uncovered string

// Depth is written without its zeros, and methylation only where it was measured. Guess goes by the rows.
const (
	Guess   Uncovered = "auto"
	Zero    Uncovered = "zero"
	Missing Uncovered = "missing"
)

const (
	// maxSignal is the limit on a value, far above any read depth.
	maxSignal = 1e9
	// siteBases is the width of a row for one site: a CpG on both strands.
	siteBases = 2
	// mostRows, and commonRows, are the shares of rows that show what a file is.
	mostRows, commonRows = 0.9, 1. / 3
)

// signalRows sums up the rows of a tally's signal files.
type signalRows struct {
	count, sites, zeros int
	smallest            float64 // in size, zero aside
	atSmallest          int
	least, most         float64
	fractional          bool
}

func (r *signalRows) add(bases int, value float64) {
	if r.count++; bases <= siteBases {
		r.sites++
	}
	switch size := math.Abs(value); {
	case size == 0:
		r.zeros++
	case size < r.smallest || r.smallest == 0:
		r.smallest, r.atSmallest = size, 1
	case size == r.smallest:
		r.atSmallest++
	}
	r.least, r.most, r.fractional = min(r.least, value), max(r.most, value), r.fractional || value != math.Trunc(value)
}

// likeDepth reports whether the values could be those of scattered reads: no zero, and often a single read.
func (r *signalRows) likeDepth() bool {
	return r.zeros == 0 && float64(r.atSmallest) >= commonRows*float64(r.count)
}

func (r *signalRows) areSites() bool { return float64(r.sites) >= mostRows*float64(r.count) }

// fullScale is 1 or 100 for values that could be shares or percentages at sites, and otherwise 0.
func (r *signalRows) fullScale() float64 {
	switch {
	case !r.areSites() || r.least < 0 || r.most > 100:
		return 0
	case r.most > 1:
		return 100
	}
	return 1
}

// addSignal adds a row to the bins under it. Until the tally settles, its counts are the bases covered.
func (t *tally) addSignal(name string, start, end int, value float64) error {
	switch {
	case math.IsNaN(value) && t.strict && t.Uncovered == Guess:
		return fmt.Errorf("the signal is not a number; if it marks bases without data, give --uncovered %s or --uncovered %s", Missing, Zero)
	case math.IsNaN(value): // as deepTools writes where there is no data
		return nil
	case math.Abs(value) > maxSignal:
		return fmt.Errorf("the signal %g is not a number within ±%g", value, maxSignal)
	case value < 0 && t.counted:
		return fmt.Errorf("the signal %g is negative, but a control or the Poisson test needs counts; log ratios need no control, and --threshold to be binarized", value)
	case !t.listed(name, start) || start == end:
		return nil
	}
	t.rows.add(end-start, value)
	covered := t.chromosome(name)
	sums := t.signal[name]
	if sums == nil && covered != nil {
		sums = make([]float64, len(covered))
		t.signal[name] = sums
	}
	for bin := start / t.BinSize; bin < len(sums) && bin*t.BinSize < end; bin++ {
		bases := min(end, (bin+1)*t.BinSize) - max(start, bin*t.BinSize)
		sums[bin], covered[bin] = sums[bin]+float64(value*float64(bases)), covered[bin]+uint32(bases)
	}
	return nil
}

// average turns the sums into each bin's mean, which is NaN where that is missing.
func (t *tally) average() {
	t.partial = t.Uncovered == Missing || t.Uncovered == Guess && t.seemsPartial()
	for name, sums := range t.signal {
		for bin, covered := range t.counts[name] {
			if t.partial {
				sums[bin] /= float64(covered)
			} else {
				sums[bin] /= float64(t.BinSize)
			}
		}
	}
}

// seemsPartial tells measurements at sites from depth, and says so where it matters.
func (t *tally) seemsPartial() bool {
	var covered, touched uint64
	for _, counts := range t.counts {
		for _, bases := range counts {
			covered, touched = covered+uint64(bases), touched+uint64(min(bases, 1))*uint64(t.BinSize)
		}
	}
	switch sites := t.rows.areSites(); {
	case 2*covered >= touched, t.rows.likeDepth() && (!sites || t.rows.smallest == 1):
		return false
	case sites:
		t.warnf("its rows are single sites, as for methylation. A bin gets the mean of its sites, and is missing if it has none. If other bases are zero, give --uncovered zero.")
		return true
	}
	t.warnf("its rows cover under half of the bins that they touch, and other bases count as zero. If those were not measured, give --uncovered missing.")
	return false
}

const (
	// unitLag is how far apart two bins must be to share no read.
	unitLag = 2
	// unitPairs is the least number of pairs of bins that give the unit, to about 5%.
	unitPairs = 1000
	// unitOutlier, in units, leaves out pairs across a peak's edge, and 0.2% of the rest.
	unitOutlier = 10
	// mostReads in an ordinary bin: signal that seems to have more has no noise to go by.
	mostReads = 1e4
)

// noiseUnit returns how much signal one read makes, or 0 if that cannot be told. For two Poisson
// counts of one mean, whatever it is, (a-b)²/(a+b) averages 1; scaling them scales that.
func (t *tally) noiseUnit() float64 {
	const trimmings = 5
	unit, mean := math.Inf(1), 0.0
	for range trimmings {
		var sum, level, pairs float64
		for _, c := range t.chromosomes {
			for _, r := range t.ranges(c.Name) {
				values := t.signal[c.Name]
				for bin := r[0] + unitLag; bin < min(r[1], len(values)); bin++ {
					a, b := values[bin-unitLag], values[bin]
					if ratio := (a - b) * (a - b) / (a + b); a+b > 0 && ratio <= unitOutlier*unit {
						sum, level, pairs = sum+ratio, level+a+b, pairs+1
					}
				}
			}
		}
		if pairs < unitPairs {
			return 0
		}
		unit, mean = sum/pairs, level/pairs
	}
	if mean > mostReads*unit {
		return 0
	}
	return unit
}

// commonStep returns the smallest mean of a bin, if the others are multiples of it, as scaled counts are. Otherwise it returns 0.
func (t *tally) commonStep() float64 {
	// Files keep few digits, so only small multiples are judged, and loosely.
	const judged, slack = 10, 0.05
	step := math.Inf(1)
	for _, values := range t.signal {
		for _, value := range values {
			if value > 0 && value < step {
				step = value
			}
		}
	}
	for _, values := range t.signal {
		for _, value := range values {
			if steps := value / step; steps < judged && math.Abs(steps-math.Round(steps)) > slack {
				return 0
			}
		}
	}
	return step
}

// readUnit returns what to divide the signal by to get counts, and warns if it is not counts already.
func (t *tally) readUnit() float64 {
	// Real counts vary more than Poisson's. If ones occur, they were probably not multiplied.
	const leastUnit, mostUnit, mostUnitWithOnes = 0.5, 1.6, 4
	const remedy = "Give --threshold for fold changes or p-values."
	unit := t.noiseUnit()
	switch {
	case unit == 0 && t.rows.fractional:
		t.warnf("its values are not counts, and are only rounded for the Poisson test. %s", remedy)
		return 1
	case unit == 0, !t.rows.fractional && unit >= leastUnit && (unit <= mostUnit || t.rows.smallest == 1 && unit <= mostUnitWithOnes):
		return 1
	}
	if step := t.commonStep(); step > 0 && unit >= leastUnit*step && unit <= mostUnitWithOnes*step {
		unit = step
	}
	if !t.isControl {
		t.warnf("its values are not counts. One read seems to make %.3g, so they are divided by that for the Poisson test. %s", unit, remedy)
	}
	return unit
}
