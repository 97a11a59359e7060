package input

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
)

// xzStream reads one xz stream. The library takes one that stops between two blocks, as a killed
// writer leaves it, for whole, and fails on the byte after a whole one. The footer tells which it is.
type xzStream struct {
	decoder *xz.Reader
	source  xzSource
}

const xzFooterSize = 12

// xzSource remembers the last bytes that were read: a footer's worth, and one more.
type xzSource struct {
	data *bufio.Reader
	tail [xzFooterSize + 1]byte
}

func (s *xzSource) Read(p []byte) (int, error) {
	n, err := s.data.Read(p)
	fresh := min(n, len(s.tail))
	copy(s.tail[copy(s.tail[:], s.tail[fresh:]):], p[n-fresh:n])
	return n, err
}

func newXZStream(data *bufio.Reader) (s *xzStream, err error) {
	s = &xzStream{source: xzSource{data: data}}
	s.decoder, err = xz.ReaderConfig{SingleStream: true}.NewReader(&s.source)
	return s, err
}

func (s *xzStream) Read(p []byte) (int, error) {
	n, err := s.decoder.Read(p)
	switch {
	case errors.Is(err, io.EOF) && !isXZFooter(s.source.tail[1:]):
		return n, io.ErrUnexpectedEOF
	case err != nil && isXZFooter(s.source.tail[:xzFooterSize]) && s.source.data.UnreadByte() == nil:
		return n, io.EOF
	}
	return n, err
}

// isXZFooter knows a checksum, the six bytes that it covers, and a mark.
func isXZFooter(b []byte) bool {
	return hasAt(b, 10, "YZ") && binary.LittleEndian.Uint32(b) == crc32.ChecksumIEEE(b[4:10])
}
