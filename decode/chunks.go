package decode

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
)

// The fast dense decoder guesses twice, and checks both guesses.
//
// Forwards, each chunk starts a margin early from a neutral state. Its checkpoint has usually
// become equal to the one where the chunk before it ends, and then all that follows is exact. If
// not, the true state is swept on into the chunk until they do agree.
//
// Backwards, each piece is traced while its rows are still at hand, from the cursor that a margin
// of the next piece suggests. If the best path turns out to arrive with another cursor, the piece
// is swept again. That is rare, so only some pieces keep their checkpoint.

var errOutOfRange = errors.New("the best path falls too far behind others to be summed exactly; cut the sequence shorter")

// piece is the stretch between two checkpoints. It holds To only if it ends a chunk. It is sure to
// keep From only if it starts one, or a span of the layout.
type piece struct {
	start, end int
	accel.Piece
}

// course is one sequence, cut up.
type course struct {
	sequence
	path   *Path
	pieces []piece
	chunks int // not yet swept; the schedule guards it
}

// worker holds two sweeps, so that a piece's rows outlive the sweep of the next.
type worker struct {
	layout
	dense       *accel.Dense
	now, before *track
}

type track struct {
	*accel.Sweep
	symbols []int32
	scores  []float64 // of a source's positions
	stride  int
}

func (d *decoder) newTrack() *track {
	return &track{Sweep: d.options.Backend.NewSweep(d.dense), stride: d.dense.Stride()}
}

// load makes a stretch ready for the next Run.
func (t *track) load(s sequence, start, end int) {
	if t.symbols = s.read(t.symbols, start, end); s.source != nil {
		t.scores = s.appendScores(t.scores[:0], t.stride, start, end)
		t.Use(t.scores)
	}
}

func (t *track) run(c *course, from accel.Checkpoint, start, end int) (accel.Checkpoint, float64) {
	t.load(c.sequence, start, end)
	return t.Run(from, t.symbols, accel.Checkpoint{})
}

func (t *track) trace(p *piece, in accel.Cursor) {
	p.In = in
	p.Out, p.Entries = t.Trace(in, p.Entries[:0])
}

