package accel

import (
	"context"
	_ "embed"
	"slices"

	"github.com/annotate/annotate/internal/system/opencl"
)

//go:embed dense.cl
var denseSource string

// Job is a piece of a sequence for a device to sweep and trace, with a margin on each side.
type Job struct {
	From    Checkpoint // before the first symbol; one that [Dense.Start] made
	Symbols []int32
	// The piece runs from Start to End, which are multiples of Block. At least one symbol follows it.
	Start, End int
	Last       bool // the data ends with the symbols
}

// Piece is what is kept of a stretch between two checkpoints, once it has been swept and traced.
type Piece struct {
	From, To Checkpoint
	Shift    float64 // as [Sweep.Run] returns it
	// A path that arrives at the end with cursor In passes these entries, and leaves with cursor Out.
	In, Out Cursor
	Entries []Entry
}

// The structs of dense.cl.
type (
	deviceModel struct{ states, stride, savedSize int64 }
	deviceState struct {
		depth, lengths, bounds, saved, tableSize, lastLengths int64
		stay                                                  opencl.Score
	}
	deviceJob    struct{ row, length, start, end, last int64 }
	deviceCursor struct {
		state, length, last int64
		need                opencl.Score
	}
)

// The rows that dense.cl keeps of a block, and those of a checkpoint that come before its blocks.
const (
	recordRows = Block + 3
	savedHead  = 2
)

// JobBytes is about the memory that a device needs for a job of so many symbols.
func (d *Dense) JobBytes(symbols int) int { return d.JobMemory(symbols).Device }

// JobMemory is [Dense.JobBytes], with the job's share of the largest buffer and of the host's memory.
func (d *Dense) JobMemory(symbols int) opencl.Bytes {
	const symbolBytes, markBytes = 4, 2
	blocks, row := symbols/Block+2, len(d.groups)*lanes*scoreBytes
	saved := 2 * d.CheckpointBytes()
	return opencl.Bytes{
		Device:  blocks*(2*Block+recordRows)*row + saved + (symbolBytes+markBytes)*symbols,
		Largest: max(blocks*recordRows*row, saved),
		Host:    2*saved + (2*symbolBytes+markBytes)*symbols, // as the device has them, and as Go does
	}
}

// SweepOnDevice does the jobs side by side. The back end must have a device. Each piece is traced
// from the best segment that ends with its job.
func (b Backend) SweepOnDevice(d *Dense, jobs []Job) ([]Piece, error) {
	return b.SweepOnDeviceContext(context.Background(), d, jobs)
}

// SweepOnDeviceContext is [Backend.SweepOnDevice], but stops between two launches if the context ends.
func (b Backend) SweepOnDeviceContext(ctx context.Context, d *Dense, jobs []Job) ([]Piece, error) {
	stride, savedSize := len(d.groups)*lanes, d.CheckpointBytes()/scoreBytes
	var table []deviceJob
	var starts []opencl.Score
	var symbols []int32 // of all jobs, each padded to whole blocks and by one row at least
	for _, job := range jobs {
		entry := deviceJob{row: int64(len(symbols)), length: int64(len(job.Symbols)), start: int64(job.Start), end: int64(job.End)}
		if job.Last {
			entry.last = 1
		}
		table = append(table, entry)
		symbols = append(append(symbols, job.Symbols...), make([]int32, Block-len(job.Symbols)%Block)...)
		for g := range job.From.groups {
			starts = appendScores(starts, job.From.groups[g].enter)
		}
	}
	saved, cursors, marks := make([]opencl.Score, 2*len(jobs)*savedSize), make([]deviceCursor, 2*len(jobs)), make([]int16, len(symbols))
	scratch := func(rows int) opencl.Buffer { return opencl.Scratch[opencl.Score](rows * stride) }
	deepest := slices.MaxFunc(d.groups, func(a, b groupLengths) int { return a.depth - b.depth }).depth
	work := opencl.Work{Groups: len(jobs), Items: stride, StepReads: 2*d.states + (deepest+2)*recordRows}
	err := b.device.Run(ctx, opencl.Kernel{Name: "sweep_dense", Source: denseSource}, work, append(d.deviceTables(),
		opencl.Input(table), opencl.Input(starts), opencl.Input(symbols),
		scratch(len(symbols)), scratch(len(symbols)), scratch(len(symbols)/Block*recordRows), scratch(len(jobs)*(Block+1)),
		opencl.Output(saved), opencl.Output(cursors), opencl.Output(marks))...)
	if err != nil {
		return nil, err
	}

	pieces := make([]Piece, len(jobs))
	for i, job := range jobs {
		p := &pieces[i]
		var before, after float64 // the constants taken off the two checkpoints
		if p.From = job.From; job.Start > 0 {
			p.From, before = d.restore(saved[2*i*savedSize:])
		}
		p.To, after = d.restore(saved[(2*i+1)*savedSize:])
		p.Shift, p.In, p.Out = after-before, cursors[2*i].rebased(after), cursors[2*i+1].rebased(before)
		for position, state := range slices.Backward(marks[table[i].row:][job.Start:job.End]) {
			if state >= 0 {
				p.Entries = append(p.Entries, Entry{int32(position), int32(state)})
			}
		}
	}
	return pieces, nil
}

