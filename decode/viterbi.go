package decode

import (
	"context"
	"slices"

	"github.com/annotate/annotate/accel"
)

// Path is the best parse of a sequence.
type Path struct {
	Segments []Segment // in order, covering the sequence
	Score    float64   // its log-probability, in nats
}

// Viterbi returns the most probable path through each sequence. If one has no path at all, the
// error is an [*ImpossibleError].
//
// Among paths of equal score it takes, from the end backwards, the lowest state and then the
// shortest segment.
func Viterbi[S Symbol](ctx context.Context, h *HSMM, sequences [][]S, options Options) ([]Path, error) {
	d, err := newDecoder(h, sequences, options)
	if err != nil {
		return nil, err
	}
	return d.viterbi(ctx)
}

func (d *decoder) viterbi(ctx context.Context) (paths []Path, err error) {
	switch {
	case d.options.Backend.IsBrick():
		err = d.decodeWithBrick(ctx)
	case d.options.Backend.Device() != nil:
		err = d.decodeOnDevice(ctx, d.deviceLayout(ctx))
	default:
		err = d.decodeInChunks(ctx, d.layout())
	}
	if err != nil {
		return nil, err
	}
	for s, path := range d.paths {
		if path.Score == noScore {
			return nil, d.impossible(ctx, s)
		}
	}
	return d.paths, nil
}

// decoder is one call of Viterbi.
type decoder struct {
	options        Options
	given          *HSMM
	model          *scoredHSMM
	dense          *accel.Dense
	start, neutral accel.Checkpoint
	sequences      []sequence
	paths          []Path
	statistics     int // that its sources tally, if it has any
}

// sequence hides the type of a sequence's symbols.
type sequence struct {
	length int
	// read returns the symbols from start to end, reusing the buffer.
	read func(buffer []int32, start, end int) []int32
	// source, unless nil, has the scores of those symbols.
	source Source
}

func newDecoder[S Symbol](h *HSMM, sequences [][]S, options Options) (*decoder, error) {
	if err := h.check(); err != nil {
		return nil, err
	}
	if err := checkSymbols(h, sequences); err != nil {
		return nil, err
	}
	scored, err := h.scored()
	if err != nil {
		return nil, err
	}
	d := &decoder{options: options, given: h, model: scored, dense: accel.NewDense(&scored.Scores), paths: make([]Path, len(sequences))}
	d.start, d.neutral = d.dense.Start(scored.start), d.dense.Start(make([]float64, len(scored.start)))
	for _, symbols := range sequences {
		d.sequences = append(d.sequences, sequence{length: len(symbols), read: func(buffer []int32, start, end int) []int32 {
			buffer = slices.Grow(buffer[:0], end-start)[:end-start]
			for t, symbol := range symbols[start:end] {
				buffer[t] = int32(symbol)
			}
			return buffer
		}})
	}
	return d, nil
}

// impossible finds the first position of a sequence that no path reaches, and returns it as an error.
func (d *decoder) impossible(ctx context.Context, s int) error {
	lasts := make([]int, len(d.model.start)) // the longest segment of each state
	for j, lengths := range d.model.LastLengths {
		if lengths.At(len(lengths.Scores)+1) > noScore {
			lasts[j] = d.sequences[s].length
		} else if lengths.At(1) > noScore {
			lasts[j] = len(lengths.Scores)
		}
	}
	left := make([]int, len(lasts)) // how much further an open segment of each state can go
	sweep, from, step := d.newTrack(), d.start, d.layout().piece
	for start := 0; start < d.sequences[s].length && ctx.Err() == nil; start += step {
		end := min(start+step, d.sequences[s].length)
		sweep.load(d.sequences[s], start, end)
		from, _ = sweep.Run(from, sweep.symbols, accel.Checkpoint{})
		emissions := d.model.scoring(d.sequences[s], start, end).Emissions
		for t, symbol := range sweep.symbols {
			for j := range left {
				left[j]--
				if sweep.Enters(t, j) {
					left[j] = lasts[j]
				}
				if emissions[j][symbol] == noScore {
					left[j] = 0
				}
			}
			if slices.Max(left) <= 0 {
				return &ImpossibleError{Sequence: s, Position: start + t}
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return errOutOfRange
}
