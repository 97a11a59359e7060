package input

import (
	"bufio"
	"io"
)

// bzipStream ends where a bzip2 stream does. The library would read on, and accept only more bzip2.
type bzipStream struct {
	data      *bufio.Reader
	high, low uint64 // the last 128 bits read
}

// atEnd knows the mark that ends a stream. A checksum of 32 bits follows it, then up to 7 of padding.
func (s *bzipStream) atEnd() bool {
	const mark, markBits, checksumBits = 0x177245385090, 48, 32
	for after := checksumBits; after < checksumBits+8; after++ {
		if (s.high<<(64-after)|s.low>>after)&(1<<markBits-1) == mark {
			head, _ := s.data.Peek(markSize) // lest the mark be there by chance
			return len(head) == 0 || head[0] == 0 || formatOf(head) != plain
		}
	}
	return false
}

func (s *bzipStream) ReadByte() (byte, error) {
	if s.atEnd() {
		return 0, io.EOF
	}
	b, err := s.data.ReadByte()
	s.high, s.low = s.high<<8|s.low>>56, s.low<<8|uint64(b)
	return b, err
}

func (s *bzipStream) Read(p []byte) (n int, err error) {
	if len(p) == 0 {
		return 0, nil
	}
	if p[0], err = s.ReadByte(); err != nil {
		return 0, err
	}
	return 1, nil
}
