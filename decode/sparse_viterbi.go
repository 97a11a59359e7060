package decode

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// maxSparseLength leaves room in an int32 for positions a little outside a sequence.
	maxSparseLength = math.MaxInt32 - 1<<24
	// firstJoinStride is how many steps pass before two sweeps are first compared.
	firstJoinStride = 16
)

// sparseChunk is one unit of work. Chunks of a sequence pass the true state along channels.
type sparseChunk struct {
	sequence, from, to int
	before, after      chan handover // nil at the sequence's ends
}

// sparseWorker holds the buffers of one thread.
type sparseWorker struct {
	edges                Edges
	winner               []int32
	guess, replay, start *frontier
}

// Viterbi returns the best path through each of several sequences, of the given lengths.
//
// Chunks are compiled and swept on all threads, from a neutral start where the true one is not yet
// known. The true state is then swept into the chunk until the two differ by a constant, after
// which they choose alike (rank convergence: Maleki et al., PPoPP 2014).
func (s *Sparse) Viterbi(ctx context.Context, lengths []int, compile Compiler, options Options) ([]SparsePath, error) {
	if options.Backend.IsBrick() {
		s = s.unpruned()
	}
	size := s.chunkSize
	if options.Backend.Device() != nil {
		size = min(size, deviceChunkSize)
	}
	chunks, err := cutSparse(lengths, size)
	if err != nil {
		return nil, err
	}
	paths := make([]SparsePath, len(lengths))
	if options.Backend.Device() != nil {
		return paths, s.decodeOnDevice(ctx, chunks, compile, paths, options)
	}
	return paths, parallel.Each(ctx, options.Threads, len(chunks), func(i int) {
		w := s.compiled(chunks[i], compile)
		defer sparseWorkers.Put(w)
		w.passOn(s.laws, chunks[i], w.decode(s.laws, chunks[i]), paths)
	})
}

// unpruned returns a decoder that keeps every entry, as the reference for the one that drops most.
func (s *Sparse) unpruned() *Sparse {
	plain := &Sparse{laws: slices.Clone(s.laws), chunkSize: s.chunkSize}
	for lane := range plain.laws {
		plain.laws[lane].spread = math.Inf(1)
	}
	return plain
}

// compiled returns a worker that holds the chunk's edges.
func (s *Sparse) compiled(chunk sparseChunk, compile Compiler) *sparseWorker {
	w := s.worker()
	w.edges.reset(len(s.laws), chunk.from == 0)
	compile(&w.edges, chunk.sequence, chunk.from, chunk.to)
	return w
}

// passOn hands the true state at a chunk's end to the next chunk, or sets the sequence's path.
func (w *sparseWorker) passOn(laws []laneLaw, chunk sparseChunk, reached handover, paths []SparsePath) {
	t := tracer{steps: w.edges.steps, winner: w.winner, earlier: reached.trails}
	if chunk.after == nil {
		paths[chunk.sequence] = t.finish(reached.state, reached.base)
		return
	}
	state := newFrontier(laws)
	state.copyFrom(reached.state, 0)
	chunk.after <- t.handOver(state, w.edges.carry, reached.base)
}

// sparseWorkers outlives a decoder, since training makes a new one each round.
var sparseWorkers = sync.Pool{New: func() any { return new(sparseWorker) }}

func (s *Sparse) worker() *sparseWorker {
	w, _ := sparseWorkers.Get().(*sparseWorker)
	fits := func(l laneState, law laneLaw) bool { return len(l.tails) == len(law.tails) }
	if w.start == nil || !slices.EqualFunc(w.start.lanes, s.laws, fits) {
		w.guess, w.replay, w.start = newFrontier(s.laws), newFrontier(s.laws), newFrontier(s.laws)
	}
	return w
}

func cutSparse(lengths []int, size int) ([]sparseChunk, error) {
	chunks := make([]sparseChunk, 0, len(lengths))
	for sequence, length := range lengths {
		if length < 0 || length > maxSparseLength {
			return nil, fmt.Errorf("sequence %d has length %d; the limit is %d", sequence+1, length, maxSparseLength)
		}
		chunk := sparseChunk{sequence: sequence}
		for ; length-chunk.from > size; chunk.from, chunk.before = chunk.to, chunk.after {
			chunk.to, chunk.after = chunk.from+size, make(chan handover, 1)
			chunks = append(chunks, chunk)
		}
		chunk.to, chunk.after = length, nil
		chunks = append(chunks, chunk)
	}
	return chunks, nil
}

// decode fills in the chunk's winners, and returns the true state at its end.
func (w *sparseWorker) decode(laws []laneLaw, chunk sparseChunk) handover {
	steps := w.edges.steps
	w.winner = slices.Grow(w.winner[:0], len(steps))[:len(steps)]
	truth := handover{state: w.start}
	if chunk.before == nil {
		w.start.clear()
	} else {
		select {
		case truth = <-chunk.before:
			w.start.copyFrom(truth.state, 0)
			truth.state = w.start
		default:
			w.guess.neutral(chunk.from)
			w.guess.sweep(laws, steps, w.winner, 0, len(steps))
			truth = <-chunk.before
			w.join(laws, truth.state, chunk.from)
			return truth
		}
	}
	truth.state.sweep(laws, steps, w.winner, 0, len(steps))
	return truth
}

// join corrects the winners of a sweep from a neutral start, whose last state is w.guess, and
// brings truth to the chunk's end.
func (w *sparseWorker) join(laws []laneLaw, truth *frontier, from int) {
	steps := w.edges.steps
	w.replay.neutral(from)
	for done := 0; done < len(steps); {
		next := w.edges.edgeFrom(done + done/2 + firstJoinStride)
		w.replay.sweep(laws, steps, w.winner, done, next)
		truth.sweep(laws, steps, w.winner, done, next)
		if offset, parallel := truth.offsetFrom(w.replay); parallel {
			truth.copyFrom(w.guess, offset)
			return
		}
		done = next
	}
}
