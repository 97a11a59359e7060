package hsmm

import (
	"context"
	"math"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/model"
)

// Data is some sequences together with B, the visible part of a model. It is [Symbols] or [Numbers].
type Data interface {
	Viterbi(ctx context.Context, chain *Chain, options decode.Options) ([]decode.Path, error)
	Expect(ctx context.Context, chain *Chain, options decode.Options) (*decode.Counts, error)
	// Posteriors is [decode.Posteriors] for each sequence in turn.
	Posteriors(ctx context.Context, chain *Chain, options decode.Options, visit func(sequence, start int, rows []float64) error) error
	// Count returns what [decode.Counts] has as Emissions, if the paths that Viterbi last gave are certain.
	Count(states int, paths []decode.Path) [][]float64
	// Visits returns the positions that a state's row of such counts stands for.
	Visits(counts []float64) float64
	// Reestimate sets B from such counts.
	Reestimate(counts [][]float64)

	// size returns the number of positions, and of observations at each.
	size() (positions, width int)
}

// Emitter is B over symbols.
type Emitter interface {
	// Scores returns the log-probability of each symbol in each state, as [state][symbol].
	Scores() [][]float64
	// Reestimate sets B from how often each state gave each symbol.
	Reestimate(counts [][]float64)
}

// Symbols is [Data] with one of so many Kinds of symbol at each position.
type Symbols[S decode.Symbol] struct {
	Emitter
	Kinds     int
	Sequences [][]S
}

// Viterbi implements [Data].
func (s Symbols[S]) Viterbi(ctx context.Context, chain *Chain, options decode.Options) ([]decode.Path, error) {
	options, err := Fit(ctx, chain.Durations, s.Kinds, s.Sequences, false, options)
	if err != nil {
		return nil, err
	}
	return decode.Viterbi(ctx, chain.WithEmissions(s.Scores()), s.Sequences, options)
}

// Expect implements [Data].
func (s Symbols[S]) Expect(ctx context.Context, chain *Chain, options decode.Options) (*decode.Counts, error) {
	options, err := Fit(ctx, chain.Durations, s.Kinds, s.Sequences, true, options)
	if err != nil {
		return nil, err
	}
	return decode.Expect(ctx, chain.WithEmissions(s.Scores()), s.Sequences, options)
}

// Posteriors implements [Data].
func (s Symbols[S]) Posteriors(ctx context.Context, chain *Chain, options decode.Options, visit func(int, int, []float64) error) error {
	h := chain.WithEmissions(s.Scores())
	for i, sequence := range s.Sequences {
		if err := decode.Posteriors(ctx, h, sequence, options, func(start int, rows []float64) error { return visit(i, start, rows) }); err != nil {
			return err
		}
	}
	return nil
}

// Count implements [Data].
func (s Symbols[S]) Count(states int, paths []decode.Path) [][]float64 {
	// Whole numbers add several times as fast as floats when a symbol repeats.
	emitted := make([]int, states*s.Kinds)
	for i, path := range paths {
		for _, segment := range path.Segments {
			row := emitted[segment.State*s.Kinds:]
			for _, symbol := range s.Sequences[i][segment.Start:segment.End] {
				row[symbol]++
			}
		}
	}
	counts := NewMatrix(states, s.Kinds)
	for state, row := range counts {
		for symbol := range row {
			row[symbol] = float64(emitted[state*s.Kinds+symbol])
		}
	}
	return counts
}

// Visits implements [Data].
func (Symbols[S]) Visits(counts []float64) float64 { return Sum(counts) }

func (s Symbols[S]) size() (positions, width int) {
	for _, sequence := range s.Sequences {
		positions += len(sequence)
	}
	return positions, 1
}

// Family is B over rows of numbers, with the sequences of them.
type Family interface {
	// Sources returns the sequences, scoring themselves by B as it now is. The first of their statistics counts positions.
	Sources() decode.Computed
	// Reestimate sets B from each state's statistics.
	Reestimate(sums [][]float64)
}

// Numbers is [Data] with so many Columns of numbers at each position.
type Numbers struct {
	Family
	Columns int

	computed decode.Computed // as last decoded
}

// Viterbi implements [Data].
func (n *Numbers) Viterbi(ctx context.Context, chain *Chain, options decode.Options) ([]decode.Path, error) {
	options, err := n.prepare(ctx, chain, false, options)
	if err != nil {
		return nil, err
	}
	return n.computed.Viterbi(ctx, chain.WithEmissions(nil), options)
}

// Expect implements [Data].
func (n *Numbers) Expect(ctx context.Context, chain *Chain, options decode.Options) (*decode.Counts, error) {
	options, err := n.prepare(ctx, chain, true, options)
	if err != nil {
		return nil, err
	}
	return n.computed.Expect(ctx, chain.WithEmissions(nil), options)
}

// Posteriors implements [Data].
func (n *Numbers) Posteriors(ctx context.Context, chain *Chain, options decode.Options, visit func(int, int, []float64) error) error {
	h, computed := chain.WithEmissions(nil), n.Sources()
	for i := range computed.Sources {
		if err := computed.Posteriors(ctx, h, i, options, func(start int, rows []float64) error { return visit(i, start, rows) }); err != nil {
			return err
		}
	}
	return nil
}

// prepare takes B as it now is, and is then [Fit]. The rows of a piece take no more than the rest of a thread's memory does.
func (n *Numbers) prepare(ctx context.Context, chain *Chain, allPaths bool, options decode.Options) (decode.Options, error) {
	n.computed = n.Sources()
	longest := 0
	for _, source := range n.computed.Sources {
		longest = max(longest, source.Len())
	}
	need := Need(chain.Durations, n.computed.Statistics, longest, allPaths)
	need.Each *= 2
	return fitNeed(ctx, need, options)
}

// Count implements [Data].
func (n *Numbers) Count(states int, paths []decode.Path) [][]float64 {
	sums := NewMatrix(states, n.computed.Statistics)
	for i, path := range paths {
		for _, segment := range path.Segments {
			n.computed.Sources[i].Tally(sums[segment.State], segment.State, segment.Start, segment.End, 1)
		}
	}
	return sums
}

// Visits implements [Data].
func (*Numbers) Visits(sums []float64) float64 { return sums[0] }

func (n *Numbers) size() (positions, width int) {
	for _, source := range n.computed.Sources {
		positions += source.Len()
	}
	return positions, n.Columns
}

// Confine rounds the states' scores for one observation and brings them within a bound, which is a
// power of two. If even the best is far out, all are moved alike, so an outlier still goes to the
// nearest state. Only what is half the bound behind the best is changed against it.
func Confine(scores []float64, bound float64) {
	best := slices.Max(scores)
	moved := min(max(best, -bound/2), bound/2)
	for state, score := range scores {
		if math.IsInf(score, -1) {
			continue
		}
		if moved != best {
			score = score - best + moved
		}
		scores[state] = model.Round(max(score, -bound))
	}
}
