package decode

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/annotate/annotate/model"
)

// Posteriors runs forward-backward over a sequence as [Expect] does, and hands visit the
// probability of each state at each position, a stretch at a time and in order. The probability of
// state j at position start+t is rows[t*states+j], good to about 1e-12. Rows are reused.
func Posteriors[S Symbol](ctx context.Context, h *HSMM, sequence []S, options Options, visit func(start int, rows []float64) error) error {
	d, err := newDecoder(h, [][]S{sequence}, options)
	if err != nil {
		return err
	}
	return d.posteriors(ctx, visit)
}

func (d *decoder) posteriors(ctx context.Context, visit func(start int, rows []float64) error) error {
	if d.sequences[0].length == 0 {
		return nil
	}
	p := d.newPass(d.given.unrolled())
	back, err := p.forwardAll(ctx, 0)
	if err != nil {
		return err
	}
	// The backward pass meets the spans in the wrong order, so it runs twice.
	ends := make([]weights, len(p.checkpoints))
	for span := len(ends) - 1; span > 0; span-- {
		ends[span] = back.clone()
		if err := p.smooth(ctx, span, back); err != nil {
			return err
		}
	}
	ends[0] = back
	for span, back := range ends {
		if err := p.smooth(ctx, span, back); err != nil {
			return err
		}
		if err := visit(span*p.span, p.posteriors); err != nil {
			return err
		}
	}
	return nil
}

// minSpan is the least number of positions between two checkpoints of forward-backward.
const minSpan = 1024

// pass is forward-backward over one sequence at a time, in spans between checkpoints.
type pass struct {
	decoder *decoder
	model   unrolledHSMM // with a source, its emissions are those of the span
	sums    *tally

	sequence    sequence
	span        int
	checkpoints []weights // forward, at the start of each span

	// Of the span that was last run forwards.
	loaded     int
	symbols    []int32
	flows      []flow
	posteriors []float64
}

func (d *decoder) newPass(m *unrolledHSMM) *pass {
	p := &pass{decoder: d, model: *m, sums: m.newTally(d.statistics)}
	if d.hasSources() {
		p.model.emissions, p.model.scales = nil, nil
	}
	return p
}

// count adds a sequence's expected counts to the tally.
func (p *pass) count(ctx context.Context, s int) error {
	if p.decoder.sequences[s].length == 0 {
		return nil
	}
	back, err := p.forwardAll(ctx, s)
	if err != nil {
		return err
	}
	for span := range slices.Backward(p.checkpoints) {
		if err := p.smooth(ctx, span, back); err != nil {
			return err
		}
		p.countEmissions()
	}
	return nil
}

// faintestPosterior is where a state's share of a position is lost in the rounding of the rest.
const faintestPosterior = 1e-12

// countEmissions tallies the span that was last smoothed.
func (p *pass) countEmissions() {
	n, start := len(p.model.Start), p.loaded*p.span
	for t, symbol := range p.symbols {
		posteriors := p.posteriors[t*n:][:n]
		if p.sequence.source == nil {
			addRow(p.sums.emissions[int(symbol)*n:], posteriors)
			continue
		}
		for j, posterior := range posteriors {
			if posterior > faintestPosterior {
				p.sequence.source.Tally(p.sums.statistics[j], j, start+t, start+t+1, posterior)
			}
		}
	}
}

// forwardAll makes a sequence's checkpoints, tallies its likelihood, and returns the backward weights at its end.
func (p *pass) forwardAll(ctx context.Context, s int) (weights, error) {
	p.sequence, p.checkpoints = p.decoder.sequences[s], p.checkpoints[:0]
	p.span = spanFor(p.sequence.length, p.model.longest)
	w := p.model.newWeights(0)
	for span := range ceilDiv(p.sequence.length, p.span) {
		if err := ctx.Err(); err != nil {
			return w, err
		}
		p.checkpoints = append(p.checkpoints, w.clone())
		logLikelihood := p.forward(span, w)
		if logLikelihood == noScore {
			err := p.decoder.impossible(ctx, s)
			if errors.Is(err, errOutOfRange) {
				err = fmt.Errorf("sequence %d is too improbable under the model for forward-backward; Viterbi can decode it", s+1)
			}
			return w, err
		}
		p.sums.logLikelihood += logLikelihood
	}
	return p.model.turn(w, p.sums), nil
}

// forward moves the weights over a span, notes its flows, and returns its log-likelihood.
func (p *pass) forward(span int, w weights) float64 {
	// Logarithms are slow, so they are taken only of products this small.
	const small = 1e-150
	n, start := len(p.model.Start), span*p.span
	p.loaded, p.symbols = span, p.sequence.read(p.symbols, start, min(start+p.span, p.sequence.length))
	if p.sequence.source != nil {
		p.model.setEmissions(p.sequence.appendScores(p.model.emissions[:0], n, start, start+len(p.symbols)))
	}
	p.flows = slices.Grow(p.flows[:0], len(p.symbols)*n)[:len(p.symbols)*n]
	sum, product := 0.0, 1.0
	for t, symbol := range p.symbols {
		likelihood := p.model.forward(w, symbol, start+t == 0, p.flows[t*n:][:n])
		if !(likelihood >= minLikelihood) {
			return noScore
		}
		if product < small || likelihood < small {
			sum, product = sum+model.Log(product), 1
		}
		sum, product = sum+p.model.scales[symbol], product*likelihood
	}
	return sum + model.Log(product)
}

// smooth moves the backward weights from the end of a span to its start, and fills in its posteriors.
func (p *pass) smooth(ctx context.Context, span int, back weights) error {
	if p.loaded != span {
		p.forward(span, p.checkpoints[span].clone())
	}
	n := len(p.model.Start)
	p.posteriors = slices.Grow(p.posteriors[:0], len(p.flows))[:len(p.flows)]
	for t := range slices.Backward(p.symbols) {
		p.model.backward(back, p.flows[t*n:][:n], span == 0 && t == 0, p.posteriors[t*n:][:n], p.sums)
	}
	return ctx.Err()
}
