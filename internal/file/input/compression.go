package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxLayers allows for a file that a download or a pipeline has compressed again.
const maxLayers = 3

// headSize is how many bytes it takes to tell the formats apart; tar's mark ends last.
const headSize = 262

// decompress strips every layer of compression, told by content.
func decompress(source io.Reader) (*bufio.Reader, error) {
	for range maxLayers + 1 {
		data := bufio.NewReaderSize(source, bufferSize)
		head, err := data.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		var format string
		switch {
		case isBGZF(head):
			format = "BGZF"
			source, err = gzip.NewReader(&closedStream{source: data, isEnd: isBGZFEnd})
		case hasAt(head, 0, "\x1f\x8b"):
			format = "gzip"
			source, err = gzip.NewReader(data)
		case hasAt(head, 0, "BZh") && (hasAt(head, 4, "1AY&SY") || hasAt(head, 4, "\x17rE8P\x90")):
			format = "bzip2"
			source, err = bzip2.NewReader(data), nil
		case hasAt(head, 0, "\xfd7zXZ\x00"):
			format = "xz"
			source, err = xz.NewReader(&closedStream{source: data, isEnd: isXZEnd})
		case hasAt(head, 0, "\x28\xb5\x2f\xfd"), hasAt(head, 0, "\x50\x2a\x4d\x18"): // pzstd starts with a skippable frame
			format = "zstd"
			source, err = zstd.NewReader(data, zstd.WithDecoderConcurrency(1)) // no goroutines, so nothing to close
		default:
			return data, refuseBinary(head)
		}
		if err != nil {
			return nil, damaged(format, err)
		}
		source = &decompressor{format: format, source: source}
	}
	return nil, fmt.Errorf("the file is compressed more than %d times over", maxLayers)
}

// refuseBinary names the binary files that get mistaken for text.
func refuseBinary(head []byte) error {
	switch {
	case hasAt(head, 0, "PK\x03\x04"):
		return errors.New("this is a zip archive or an Office document; unpack it, or save it as plain text")
	case hasAt(head, 0, "\xd0\xcf\x11\xe0"), hasAt(head, 0, `{\rtf`):
		return errors.New("this is a word-processor or spreadsheet document; save it as plain text")
	case hasAt(head, 257, "ustar") && bytes.IndexByte(head, 0) >= 0:
		return errors.New("this is a tar archive; unpack it first")
	case hasAt(head, 0, "\x43\x27\x41\x1a"):
		return errors.New("this is a 2bit file; convert it with twoBitToFa")
	case hasAt(head, 0, "BAM\x01"):
		return errors.New("this is a BAM file, not text")
	}
	return nil
}

func hasAt(head []byte, offset int, mark string) bool {
	return len(head) >= offset+len(mark) && string(head[offset:offset+len(mark)]) == mark
}

// decompressor puts a library's errors into users' words.
type decompressor struct {
	format string
	source io.Reader
	err    error
}

func (d *decompressor) Read(p []byte) (n int, err error) {
	if d.err != nil {
		return 0, d.err
	}
	n, d.err = d.source.Read(p)
	if d.err != nil && !errors.Is(d.err, io.EOF) {
		d.err = damaged(d.format, d.err)
	}
	return n, d.err
}

func damaged(format string, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data is cut off; download or copy the file again", format)
	}
	return fmt.Errorf("the %s data is damaged: %w", format, err)
}

func isBGZF(head []byte) bool {
	return hasAt(head, 0, "\x1f\x8b\x08\x04") && hasAt(head, 12, "BC")
}

// tailSize is the length, in bytes, of the checksum and size that end a gzip block.
const tailSize = 8

// isBGZFEnd knows the empty block that closes a BGZF file.
func isBGZFEnd(tail []byte) bool { return len(bytes.Trim(tail, "\x00")) == 0 }

// isXZEnd knows the footer's mark, which zeros may follow.
func isXZEnd(tail []byte) bool {
	tail = bytes.TrimRight(tail, "\x00")
	return len(tail) == 0 || bytes.HasSuffix(tail, []byte("YZ"))
}

// closedStream checks the last bytes of compressed data. The libraries take BGZF and xz that
// stop between two blocks, as a killed writer leaves them, for whole.
type closedStream struct {
	source io.Reader
	isEnd  func(tail []byte) bool
	tail   []byte
}

func (s *closedStream) Read(p []byte) (int, error) {
	n, err := s.source.Read(p)
	s.tail = append(s.tail, p[max(0, n-tailSize):n]...)
	s.tail = s.tail[:copy(s.tail, s.tail[max(0, len(s.tail)-tailSize):])]
	if errors.Is(err, io.EOF) && !s.isEnd(s.tail) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}
