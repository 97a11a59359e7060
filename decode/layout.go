package decode

import (
	"math"

	"github.com/annotate/annotate/accel"
)

// layout says how sequences are cut, mostly in positions. It affects time and memory, never the result.
type layout struct {
	workers int
	chunk   int // a worker's share, to begin with
	piece   int // between checkpoints
	span    int // pieces from one kept checkpoint to the next
	margin  int // swept before a chunk to forget the neutral start, and after a piece to guess its path
}

const (
	// Paths need a few segments to merge: a margin is this many longest segments, and at least minMargin.
	marginSegments = 3
	minMargin      = 256
	// minPiece keeps the cost of a checkpoint, and of the guess that follows it, small beside that of sweeping.
	minPiece = 2048
	// A chunk is at least this many margins long, or its margins would cost more than its thread gains.
	minChunkMargins = 2
	// cheapCheckpointBytes is what a sequence may spend on checkpoints without any being spared.
	cheapCheckpointBytes = 4 << 20
	// rowBytes is the memory that all workers together may spend on the rows of their pieces.
	rowBytes = 1 << 30
)

func (d *decoder) layout() layout {
	total, longest := 0, 0
	for _, s := range d.sequences {
		total, longest = total+s.length, max(longest, s.length)
	}
	l := layout{workers: d.options.threads(), margin: max(marginSegments*d.model.longest, minMargin)}
	l.piece = wholeBlocks(min(max(l.margin, minPiece), d.model.exactSpan-accel.Block))
	l.margin = min(wholeBlocks(l.margin), l.piece)
	// The kept checkpoints and those of one span are fewest when they are equally many.
	pieces := longest / l.piece
	l.span = 1 + min(int(math.Sqrt(float64(pieces))), pieces*d.dense.CheckpointBytes()/cheapCheckpointBytes)

	perWorker := 4 * scoreBytes * len(d.model.start) * min(l.piece, longest+1)
	l.workers = max(1, min(l.workers, rowBytes/perWorker, total/(minChunkMargins*l.margin)))
	l.chunk = max(ceilDiv(total, l.workers), 1)
	return l
}

// cut divides a sequence into even pieces. The last is the last block alone, as [accel.Sweep.Finish] needs.
func (l layout) cut(length int) []piece {
	blocks := (length - 1) / accel.Block
	count := ceilDiv(blocks, l.piece/accel.Block)
	pieces := make([]piece, count+1)
	for i := range count {
		pieces[i].start, pieces[i].end = i*blocks/count*accel.Block, (i+1)*blocks/count*accel.Block
	}
	pieces[count].start, pieces[count].end = blocks*accel.Block, length
	return pieces
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func wholeBlocks(positions int) int { return ceilDiv(positions, accel.Block) * accel.Block }