func (c deviceCursor) rebased(shift float64) Cursor {
	return Cursor{State: int(c.state), Length: int(c.length), Need: c.need.Float() - shift, Last: c.last != 0}
}

// deviceTables returns the kernel's arguments that describe the model.
func (d *Dense) deviceTables() []opencl.Buffer {
	var states []deviceState
	var lengths, bounds, lastLengths []opencl.Score
	saved := 0
	for g := range d.groups {
		group := &d.groups[g]
		for lane, last := range d.scores.LastLengths[g*lanes : min((g+1)*lanes, d.states)] {
			states = append(states, deviceState{
				depth: int64(group.depth), lengths: int64(len(lengths) + lane), bounds: int64(len(bounds) + lane), saved: int64(saved + lane),
				tableSize: int64(len(last.Scores)), lastLengths: int64(len(lastLengths)), stay: opencl.ToScore(last.Stay),
			})
			for _, score := range last.Scores {
				lastLengths = append(lastLengths, opencl.ToScore(score))
			}
		}
		lengths = appendScores(lengths, group.scores...)
		for _, bound := range group.bounds {
			bounds = appendScores(bounds, bound.low, bound.high, bound.beyond)
		}
		saved += (savedHead + (group.depth+1)*recordRows) * lanes
	}
	return []opencl.Buffer{
		opencl.Input([]deviceModel{{int64(d.states), int64(len(d.groups) * lanes), int64(saved)}}),
		opencl.Input(states), opencl.Input(lengths), opencl.Input(bounds), opencl.Input(lastLengths),
		opencl.Input(appendScores(nil, d.transitions...)), opencl.Input(appendScores(nil, d.emissions...)),
	}
}

func appendScores(scores []opencl.Score, rows ...vec) []opencl.Score {
	for _, row := range rows {
		for _, score := range row {
			scores = append(scores, opencl.ToScore(score))
		}
	}
	return scores
}

// restore reads a checkpoint that the device saved, and rebases it.
func (d *Dense) restore(scores []opencl.Score) (Checkpoint, float64) {
	c := d.newCheckpoint()
	for g := range c.groups {
		next := func() vec {
			row := splat(impossible)
			for lane, score := range scores[:min(lanes, d.states-g*lanes)] {
				row[lane] = score.Float()
			}
			scores = scores[lanes:]
			return row
		}
		record := func() (open [Block]vec, p peak) {
			for s := range open {
				open[s] = next()
			}
			return open, peak{next(), next(), next()}
		}
		saved := &c.groups[g]
		saved.enter, saved.tail = next(), next()
		open, p := record()
		saved.fresh = block{open, p.emitted}
		for age := range saved.past {
			saved.past[age], saved.peaks[age] = record()
		}
	}
	return c, d.rebase(c)
}
