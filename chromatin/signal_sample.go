package chromatin

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/annotate/annotate/internal/hsmm"
)

// The greatest size of the score of one mark in a bin, and of a pool's total, in nats. Odds beyond them decide nothing.
const markBound, totalBound = 256, 4096

// signalSample is windows of signal. Each observation of each mark and cell is a symbol, and so is each
// total of a pool; a bin has one for each mark and pool. A state's statistics are thus one histogram,
// in which entry 0 counts its bins.
type signalSample struct {
	scales       []scale
	observations [][]observation // by mark, with exposures that hold each cell's depth
	pools        []*pool
	firsts       []int // each mark's first symbol, then the totals' first, and last the number of symbols
	windows      []signalWindow
}

type signalWindow struct {
	bins  int
	marks int // of its lanes; those of the pools follow
	lanes []lane
}

// lane is one mark in a window. Code c is the mark's observation first+c. Totals count as one more mark.
type lane struct {
	mark, first int
	codes       []uint16
}

// newSignalSample takes windows in which each cell's stand together.
func newSignalSample(windows []window, marks []string, scales []scale) *signalSample {
	s := &signalSample{scales: scales, observations: make([][]observation, len(marks)), firsts: []int{1}}
	totals := 0
	for len(windows) > 0 {
		own := 1
		for own < len(windows) && windows[own].track.cell == windows[0].track.cell {
			own++
		}
		totals, windows = s.addCell(windows[:own], marks, totals), windows[own:]
	}
	for mark, observations := range s.observations {
		s.firsts = append(s.firsts, s.firsts[mark]+len(observations))
	}
	s.firsts = append(s.firsts, s.firstTotal()+totals)
	return s
}

// addCell adds one cell's windows. It takes and returns the number of totals so far.
func (s *signalSample) addCell(windows []window, marks []string, totals int) int {
	added := make([]signalWindow, len(windows))
	var pools []*pool
	for mark, name := range marks {
		signal := windows[0].track.signals[name]
		if signal == nil || len(signal.observations) == 1 {
			continue
		}
		m := member{signal, mark, len(s.observations[mark]), 1} // signal was scaled as it was packed
		if signal.kind == Counts {
			m.depth = signal.level / s.scales[mark].Level
			same := slices.IndexFunc(pools, func(p *pool) bool { return p.members[0].signal.control == signal.control })
			if same < 0 {
				same, pools = len(pools), append(pools, &pool{})
			}
			pools[same].members = append(pools[same].members, m)
		}
		for _, o := range signal.observations {
			o.exposure *= m.depth
			s.observations[mark] = append(s.observations[mark], o)
		}
		for i, w := range windows {
			if codes := signal.codes[w.track.chromosome]; codes != nil { // no reads at all score 0 too
				added[i].lanes = append(added[i].lanes, lane{mark, m.first, codes[w.start:w.end]})
			}
		}
	}
	for i, w := range windows {
		added[i].bins, added[i].marks = w.end-w.start, len(added[i].lanes)
	}
	for _, p := range pools {
		all := make([][]uint16, len(windows))
		for i, w := range windows {
			all[i] = p.addUp(w)
			added[i].lanes = append(added[i].lanes, lane{len(marks), totals, all[i]})
		}
		p.first, p.totals = totals, renumber(reads{}, all)
		totals += len(p.totals)
	}
	s.windows, s.pools = append(s.windows, added...), append(s.pools, pools...)
	return totals
}

func (s *signalSample) firstTotal() int { return s.firsts[len(s.scales)] }

func (s *signalSample) bins() (bins int) {
	for _, w := range s.windows {
		bins += w.bins
	}
	return bins
}

func (s *signalSample) symbols() int { return s.firsts[len(s.scales)+1] }

func (s *signalSample) isThinned() bool { return false }

func (s *signalSample) data(p *parameters) hsmm.Data {
	return &hsmm.Numbers{Family: signalFamily{s, p}, Columns: len(s.scales) + min(len(s.pools), 1)}
}

