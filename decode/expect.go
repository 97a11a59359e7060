package decode

import (
	"context"
	"sync"
)

// Counts are the numbers of events to expect, given the data: what Baum-Welch re-estimates from.
// A segment that the end of a sequence cuts off is spread over the lengths that it may have had.
type Counts struct {
	LogLikelihood float64     // of all the data, in nats
	Start         []float64   // first segments, by state
	Transitions   [][]float64 // [from][to]
	Durations     []DurationCounts
	Emissions     [][]float64 // [state][symbol]
}

// DurationCounts are the expected numbers of a state's segments.
type DurationCounts struct {
	Lengths   []float64 // for each entry of the duration's Probs
	Tail      float64   // in the tail
	TailStays float64   // the positions by which those exceed the tail's first length, in all
}

// batchSymbols is the least number of symbols that share a tally, which is as large as the model.
const batchSymbols = 1 << 16

// Expect runs forward-backward over the sequences, each on one core, and returns the expected
// counts. They are the same bits for any options and processor.
//
// It works in scaled probabilities, so it drops a path that falls some 700 nats behind the best.
// That matters only if the model cannot return to the path's state. Memory grows as the square
// root of the longest sequence.
func Expect[S Symbol](ctx context.Context, h *HSMM, sequences [][]S, options Options) (*Counts, error) {
	d, err := newDecoder(h, sequences, options)
	if err != nil {
		return nil, err
	}
	return d.expect(ctx)
}

func (d *decoder) expect(ctx context.Context) (*Counts, error) {
	m := d.given.unrolled()
	batches, size := []int{0}, 0
	for s, sequence := range d.sequences {
		if size += sequence.length; size >= batchSymbols || s == len(d.sequences)-1 {
			batches, size = append(batches, s+1), 0
		}
	}

	// Tallies are added in order, whichever finishes first.
	var mutex sync.Mutex
	total, waiting, added := m.newTally(d.statistics), make([]*tally, len(batches)), 0
	err := inParallel(ctx, d.options.threads(), len(batches)-1, func(_, batch int) error {
		p := d.newPass(m)
		for s := batches[batch]; s < batches[batch+1]; s++ {
			if err := p.count(ctx, s); err != nil {
				return err
			}
		}
		mutex.Lock()
		defer mutex.Unlock()
		for waiting[batch] = p.sums; waiting[added] != nil; added++ {
			total.add(waiting[added])
			waiting[added] = nil
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	counts := m.counts(total)
	if d.hasSources() {
		counts.Emissions = total.statistics
	}
	return counts, nil
}

// tally holds expected counts. Those of transitions and slots have yet to be multiplied by their probabilities.
type tally struct {
	logLikelihood      float64
	start, stays       []float64
	transitions, slots [][]float64
	emissions          []float64   // [symbol][state]
	statistics         [][]float64 // [state][statistic], for sources
	worth, inTail      []float64   // scratch, by state
}

func (m *unrolledHSMM) newTally(statistics int) *tally {
	row := func() []float64 { return make([]float64, len(m.Start)) }
	t := &tally{start: row(), stays: row(), worth: row(), inTail: row(), slots: m.newWeights(0).slots, emissions: make([]float64, len(m.emissions))}
	for range m.Start {
		t.transitions, t.statistics = append(t.transitions, row()), append(t.statistics, make([]float64, statistics))
	}
	return t
}

func (t *tally) add(other *tally) {
	t.logLikelihood += other.logLikelihood
	addRow(t.start, other.start)
	addRow(t.stays, other.stays)
	addRow(t.emissions, other.emissions)
	for j := range t.slots {
		addRow(t.transitions[j], other.transitions[j])
		addRow(t.slots[j], other.slots[j])
		addRow(t.statistics[j], other.statistics[j])
	}
}

func addRow(sums, row []float64) {
	for i, x := range row {
		sums[i] += x
	}
}

func (m *unrolledHSMM) counts(t *tally) *Counts {
	c := &Counts{LogLikelihood: t.logLikelihood, Start: t.start, Transitions: t.transitions}
	for j, duration := range m.Durations {
		for to, p := range m.Transitions[j] {
			c.Transitions[j][to] *= p
		}
		slots, tail := t.slots[j], len(t.slots[j])-1
		for r, p := range m.slots[j] {
			slots[r] *= p
		}
		lengths := make([]float64, len(duration.Probs))
		copy(lengths, slots[duration.Min-1:tail])
		c.Durations = append(c.Durations, DurationCounts{lengths, slots[tail], t.stays[j]})
		emissions := make([]float64, len(m.scales))
		for symbol := range emissions {
			emissions[symbol] = t.emissions[symbol*len(m.Start)+j]
		}
		c.Emissions = append(c.Emissions, emissions)
	}
	return c
}
