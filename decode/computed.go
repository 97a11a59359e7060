package decode

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// Source is a sequence of observations that are not symbols, such as rows of numbers. Its emission
// scores are computed a piece at a time, by several goroutines at once, and perhaps more than once.
type Source interface {
	Len() int
	// Score sets rows[(t-start)*stride+j] to the score of position t in state j, for t from start up
	// to end. A score is -Inf, or rounded by [model.Round] and no larger in size than [Computed.Bound].
	Score(rows []float64, stride, start, end int)
	// Tally adds weight times the statistics of the positions from start up to end to a state's sums.
	Tally(sums []float64, state, start, end int, weight float64)
}

// Computed is sequences that score themselves. Its methods are the functions of the same names, but
// they ignore [HSMM.Emissions].
type Computed struct {
	Sources []Source
	// Bound is the greatest size of a finite score, in nats. The smaller, the longer a duration may be.
	Bound float64
	// Statistics is the number of sums that [Source.Tally] adds to.
	Statistics int
}

// Viterbi is [Viterbi].
func (c Computed) Viterbi(ctx context.Context, h *HSMM, options Options) ([]Path, error) {
	d, err := c.newDecoder(h, options)
	if err != nil {
		return nil, err
	}
	return d.viterbi(ctx)
}

// Expect is [Expect]. The counts' Emissions are each state's expected statistics.
func (c Computed) Expect(ctx context.Context, h *HSMM, options Options) (*Counts, error) {
	d, err := c.newDecoder(h, options)
	if err != nil {
		return nil, err
	}
	return d.expect(ctx)
}

// Posteriors is [Posteriors], for the source of the given index.
func (c Computed) Posteriors(ctx context.Context, h *HSMM, source int, options Options, visit func(start int, rows []float64) error) error {
	c.Sources = c.Sources[source : source+1]
	d, err := c.newDecoder(h, options)
	if err != nil {
		return err
	}
	return d.posteriors(ctx, visit)
}

func (c Computed) newDecoder(h *HSMM, options Options) (*decoder, error) {
	// One symbol that scores the bound gives the limits on exact sums that the sources need.
	bounded := *h
	bounded.Emissions = slices.Repeat([][]float64{{c.Bound}}, len(h.Start))
	d, err := newDecoder[uint8](&bounded, nil, options)
	if err != nil {
		return nil, err
	}
	d.paths, d.statistics = make([]Path, len(c.Sources)), c.Statistics
	for s, source := range c.Sources {
		if source.Len() > math.MaxInt32 {
			return nil, fmt.Errorf("sequence %d has %d positions; the limit is %d", s+1, source.Len(), math.MaxInt32)
		}
		d.sequences = append(d.sequences, sequence{source.Len(), ownSymbols, source})
	}
	return d, nil
}

func (d *decoder) hasSources() bool { return len(d.sequences) > 0 && d.sequences[0].source != nil }

// ownSymbols reads a source: each position of a stretch is the symbol of its own row of scores.
func ownSymbols(buffer []int32, start, end int) []int32 {
	buffer = slices.Grow(buffer[:0], end-start)[:end-start]
	for t := range buffer {
		buffer[t] = int32(t)
	}
	return buffer
}

// appendScores appends the rows of a stretch of a source.
func (s sequence) appendScores(rows []float64, stride, start, end int) []float64 {
	had := len(rows)
	rows = slices.Grow(rows, (end-start)*stride)[:had+(end-start)*stride]
	s.source.Score(rows[had:], stride, start, end)
	return rows
}

// scoring returns the model whose emissions go with the symbols that a sequence reads for a stretch.
func (m *scoredHSMM) scoring(s sequence, start, end int) *scoredHSMM {
	if s.source == nil {
		return m
	}
	own, n := *m, len(m.start)
	own.Emissions = make([][]float64, n)
	for i, score := range s.appendScores(nil, n, start, end) {
		own.Emissions[i%n] = append(own.Emissions[i%n], score)
	}
	return &own
}