// estimate sets a state's laws from its histogram.
func (s *signalSample) estimate(p *parameters, state int, histogram []float64) {
	var observations []observation
	var seen []float64
	for mark, sc := range s.scales {
		observations, seen = observations[:0], seen[:0]
		for i, count := range histogram[s.firsts[mark]:s.firsts[mark+1]] {
			if o := s.observations[mark][i]; count > 0 && !o.missing() {
				observations, seen = append(observations, o), append(seen, count)
			}
		}
		p.setShape(state, mark, laws[sc.Kind].estimate(observations, seen, sc))
	}
}

// scores returns the table of scores, as [symbol][state]. What is missing scores zero.
func (s *signalSample) scores(p *parameters) []float64 {
	states := len(p.Emissions)
	table := make([]float64, s.symbols()*states)
	for mark, sc := range s.scales {
		rows := table[s.firsts[mark]*states : s.firsts[mark+1]*states]
		if law, alone := laws[sc.Kind].(independent); alone && len(rows) > 0 {
			for state := range states {
				law.score(rows[state:], states, s.observations[mark], p.shape(state, mark))
			}
			for row := range slices.Chunk(rows, states) {
				hsmm.Confine(row, markBound)
			}
		}
	}
	for _, pool := range s.pools {
		s.scorePool(table, pool, p)
	}
	return table
}

// bound returns a size that no bin's score passes.
func (s *signalSample) bound(table []float64, states int) (sum float64) {
	pools := 0
	for _, w := range s.windows {
		pools = max(pools, len(w.lanes)-w.marks)
	}
	for mark, first := range s.firsts[:len(s.firsts)-1] {
		largest := 0.0
		for _, score := range table[first*states : s.firsts[mark+1]*states] {
			if size := math.Abs(score); size > largest && size < math.Inf(1) {
				largest = size
			}
		}
		if mark == len(s.scales) {
			largest = float64(largest * float64(pools))
		}
		sum += largest
	}
	return sum
}

// blank returns parameters of so many states, whose laws are yet to be set.
func (s *signalSample) blank(states int) parameters {
	p := parameters{Scales: s.scales, Emissions: hsmm.NewMatrix(states, len(s.scales)), Spreads: hsmm.NewMatrix(states, len(s.scales))}
	if len(s.pools) > 0 {
		p.Dispersion = firstDispersion
	}
	return p
}

// singleState returns a model of one state, and its histogram.
func (s *signalSample) singleState() (parameters, []float64) {
	p, histogram := s.blank(1), make([]float64, s.symbols())
	for _, w := range s.windows {
		signalSource{signalWindow: w, firsts: s.firsts}.Tally(histogram, 0, 0, w.bins, 1)
	}
	signalFamily{s, &p}.Reestimate([][]float64{histogram})
	return p, histogram
}

func (s *signalSample) singleStateLogLikelihood() (sum float64) {
	p, histogram := s.singleState()
	for symbol, score := range s.scores(&p) {
		sum += float64(score * histogram[symbol])
	}
	return sum
}

func (s *signalSample) begin(states, reach int, random *rand.Rand) parameters {
	p := s.blank(states)
	for state, centre := range kMeans(s.profiles(states*profilesPerState, reach), states, random).centres {
		for mark, sc := range s.scales {
			p.setShape(state, mark, laws[sc.Kind].around(centre[mark], sc))
		}
	}
	p.Chain = startingChain(states)
	return p
}

// profiles returns, for evenly spaced bins, each mark's mean within reach bins, on its steady scale.
func (s *signalSample) profiles(count, reach int) [][]float64 {
	single, _ := s.singleState()
	step, bin := max(s.bins()/count, 1), 0
	var profiles [][]float64
	for _, w := range s.windows {
		for ; bin < w.bins; bin += step {
			profile := slices.Clone(single.Emissions[0]) // for the marks that are missing here
			for _, l := range w.lanes[:w.marks] {
				sum, exposure := 0.0, 0.0
				for _, code := range l.codes[max(bin-reach, 0):min(bin+reach+1, w.bins)] {
					if o := s.observations[l.mark][l.first+int(code)]; !o.missing() {
						sum, exposure = sum+o.value, exposure+o.exposure
					}
				}
				if exposure > 0 {
					profile[l.mark] = sum / exposure
				}
			}
			for mark, sc := range s.scales {
				profile[mark] = laws[sc.Kind].steady(profile[mark], sc)
			}
			profiles = append(profiles, profile)
		}
		bin -= w.bins
	}
	return profiles
}
