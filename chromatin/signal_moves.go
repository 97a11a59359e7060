package chromatin

import (
	"math"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

// signalSurvey ranks moves as though every mark were normal on its steady scale. Training then judges them.
type signalSurvey struct {
	sample     *signalSample
	histograms [][]float64
	moments    [][]moments // [state][mark]
}

// moments sums up one mark in one state. Steps are the differences between neighbours in a segment.
type moments struct{ bins, sum, squares, steps, stepSquares float64 }

// leastVariance, on the steady scale, is a twenty-fifth of the usual. It is for marks that never vary.
const leastVariance = 0.01

func (m moments) mean() float64 { return ratio(m.sum, m.bins) }

func (m moments) variance() float64 {
	return max(ratio(m.squares, m.bins)-float64(m.mean()*m.mean()), 0) + leastVariance
}

// lasting is the part of the variance that neighbours share, as they do if the state hides two.
// Without a path to tell, it is taken for half.
func (m moments) lasting() float64 {
	if m.steps == 0 {
		return m.variance() / 2
	}
	return max(m.variance()-leastVariance-m.stepSquares/(2*m.steps), 0)
}

func (m moments) fit() float64 { return float64(-m.bins / 2 * model.Log(m.variance())) }

func (s *signalSample) survey(parse hsmm.Parse) survey {
	v := signalSurvey{sample: s, histograms: parse.Counts.Emissions}
	steady := make([][]float64, len(s.scales))
	for mark, sc := range s.scales {
		for _, o := range s.observations[mark] {
			steady[mark] = append(steady[mark], laws[sc.Kind].steady(o.value/o.exposure, sc))
		}
	}
	for _, histogram := range v.histograms {
		row := make([]moments, len(s.scales))
		for mark := range row {
			for i, x := range steady[mark] {
				if m, bins := &row[mark], histogram[s.firsts[mark]+i]; !math.IsNaN(x) {
					m.bins, m.sum, m.squares = m.bins+bins, m.sum+float64(bins*x), m.squares+float64(bins*x*x)
				}
			}
		}
		v.moments = append(v.moments, row)
	}
	for i, path := range parse.Paths {
		for _, l := range s.windows[i].lanes[:s.windows[i].marks] {
			v.addSteps(l, steady[l.mark][l.first:], path.Segments)
		}
	}
	return v
}

func (v signalSurvey) addSteps(l lane, steady []float64, segments []decode.Segment) {
	for _, segment := range segments {
		m := &v.moments[segment.State][l.mark]
		for t := segment.Start + 1; t < segment.End; t++ {
			if step := steady[l.codes[t]] - steady[l.codes[t-1]]; !math.IsNaN(step) {
				m.steps, m.stepSquares = m.steps+1, m.stepSquares+float64(step*step)
			}
		}
	}
}

func (v signalSurvey) bins(state int) float64 { return v.histograms[state][0] }

func (v signalSurvey) mergeLoss(a, b int) (loss float64) {
	for mark, x := range v.moments[a] {
		y := v.moments[b][mark]
		loss += x.fit() + y.fit() - moments{bins: x.bins + y.bins, sum: x.sum + y.sum, squares: x.squares + y.squares}.fit()
	}
	return loss
}

func (v signalSurvey) merge(p *parameters, stays, freed int) {
	both := make([]float64, len(v.histograms[stays]))
	for symbol := range both {
		both[symbol] = v.histograms[stays][symbol] + v.histograms[freed][symbol]
	}
	v.sample.estimate(p, stays, both)
}

func (v signalSurvey) bestSplit(state int) split {
	best := split{state: state, mark: noMark}
	for mark, m := range v.moments[state] {
		if gain := float64(-m.bins / 2 * model.Log(1-m.lasting()/m.variance())); m.variance() > 2*leastVariance && gain > best.gain {
			best.mark, best.gain = mark, gain
		}
	}
	return best
}

// split gives the state freed the bins of another in which a mark is stronger.
func (v signalSurvey) split(p *parameters, s split, freed int) {
	copy(p.Emissions[freed], p.Emissions[s.state])
	copy(p.Spreads[freed], p.Spreads[s.state])
	sc := v.sample.scales[s.mark]
	law := laws[sc.Kind]
	middle, apart := law.steady(p.Emissions[s.state][s.mark], sc), math.Sqrt(v.moments[s.state][s.mark].lasting())
	p.setShape(freed, s.mark, law.around(middle+apart, sc))
	p.setShape(s.state, s.mark, law.around(max(middle-apart, middle/2), sc))
}
