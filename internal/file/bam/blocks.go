package bam

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"sync"

	"github.com/biogo/hts/bgzf"
	"github.com/klauspost/compress/flate"
)

const (
	// batchBlocks is how many blocks a thread unpacks at a time: a megabyte, which stays in its cache.
	batchBlocks = 16
	// maxBatches bounds the memory. One thread parses about as much as eight unpack.
	maxBatches = 16
	// A block is a gzip member: a head, extra fields, the packed data, and a tail of checksum and size.
	headBytes, tailBytes = 12, 8
)

// blocks unpacks BGZF on several threads. The source is read on the caller's alone, so there is nothing to close.
// It stands in for biogo/hts's reader, whose inflater is too slow to keep up with samtools.
type blocks struct {
	source io.Reader
	offset int64 // of the next block in the source
	closed bool  // the last block was the empty one that ends a file
	ended  bool  // the source has no more to give

	queue  []*batch // the first is being parsed, and the others unpacked
	unread []byte
	joined []byte // holds what lies across two batches
}

// batch is a run of blocks, and the fault or io.EOF that follows them.
type batch struct {
	offsets   []int64  // where each block starts in the source
	packed    [][]byte // each block's data and tail
	plain     []byte
	err       error
	inflater  io.ReadCloser
	unpacking sync.WaitGroup
}

func newBlocks(source io.Reader, threads int) *blocks {
	b := &blocks{source: source, queue: []*batch{{}}}
	for range min(2*max(threads, 1), maxBatches) {
		b.queue = append(b.queue, b.start(&batch{}))
	}
	return b
}

// start reads the next blocks into a spent batch, and begins to unpack them.
func (b *blocks) start(next *batch) *batch {
	next.offsets, next.packed = next.offsets[:0], slices.Grow(next.packed[:0], batchBlocks)
	for n := 0; n < batchBlocks && !b.ended; n++ {
		offset := b.offset
		block, err := b.readBlock(next.packed[:n+1][n])
		if err != nil {
			next.err, b.ended = err, true
			break
		}
		next.offsets, next.packed = append(next.offsets, offset), append(next.packed, block)
	}
	next.unpacking.Go(next.unpack)
	return next
}

func (b *blocks) readBlock(buffer []byte) ([]byte, error) {
	fill := func(size int) error {
		buffer = slices.Grow(buffer[:0], size)[:size]
		_, err := io.ReadFull(b.source, buffer)
		return err
	}
	switch err := fill(headBytes); {
	case errors.Is(err, io.EOF) && b.closed:
		return nil, io.EOF
	case errors.Is(err, io.EOF):
		return nil, errors.New("it has no end-of-file block")
	case err != nil:
		return nil, err
	case !bytes.HasPrefix(buffer, []byte("\x1f\x8b\x08\x04")):
		return nil, fmt.Errorf("no BGZF block starts at byte %d", b.offset)
	}
	extraBytes := int(binary.LittleEndian.Uint16(buffer[headBytes-2:]))
	if err := fill(extraBytes); err != nil {
		return nil, unexpected(err)
	}
	size := blockSize(buffer)
	if size < headBytes+extraBytes+tailBytes {
		return nil, fmt.Errorf("no BGZF block starts at byte %d", b.offset)
	}
	if err := fill(size - headBytes - extraBytes); err != nil {
		return nil, unexpected(err)
	}
	b.offset += int64(size)
	b.closed = binary.LittleEndian.Uint32(buffer[len(buffer)-4:]) == 0
	return buffer, nil
}

// blockSize finds a block's size among gzip's extra fields. It is 0 if they lack it.
func blockSize(extra []byte) int {
	for len(extra) >= 6 {
		if string(extra[:4]) == "BC\x02\x00" {
			return int(binary.LittleEndian.Uint16(extra[4:])) + 1
		}
		extra = extra[min(len(extra), 4+int(binary.LittleEndian.Uint16(extra[2:]))):]
	}
	return 0
}

func (b *batch) unpack() {
	b.plain = b.plain[:0]
	for i, block := range b.packed {
		if !b.unpackBlock(block) {
			b.err = fmt.Errorf("the block at byte %d is corrupt", b.offsets[i])
			return
		}
	}
}

func (b *batch) unpackBlock(block []byte) bool {
	data, tail := bytes.NewReader(block[:len(block)-tailBytes]), block[len(block)-tailBytes:]
	size := int(binary.LittleEndian.Uint32(tail[4:]))
	if size > bgzf.MaxBlockSize {
		return false
	}
	if b.inflater == nil {
		b.inflater = flate.NewReader(data)
	} else if b.inflater.(flate.Resetter).Reset(data, nil) != nil {
		return false
	}
	from := len(b.plain)
	plain := slices.Grow(b.plain, size)[:from+size]
	if _, err := io.ReadFull(b.inflater, plain[from:]); err != nil || crc32.ChecksumIEEE(plain[from:]) != binary.LittleEndian.Uint32(tail) {
		return false
	}
	b.plain = plain
	return true
}

// refill leaves something unread, or says why it cannot. At the end of a whole file that is io.EOF.
func (b *blocks) refill() error {
	for len(b.unread) == 0 {
		spent := b.queue[0]
		if spent.err != nil {
			return spent.err
		}
		b.queue = append(b.queue[:copy(b.queue, b.queue[1:])], b.start(spent))
		b.queue[0].unpacking.Wait()
		b.unread = b.queue[0].plain
	}
	return nil
}

// take returns the next bytes, which are valid until the next call. Memory grows only with the
// data that is really there, so a wrong size allocates nothing.
func (b *blocks) take(size int) ([]byte, error) {
	if size <= len(b.unread) {
		taken := b.unread[:size]
		b.unread = b.unread[size:]
		return taken, nil
	}
	for b.joined = b.joined[:0]; len(b.joined) < size; {
		if err := b.refill(); err != nil {
			return nil, unexpected(err)
		}
		n := min(size-len(b.joined), len(b.unread))
		b.joined, b.unread = append(b.joined, b.unread[:n]...), b.unread[n:]
	}
	return b.joined, nil
}

func (b *blocks) skip(size int) error {
	for ; size > 0; size -= bgzf.MaxBlockSize {
		if _, err := b.take(min(size, bgzf.MaxBlockSize)); err != nil {
			return err
		}
	}
	return nil
}

func (b *blocks) number() (int, error) {
	word, err := b.take(4)
	if err != nil {
		return 0, err
	}
	return int(binary.LittleEndian.Uint32(word)), nil
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
