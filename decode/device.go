package decode

import (
	"context"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/internal/system/opencl"
)

const (
	// devicePieceMargins is the greatest length of a device's piece, in margins. Each piece is a chunk of
	// its own there, so longer ones waste less on margins, and shorter ones keep more work-groups busy.
	devicePieceMargins = 8
	// batchFills is how many times over a batch may fill the device. More would only take memory.
	batchFills = 4
)

// deviceLayout returns a layout with pieces enough to fill the device, and which fit it if any can.
func (d *decoder) deviceLayout(ctx context.Context) layout {
	l, device, total := d.layout(), d.options.Backend.Device(), 0
	for _, s := range d.sequences {
		total += s.length
	}
	room, spanned := device.Room(ctx), l.span*l.piece
	fitting := func() int { return room.Holds(d.jobMemory(l.piece + 2*l.margin)) }
	l.piece = min(devicePieceMargins*l.margin, d.model.exactSpan/accel.Block*accel.Block)
	for l.piece > l.margin && min(fitting(), total/l.piece) < device.FullGroups() {
		l.piece = max(l.piece-l.margin, l.margin)
	}
	for l.piece > accel.Block && fitting() == 0 {
		l.piece = wholeBlocks(l.piece / 2)
		l.margin = min(l.margin, l.piece)
	}
	l.span = ceilDiv(spanned, l.piece)
	return l
}

// jobMemory is what a job takes. That of a source brings a row of scores for each position.
func (d *decoder) jobMemory(positions int) opencl.Bytes {
	need := d.dense.JobMemory(positions)
	if d.hasSources() {
		const scoreBytes, hostCopies = 8, 3 // as Go has them, as the device does, and room to grow
		rows := positions * d.dense.Stride() * scoreBytes
		need.Device, need.Host = need.Device+rows, need.Host+hostCopies*rows
	}
	return need
}

// decodeOnDevice has the device make both guesses for every piece. The CPU checks them, sweeps
// again where one was wrong, and takes each sequence's last block.
func (d *decoder) decodeOnDevice(ctx context.Context, l layout) error {
	workers := make([]*worker, l.workers)
	for courses := d.cut(l); len(courses) > 0; {
		// Sequences are finished a batch at a time, so that only a batch's checkpoints are held.
		count, room := 0, d.options.Backend.Device().Room(ctx)
		for size := (opencl.Bytes{}); count < len(courses) && (count == 0 || room.Holds(size) > 0); count++ {
			size = size.Plus(d.jobMemory(courses[count].length))
		}
		spare := func(c *course, i int) { d.spareCheckpoints(c, i, l.span) }
		if err := d.sweepOnDevice(ctx, courses[:count], l.margin, spare); err != nil {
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

// spareCheckpoints makes one chunk of a swept piece and the one before, if they agree where they meet.
func (d *decoder) spareCheckpoints(c *course, i, span int) {
	if i == 0 || !d.dense.Equal(c.pieces[i-1].To, c.pieces[i].From) {
		return
	}
	c.pieces[i-1].To = accel.Checkpoint{}
	if i%span != 0 {
		c.pieces[i].From = accel.Checkpoint{}
	}
}

// sweepOnDevice fills in all pieces but each sequence's last, in batches that fit the device.
// It calls swept for each in turn.
func (d *decoder) sweepOnDevice(ctx context.Context, courses []*course, margin int, swept func(c *course, piece int)) error {
	type target struct {
		course *course
		piece  int
	}
	var jobs []accel.Job
	var targets []target
	var scores []float64 // of the jobs' positions, if they come from sources
	var size opencl.Bytes
	device := d.options.Backend.Device()
	room := device.Room(ctx)
	runBatch := func() error {
		if len(jobs) == 0 || ctx.Err() != nil {
			return ctx.Err()
		}
		dense := d.dense
		if d.hasSources() {
			dense = dense.Over(scores)
		}
		pieces, err := d.options.Backend.SweepOnDeviceContext(ctx, dense, jobs)
		for i, t := range targets[:len(pieces)] {
			t.course.pieces[t.piece].Piece = pieces[i]
			swept(t.course, t.piece)
		}
		jobs, targets, scores, size = nil, nil, scores[:0], opencl.Bytes{}
		return err
	}
	for _, c := range courses {
		for i := range len(c.pieces) - 1 {
			p := &c.pieces[i]
			from, start := d.warmUp(p.start, margin)
			end := min(p.end+margin, c.length)
			need := d.jobMemory(end - start)
			if room.Holds(size.Plus(need)) == 0 || len(jobs) == batchFills*device.FullGroups() {
				if err := runBatch(); err != nil {
					return err
				}
			}
			symbols := c.read(nil, start, end)
			if stride := d.dense.Stride(); c.source != nil {
				for t := range symbols {
					symbols[t] += int32(len(scores) / stride)
				}
				scores = c.appendScores(scores, stride, start, end)
			}
			jobs = append(jobs, accel.Job{From: from, Symbols: symbols, Start: p.start - start, End: p.end - start, Last: end == c.length})
			targets, size = append(targets, target{c, i}), size.Plus(need)
		}
	}
	return runBatch()
}
