package chromatin

import "github.com/annotate/annotate/decode"

// signalFamily is B, an [hsmm.Family].
type signalFamily struct {
	sample *signalSample
	p      *parameters
}

func (f signalFamily) Sources() decode.Computed {
	s, table := f.sample, f.sample.scores(f.p)
	computed := decode.Computed{Bound: s.bound(table, len(f.p.Emissions)), Statistics: s.symbols()}
	for _, w := range s.windows {
		computed.Sources = append(computed.Sources, signalSource{w, s.firsts, table, len(f.p.Emissions)})
	}
	return computed
}

func (f signalFamily) Reestimate(histograms [][]float64) {
	for state, histogram := range histograms {
		f.sample.estimate(f.p, state, histogram)
	}
	if len(f.sample.pools) > 0 {
		f.p.Dispersion = f.sample.estimateDispersion(f.p.Emissions, histograms)
	}
}

// signalSource is a window as a [decode.Source].
type signalSource struct {
	signalWindow
	firsts []int
	table  []float64
	states int
}

func (s signalSource) Len() int { return s.bins }

// Score adds up a row of the table for each lane, four at a time. Row 0 is zeros, and fills a last four.
func (s signalSource) Score(rows []float64, stride, start, end int) {
	n := s.states
	var symbols [2 * maxMarks]int
	for t := start; t < end; t++ {
		for i := range s.lanes {
			l := &s.lanes[i]
			symbols[i] = s.firsts[l.mark] + l.first + int(l.codes[t])
		}
		row := rows[(t-start)*stride:][:n]
		clear(row)
		for i := 0; i < len(s.lanes); i += 4 {
			addFour(row, s.table[symbols[i]*n:], s.table[symbols[i+1]*n:], s.table[symbols[i+2]*n:], s.table[symbols[i+3]*n:])
		}
	}
}

func addFour(sums, a, b, c, d []float64) {
	a, b, c, d = a[:len(sums)], b[:len(sums)], c[:len(sums)], d[:len(sums)]
	for j := range sums {
		sums[j] += (a[j] + b[j]) + (c[j] + d[j])
	}
}

func (s signalSource) Tally(histogram []float64, _, start, end int, weight float64) {
	histogram[0] += float64(weight * float64(end-start))
	for i := range s.lanes {
		l := &s.lanes[i]
		own := histogram[s.firsts[l.mark]+l.first:]
		for _, code := range l.codes[start:end] {
			own[code] += weight
		}
	}
}
