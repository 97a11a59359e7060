package chromatin

import "github.com/annotate/annotate/internal/hsmm"

// splitPresence is a new state's probability of the mark that sets it apart.
const splitPresence = 0.9

// patternSurvey has a tally for each state.
type patternSurvey []stateTally

// stateTally counts the marks in all of a state's bins, and in those with each mark.
type stateTally struct {
	all  markTally
	with []markTally
	bins float64
}

func (s *patternSample) survey(parse hsmm.Parse) survey {
	tallies := make(patternSurvey, len(parse.Counts.Emissions))
	for state, row := range parse.Counts.Emissions {
		tallies[state] = stateTally{all: tallyMarks(s.marks, s.patterns, row, 0), bins: hsmm.Sum(row)}
		for mark := range s.marks {
			tallies[state].with = append(tallies[state].with, tallyMarks(s.marks, s.patterns, row, 1<<mark))
		}
	}
	return tallies
}

func (v patternSurvey) bins(state int) float64 { return v[state].bins }

func (v patternSurvey) mergeLoss(a, b int) float64 {
	return v[a].all.fit(noMark) + v[b].all.fit(noMark) - v[a].all.plus(v[b].all).fit(noMark)
}

func (v patternSurvey) merge(p *parameters, stays, freed int) {
	v[stays].all.plus(v[freed].all).estimate(p.Emissions[stays])
}

// bestSplit goes by the gain in the log-likelihood of the other marks.
func (v patternSurvey) bestSplit(state int) split {
	best, t := split{mark: noMark}, v[state]
	for mark, with := range t.with {
		without := t.all.minus(with)
		gain := with.fit(mark) + without.fit(mark) - t.all.fit(mark)
		if with.present[mark] >= 1 && without.seen[mark] >= 1 && (best.mark == noMark || gain > best.gain) {
			best = split{state, mark, gain}
		}
	}
	return best
}

// split gives the state freed those bins of another that have a certain mark.
func (v patternSurvey) split(p *parameters, s split, freed int) {
	with := v[s.state].with[s.mark]
	with.estimate(p.Emissions[freed])
	v[s.state].all.minus(with).estimate(p.Emissions[s.state])
	p.Emissions[freed][s.mark] = splitPresence
	p.Emissions[s.state][s.mark] = min(1-splitPresence, with.seen[s.mark]/v[s.state].all.seen[s.mark])
}
