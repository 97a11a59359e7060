package chromatin

import (
	"slices"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

// A cell's counts rise and fall together from bin to bin, with how well the DNA maps and shears. Taken
// as independent, they would spend states on that. So the marks that share a control, or have none,
// are a pool. Its total X is negative binomial, and is shared among the marks by a Dirichlet-multinomial:
//
//	P(X)     = ways(X, r) · (r/(r+M))^r · (M/(r+M))^X
//	P(x | X) = Π ways(x[m], a·μ[m]/M) / ways(X, a)
//
// Here μ[m] is the state's mean of mark m at the bin's exposure, and M their sum. Each factor depends
// on one count alone, so a bin's score is still a sum of rows of a table.

// dispersion says how much more counts vary than Poisson's would. All states share it: with its own,
// a state would widen to take both the peaks and their flanks.
type dispersion struct {
	Total  float64 `json:"total"`  // 1/r: the variance of a total is M + Total·M²
	Shares float64 `json:"shares"` // 1/a
}

// firstDispersion is about that of ChIP-seq.
var firstDispersion = dispersion{Total: 0.5, Shares: 0.05}

// pool is such marks of one cell, in a sample.
type pool struct {
	members []member
	totals  []observation
	first   int // the place of its totals among those of all pools
}

type member struct {
	signal *Signal
	mark   int
	first  int     // the place of its observations among the mark's
	depth  float64 // the cell's level over the model's
}

// addUp returns the pool's totals in a window. They are numbered later, by what occurs.
func (p *pool) addUp(w window) []uint16 {
	sums, codes := make([]int32, w.end-w.start), make([]uint16, w.end-w.start)
	var controlled *Signal // any that has the chromosome, for the background
	for _, m := range p.members {
		if own := m.signal.codes[w.track.chromosome]; own != nil {
			controlled = m.signal
			for bin, code := range own[w.start:w.end] {
				sums[bin] += int32(m.signal.observations[code].value)
			}
		}
	}
	for bin, sum := range sums {
		step := 0
		if controlled != nil {
			step = int(controlled.observations[controlled.codes[w.track.chromosome][w.start+bin]].step)
		}
		codes[bin] = uint16(1 + encodeCount(int(sum), step))
	}
	return codes
}

// mean returns M in a state, at the usual background.
func (p *pool) mean(means []float64) (sum float64) {
	for _, m := range p.members {
		sum += float64(means[m.mark] * m.depth)
	}
	return sum
}

func (p *pool) share(m member, means []float64) float64 {
	return means[m.mark] * m.depth / p.mean(means)
}

// scorePool fills in a pool's rows of the table.
func (s *signalSample) scorePool(table []float64, p *pool, given *parameters) {
	states, size, concentration := len(given.Emissions), sizeOf(given.Dispersion.Total), sizeOf(given.Dispersion.Shares)
	totals, totalWays := table[(s.firstTotal()+p.first)*states:], waysOf(size)
	for state, means := range given.Emissions {
		for _, m := range p.members {
			rows, ways := table[(s.firsts[m.mark]+m.first)*states:], waysOf(concentration*p.share(m, means))
			for i, o := range m.signal.observations {
				if !o.missing() {
					rows[i*states+state] = model.Round(ways.at(o.value))
				}
			}
		}
		var exposure, none, each float64
		for i, o := range p.totals {
			if o.missing() {
				continue
			}
			if o.exposure != exposure {
				exposure = o.exposure
				none, each = logOdds(size, float64(p.mean(means)*exposure))
			}
			totals[i*states+state] = totalWays.at(o.value) + none + float64(o.value*each)
		}
	}
	sharings := waysOf(concentration)
	for i, o := range p.totals {
		if row := totals[i*states:][:states]; !o.missing() {
			hsmm.Confine(row, totalBound)
			for state := range row {
				row[state] -= model.Round(sharings.at(o.value))
			}
		}
	}
}

// logOdds returns the logarithms of the last two factors of P(X): that of no reads, and that of each read.
func logOdds(size, mean float64) (none, each float64) {
	return float64(size * model.Log(size/(size+mean))), model.Log(mean / (size + mean))
}

// countTally says how often each count was seen, by its code.
type countTally []float64

func (t countTally) plus(observations []observation, seen []float64) countTally {
	for i, o := range observations {
		if seen[i] > 0 && !o.missing() {
			code := countCode(int(o.value))
			t = append(t, make([]float64, max(code+1-len(t), 0))...)
			t[code] += seen[i]
		}
	}
	return t
}

func (t countTally) logWays(size float64) (sum float64) {
	ways := waysOf(size)
	for code, seen := range t {
		sum += float64(seen * ways.atCode(code))
	}
	return sum
}

// estimateDispersion returns the likeliest, given the means. One pile of reads sways that far less
// than it would a variance.
func (s *signalSample) estimateDispersion(means, histograms [][]float64) dispersion {
	type run struct{ mean, bins, reads float64 } // of a pool's bins in one state and background
	type part struct {
		share  float64
		counts countTally
	}
	var runs []run
	var parts []part
	var totals countTally
	for state, histogram := range histograms {
		for _, p := range s.pools {
			seen, mean := histogram[s.firstTotal()+p.first:], p.mean(means[state])
			totals = totals.plus(p.totals, seen)
			for i, o := range p.totals {
				if seen[i] == 0 || o.missing() {
					continue
				}
				if len(runs) == 0 || runs[len(runs)-1].mean != float64(mean*o.exposure) {
					runs = append(runs, run{mean: mean * o.exposure})
				}
				last := &runs[len(runs)-1]
				last.bins, last.reads = last.bins+seen[i], last.reads+float64(seen[i]*o.value)
			}
			for _, m := range p.members {
				parts = append(parts, part{p.share(m, means[state]), countTally{}.plus(m.signal.observations, histogram[s.firsts[m.mark]+m.first:])})
			}
		}
	}
	d := dispersion{Total: 1 / likeliestSize(func(size float64) float64 {
		sum := totals.logWays(size)
		for _, r := range runs {
			none, each := logOdds(size, r.mean)
			sum += float64(r.bins*none) + float64(r.reads*each)
		}
		return sum
	}), Shares: firstDispersion.Shares}
	if slices.ContainsFunc(s.pools, func(p *pool) bool { return len(p.members) > 1 }) {
		d.Shares = 1 / likeliestSize(func(concentration float64) float64 {
			sum := -totals.logWays(concentration)
			for _, p := range parts {
				sum += p.counts.logWays(concentration * p.share)
			}
			return sum
		})
	}
	return d
}
