package decode

import (
	"context"
	_ "embed"
	"slices"

	"github.com/annotate/annotate/internal/system/memory"
	"github.com/annotate/annotate/internal/system/opencl"
	"github.com/annotate/annotate/internal/system/parallel"
)

//go:embed sparse.cl
var sparseSource string

const (
	// deviceChunkSize, in positions, is smaller than a CPU's, since a device needs many chunks at once.
	deviceChunkSize = 1 << 14
	// A batch is compiled in the host's memory first, at about so many bytes a position.
	compiledPositionBytes = 128
	// deviceBatchChunks limits a batch of tiny sequences, each of which holds a worker.
	deviceBatchChunks = 1 << 12
	// sparseStepReads is a generous count of the reads in a step, whose list of candidates is about four long.
	sparseStepReads = 64
)

// The structs of sparse.cl. It reads steps as they are.
type (
	deviceCandidate struct {
		u         opencl.Score
		at, entry int32
	}
	deviceLaw struct {
		min, limit, table, tails, tailCount int64
		spread, decay                       opencl.Score
	}
	deviceTail struct{ head, slope opencl.Score }
	deviceLane struct {
		leader    deviceCandidate
		head, end int64
	}
	deviceChunk struct{ steps, count, candidates, from int64 }
	deviceSizes struct{ lanes, tails int64 }
)

func (c deviceCandidate) onHost() candidate { return candidate{c.u.Float(), c.at, c.entry} }

// decodeOnDevice has the device sweep each chunk from a neutral start, and joins them on the CPU.
func (s *Sparse) decodeOnDevice(ctx context.Context, chunks []sparseChunk, compile Compiler, paths []SparsePath, options Options) error {
	device := options.Backend.Device()
	for len(chunks) > 0 {
		count := 0
		positions := max(1, min(device.FullGroups()*deviceChunkSize, memory.Room(ctx)/2/compiledPositionBytes))
		for size := 0; count < min(len(chunks), deviceBatchChunks) && size < positions; count++ {
			size += chunks[count].to - chunks[count].from
		}
		batch, workers := chunks[:count], make([]*sparseWorker, count)
		err := parallel.Each(ctx, options.Threads, count, func(i int) { workers[i] = s.compiled(batch[i], compile) })
		for first := 0; first < count && err == nil; {
			end := first + s.fitting(workers[first:], device.Room(ctx))
			err, first = s.sweepOnDevice(ctx, device, batch[first:end], workers[first:end]), end
		}
		if err != nil {
			return err
		}
		err = parallel.Each(ctx, options.Threads, count, func(i int) {
			w, reached := workers[i], handover{state: workers[i].guess}
			defer sparseWorkers.Put(w)
			if batch[i].before != nil {
				reached = <-batch[i].before
				w.join(s.laws, reached.state, batch[i].from)
			}
			w.passOn(s.laws, batch[i], reached, paths)
		})
		if err != nil {
			return err
		}
		chunks = chunks[count:]
	}
	return nil
}

// fitting returns how many of the compiled chunks the device takes at once, which is one at least.
func (s *Sparse) fitting(workers []*sparseWorker, room opencl.Room) int {
	const stepBytes, laneBytes = 36, 128 // a step, its winner and a candidate; a lane with five tails
	size := 0
	for i, w := range workers {
		size += len(w.edges.steps)*stepBytes + len(s.laws)*laneBytes
		if room.Holds(opencl.Bytes{Device: size, Largest: size, Host: size}) == 0 {
			return max(i, 1)
		}
	}
	return len(workers)
}

// sweepOnDevice sets each worker's winners and guess, as a sweep on the CPU would.
func (s *Sparse) sweepOnDevice(ctx context.Context, device *opencl.Device, chunks []sparseChunk, workers []*sparseWorker) error {
	var table []deviceChunk
	var streams [][]step
	stepCount, candidateCount := 0, 0
	for i, w := range workers {
		table = append(table, deviceChunk{int64(stepCount), int64(len(w.edges.steps)), int64(candidateCount), int64(chunks[i].from)})
		streams, stepCount, candidateCount = append(streams, w.edges.steps), stepCount+len(w.edges.steps), candidateCount+len(s.laws)
		for _, step := range w.edges.steps {
			if step.kind == enterStep {
				candidateCount++
			}
		}
	}
	laws, lengths, tails := s.deviceLaws()
	winners, lanes := make([]int32, stepCount), make([]deviceLane, len(chunks)*len(laws))
	holders, candidates, finished := make([]deviceCandidate, len(chunks)*len(tails)), make([]deviceCandidate, candidateCount), make([]deviceCandidate, len(chunks))
	work := opencl.Work{Groups: len(chunks), Items: 1, StepReads: sparseStepReads}
	err := device.Run(ctx, opencl.Kernel{Name: "sweep_sparse", Source: sparseSource}, work,
		opencl.Input([]deviceSizes{{int64(len(laws)), int64(len(tails))}}), opencl.Input(laws), opencl.Input(lengths), opencl.Input(tails),
		opencl.Input(table), opencl.Input(slices.Concat(streams...)),
		opencl.Output(winners), opencl.Output(lanes), opencl.Output(holders), opencl.Output(candidates), opencl.Output(finished),
		opencl.Scratch[deviceCandidate](len(chunks)))
	if err != nil {
		return err
	}
	for i, w := range workers {
		w.winner = append(w.winner[:0], winners[table[i].steps:][:table[i].count]...)
		w.guess.clear()
		w.guess.finished = finished[i].onHost()
		for l, lane := range lanes[i*len(laws):][:len(laws)] {
			state := &w.guess.lanes[l]
			state.leader, state.aged = lane.leader.onHost(), true
			for _, c := range candidates[lane.head:lane.end] {
				state.recent = append(state.recent, c.onHost())
			}
			for k := range state.tails {
				state.tails[k] = holders[i*len(tails)+int(laws[l].tails)+k].onHost()
			}
		}
	}
	return nil
}

func (s *Sparse) deviceLaws() (laws []deviceLaw, lengths []opencl.Score, tails []deviceTail) {
	for _, law := range s.laws {
		laws = append(laws, deviceLaw{
			int64(law.min), int64(law.limit), int64(len(lengths)), int64(len(tails)), int64(len(law.tails)),
			opencl.ToScore(law.spread), opencl.ToScore(law.decay),
		})
		for _, score := range law.table {
			lengths = append(lengths, opencl.ToScore(score))
		}
		for _, tail := range law.tails {
			tails = append(tails, deviceTail{opencl.ToScore(tail.head), opencl.ToScore(tail.slope)})
		}
	}
	return laws, lengths, tails
}