func (d *decoder) decodeInChunks(ctx context.Context, l layout) error {
	s := &schedule{minChunk: minChunkMargins * l.margin}
	for _, c := range d.cut(l) {
		c.chunks = min(ceilDiv(c.length, l.chunk), len(c.pieces))
		for i := range c.chunks {
			s.waiting = append(s.waiting, &chunk{c, i * len(c.pieces) / c.chunks, (i + 1) * len(c.pieces) / c.chunks})
		}
	}
	return inParallel(ctx, l.workers, l.workers, func(_, _ int) error {
		w := d.newWorker(l)
		for chunk, first := s.take(); chunk != nil; chunk, first = s.take() {
			c := chunk.course
			from, start := d.warmUp(c.pieces[first].start, l.margin)
			if start < c.pieces[first].start {
				from, _ = w.now.run(c, from, start, c.pieces[first].start)
			}
			err := w.sweep(ctx, c, first, from, func(int, accel.Checkpoint) bool { return s.exhausted(chunk) })
			if err == nil && s.release(chunk) {
				err = w.finish(ctx, c)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// warmUp returns the checkpoint and the position from which to sweep up to a chunk's start.
func (d *decoder) warmUp(start, margin int) (accel.Checkpoint, int) {
	if start > margin {
		return d.neutral, start - margin
	}
	return d.start, 0
}

func (d *decoder) newWorker(l layout) *worker {
	return &worker{l, d.dense, d.newTrack(), d.newTrack()}
}

func (d *decoder) cut(l layout) []*course {
	var courses []*course
	for s, sequence := range d.sequences {
		if sequence.length > 0 {
			courses = append(courses, &course{sequence: sequence, path: &d.paths[s], pieces: l.cut(sequence.length)})
		}
	}
	return courses
}

// sweep runs and traces the pieces from first on, until the sequence ends or stop says so. That is
// told the next piece and the checkpoint before it.
func (w *worker) sweep(ctx context.Context, c *course, first int, from accel.Checkpoint, stop func(int, accel.Checkpoint) bool) error {
	var spare accel.Checkpoint
	for i := first; ctx.Err() == nil; i++ {
		p, last := &c.pieces[i], i == len(c.pieces)-1
		w.now, w.before = w.before, w.now
		w.now.load(c.sequence, p.start, p.end)
		p.From, p.To = from, accel.Checkpoint{}
		from, p.Shift = w.now.Run(from, w.now.symbols, spare)

		var guess accel.Cursor
		if last {
			w.now.trace(p, w.now.Finish())
			guess = p.Out
		} else if i > first {
			guess = w.now.Guess(min(w.margin, p.end-p.start))
		}
		if i > first {
			w.before.trace(&c.pieces[i-1], guess)
		}
		spare = w.review(c, first, i-2)
		if last {
			return nil
		}
		if stop(i+1, from) {
			end := min(p.end+w.margin, c.length)
			p.To = from
			w.before.run(c, from, p.end, end)
			w.now.trace(p, w.before.Guess(end-p.end))
			return nil
		}
	}
	return ctx.Err()
}

// review traces a piece of the chunk again if the next one's path, which looked further ahead, does
// not meet it. It takes away and returns the piece's checkpoint, unless that is to be kept.
func (w *worker) review(c *course, first, i int) (spare accel.Checkpoint) {
	if i < first {
		return spare
	}
	p := &c.pieces[i]
	if better := c.pieces[i+1].Out; better != p.In {
		w.before.run(c, p.From, p.start, p.end)
		w.before.trace(p, better)
	}
	if i > first && i%w.span != 0 {
		spare, p.From = p.From, spare
	}
	return spare
}

// join sweeps the true state on into each chunk that started from another, until they agree.
func (w *worker) join(ctx context.Context, c *course) error {
	agrees := func(i int, from accel.Checkpoint) bool { return w.dense.Equal(c.pieces[i].From, from) }
	for i := 1; i < len(c.pieces); i++ {
		if from := c.pieces[i-1].To; !from.IsZero() && !agrees(i, from) {
			if err := w.sweep(ctx, c, i, from, agrees); err != nil {
				return err
			}
		}
	}
	return nil
}

// retrace sweeps a piece again and traces it from another cursor. The pieces between it and the
// nearest checkpoint get theirs back on the way, since they are traced next.
func (w *worker) retrace(c *course, i int, in accel.Cursor) {
	first := i
	for c.pieces[first].From.IsZero() {
		first--
	}
	for k := first; k <= i; k++ {
		p := &c.pieces[k]
		if to, _ := w.now.run(c, p.From, p.start, p.end); k < i {
			c.pieces[k+1].From = to
		}
	}
	w.now.trace(&c.pieces[i], in)
}

// finish joins a sequence's chunks and sets its path. It lets go of the pieces.
func (w *worker) finish(ctx context.Context, c *course) error {
	defer func() { c.pieces = nil }()
	if err := w.join(ctx, c); err != nil {
		return err
	}
	cursor := c.pieces[len(c.pieces)-1].In
	if cursor.Need == noScore {
		c.path.Score = noScore
		return nil
	}
	var score exactSum
	score.add(cursor.Need)
	segments := 0
	for i := range slices.Backward(c.pieces) {
		p := &c.pieces[i]
		if p.In != cursor {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.retrace(c, i, cursor)
		}
		p.From = accel.Checkpoint{}
		cursor, segments = p.Out, segments+len(p.Entries)
		score.add(p.Shift)
	}
	if cursor.Length != 0 {
		return errOutOfRange
	}
	*c.path = Path{Segments: c.segments(segments), Score: score.value()}
	return nil
}

func (c *course) segments(count int) []Segment {
	segments := make([]Segment, count)
	end := c.length
	for i := range slices.Backward(c.pieces) {
		for _, entry := range c.pieces[i].Entries {
			count--
			segments[count] = Segment{State: int(entry.State), Start: c.pieces[i].start + int(entry.Position), End: end}
			end = segments[count].Start
		}
	}
	return segments
}

// exactSum adds scores without rounding, even past 2^29, so that it does not matter how they were grouped.
type exactSum struct{ whole, fraction float64 }

func (s *exactSum) add(score float64) {
	whole := math.Floor(score)
	s.whole, s.fraction = s.whole+whole, s.fraction+(score-whole)
}

func (s *exactSum) value() float64 { return s.whole + s.fraction }
