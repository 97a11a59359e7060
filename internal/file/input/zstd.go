package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"runtime/debug"

	"github.com/klauspost/compress/zstd"
)

const (
	// maxWindow, in bytes, is that of zstd --long=31, the longest that it writes.
	maxWindow = 1 << 31
	// ordinaryWindow, in bytes, is the longest without --long or --ultra, and is always allowed.
	ordinaryWindow = 8 << 20
	// windowParts is the part of the heap's limit that a window may take.
	windowParts = 2
)

// windowError says that a frame looks further back than there is memory for.
type windowError struct {
	window uint64
	cause  error // nil if the frame was not tried
}

func (e windowError) Error() string {
	text := fmt.Sprintf("the zstd data has a window of %d MB, too long for the memory that this process may use; unpack it with 'zstd -d --long=31'", e.window>>20)
	if e.cause != nil {
		text += fmt.Sprintf(" (with a shorter window: %v)", e.cause)
	}
	return text
}

// zstdFrames reads one zstd frame at a time.
type zstdFrames struct {
	decoder *zstd.Decoder
	wanted  uint64 // the frame's window, if it is being read with a shorter one
}

// next begins a frame. A window that does not fit the memory is shortened, which does for any file
// smaller than that: written to a pipe, even a small file claims the whole window of --long.
func (z *zstdFrames) next(data *bufio.Reader) (io.Reader, error) {
	var header zstd.Header
	head, _ := data.Peek(zstd.HeaderMaxSize)
	if err := header.Decode(head); err != nil {
		return nil, err
	}
	if header.Skippable {
		_, err := io.CopyN(io.Discard, data, int64(header.HeaderSize)+int64(header.SkippableSize))
		return bytes.NewReader(nil), err
	}
	head = bytes.Clone(head[:header.HeaderSize])
	_, _ = data.Discard(len(head)) // cannot fail: the bytes are in the buffer

	window, longest := header.WindowSize, min(max(ordinaryWindow, uint64(debug.SetMemoryLimit(-1))/windowParts), maxWindow)
	if header.SingleSegment {
		window = header.FrameContentSize
	}
	if z.wanted = 0; window > longest {
		if header.SingleSegment {
			return nil, windowError{window: window}
		}
		const descriptor, leastLog, logShift = 5, 10, 3 // RFC 8878, 3.1.1.1.2
		head[descriptor], z.wanted = byte(bits.Len64(longest)-1-leastLog)<<logShift, window
	}
	if z.decoder == nil {
		// With a concurrency of 1 there are no goroutines, so nothing to close.
		decoder, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
		if err != nil {
			return nil, err
		}
		z.decoder = decoder
	}
	return z, z.decoder.Reset(io.MultiReader(bytes.NewReader(head), &zstdBlocks{data: data, checksum: header.HasCheckSum}))
}

func (z *zstdFrames) Read(p []byte) (int, error) {
	n, err := z.decoder.Read(p)
	if z.wanted > 0 && err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		err = windowError{z.wanted, err}
	}
	return n, err
}

// zstdBlocks passes on the rest of a frame after its header, and no more.
type zstdBlocks struct {
	data           *bufio.Reader
	checksum, last bool
	left           int // bytes of the current block
}

func (b *zstdBlocks) Read(p []byte) (n int, err error) {
	if b.left == 0 && b.last {
		return 0, io.EOF
	}
	if b.left == 0 {
		err = b.measure()
	}
	if err == nil {
		n, err = b.data.Read(p[:min(len(p), b.left)])
		b.left -= n
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// measure looks at the next block's header: RFC 8878, 3.1.1.2.
func (b *zstdBlocks) measure() error {
	const headerSize, checksumSize, repeatedByte = 3, 4, 1
	head, err := b.data.Peek(headerSize)
	if err != nil {
		return err
	}
	fields := int(head[0]) | int(head[1])<<8 | int(head[2])<<16
	b.last, b.left = fields&1 == 1, headerSize+fields>>3
	if fields>>1&3 == repeatedByte {
		b.left = headerSize + 1
	}
	if b.last && b.checksum {
		b.left += checksumSize
	}
	return nil
}
