package decode

import (
	"context"

	"github.com/annotate/annotate/accel"
)

// devicePieceMargins is the length of a device's piece, in margins. Each piece is a chunk of its own
// there, so longer ones waste less on margins, and shorter ones keep more work-groups busy.
const devicePieceMargins = 8

// deviceLayout returns a layout whose pieces fit the device, if any can.
func (d *decoder) deviceLayout() layout {
	l := d.layout()
	// Every piece keeps its checkpoints there, so for a long sequence it is a whole span.
	l.piece = min(max(l.span*l.piece, devicePieceMargins*l.margin), d.model.exactSpan/accel.Block*accel.Block)
	for l.piece > accel.Block && d.dense.JobBytes(l.piece+2*l.margin) > d.options.Backend.Device().BatchBytes() {
		l.piece = wholeBlocks(l.piece / 2)
		l.margin = min(l.margin, l.piece)
	}
	return l
}

// decodeOnDevice has the device make both guesses for every piece. The CPU checks them, sweeps
// again where one was wrong, and takes each sequence's last block.
func (d *decoder) decodeOnDevice(ctx context.Context, l layout) error {
	workers := make([]*worker, l.workers)
	for courses := d.cut(l); len(courses) > 0; {
		// Sequences are finished a batch at a time, so that only a batch's checkpoints are held.
		count := 0
		for size := 0; count < len(courses) && size < d.options.Backend.Device().BatchBytes(); count++ {
			size += d.dense.JobBytes(courses[count].length)
		}
		if err := d.sweepOnDevice(ctx, courses[:count], l.margin); err != nil {
			return err
		}
		err := inParallel(ctx, l.workers, count, func(id, job int) error {
			if workers[id] == nil {
				workers[id] = d.newWorker(l)
			}
			w, c := workers[id], courses[job]
			if len(c.pieces) == 1 {
				if err := w.sweep(ctx, c, 0, d.start, nil); err != nil {
					return err
				}
			}
			return w.finish(ctx, c)
		})
		if err != nil {
			return err
		}
		courses = courses[count:]
	}
	return nil
}

// sweepOnDevice fills in all pieces but each sequence's last, in as few launches as the device's memory allows.
func (d *decoder) sweepOnDevice(ctx context.Context, courses []*course, margin int) error {
	var jobs []accel.Job
	var targets []*piece
	size := 0
	launch := func() error {
		if len(jobs) == 0 || ctx.Err() != nil {
			return ctx.Err()
		}
		swept, err := d.options.Backend.SweepOnDevice(d.dense, jobs)
		for i := range swept {
			targets[i].Piece = swept[i]
		}
		jobs, targets, size = nil, nil, 0
		return err
	}
	for _, c := range courses {
		for i := range len(c.pieces) - 1 {
			p := &c.pieces[i]
			from, start := d.warmUp(p.start, margin)
			end := min(p.end+margin, c.length)
			if size+d.dense.JobBytes(end-start) > d.options.Backend.Device().BatchBytes() {
				if err := launch(); err != nil {
					return err
				}
			}
			jobs = append(jobs, accel.Job{From: from, Symbols: c.read(nil, start, end), Start: p.start - start, End: p.end - start, Last: end == c.length})
			targets, size = append(targets, p), size+d.dense.JobBytes(end-start)
		}
	}
	return launch()
}
