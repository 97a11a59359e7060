package input

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// format is a kind of compression, as messages call it.
type format string

const (
	plain      format = ""
	bgzfFormat format = "BGZF"
	gzipFormat format = "gzip"
	bzipFormat format = "bzip2"
	xzFormat   format = "xz"
	zstdFormat format = "zstd"
)

// markSize is how many bytes it takes to tell kinds of compression apart.
const markSize = 14

func formatOf(head []byte) format {
	switch {
	case hasAt(head, 0, "\x1f\x8b\x08\x04") && hasAt(head, 12, "BC"):
		return bgzfFormat
	case hasAt(head, 0, "\x1f\x8b"):
		return gzipFormat
	case hasAt(head, 0, "BZh") && (hasAt(head, 4, "1AY&SY") || hasAt(head, 4, "\x17rE8P\x90")):
		return bzipFormat
	case hasAt(head, 0, "\xfd7zXZ\x00"):
		return xzFormat
	case hasAt(head, 0, "\x28\xb5\x2f\xfd"), hasAt(head, 1, "\x2a\x4d\x18") && head[0]>>4 == 5: // or a skippable frame
		return zstdFormat
	}
	return plain
}

// members decompresses what cat makes of compressed files: members of any kinds, one after
// another. Zeros may follow each, as tapes and some archivers leave them.
type members struct {
	data   *bufio.Reader
	format format    // of the last member begun
	member io.Reader // nil between members; it reads no further than its own end
	empty  bool      // the member has given nothing yet
	gzip   gzip.Reader
	zstd   zstdFrames
	err    error
}

func (m *members) Read(p []byte) (n int, err error) {
	for n == 0 && m.err == nil && len(p) > 0 {
		if m.member == nil {
			m.err = m.next()
			continue
		}
		n, err = m.member.Read(p)
		m.empty = m.empty && n == 0
		if errors.Is(err, io.EOF) {
			m.member = nil
		} else if err != nil {
			m.err = m.damaged(err)
		}
	}
	return n, m.err
}

// next begins the next member, or returns [io.EOF].
func (m *members) next() error {
	head, err := skipZeros(m.data)
	if err != nil {
		return err
	}
	following := formatOf(head)
	switch {
	case m.format == bgzfFormat && following != bgzfFormat && !m.empty: // it lacks the empty block that closes it
		return m.damaged(io.ErrUnexpectedEOF)
	case len(head) == 0:
		return io.EOF
	case following == plain:
		return fmt.Errorf("the %s data is followed by other data, %s; it is cut off, or was joined to a file that is not compressed", m.format, Excerpt(head))
	}
	m.format, m.empty = following, true
	switch following {
	case bzipFormat:
		m.member = bzip2.NewReader(&bzipStream{data: m.data})
	case xzFormat:
		m.member, err = newXZStream(m.data)
	case zstdFormat:
		m.member, err = m.zstd.next(m.data)
	default:
		m.member, err = &m.gzip, m.gzip.Reset(m.data)
		m.gzip.Multistream(false)
	}
	if err != nil {
		return m.damaged(err)
	}
	return nil
}

// skipZeros returns the first bytes after any zeros, or none at the end of the data.
func skipZeros(data *bufio.Reader) ([]byte, error) {
	for {
		head, err := data.Peek(markSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if len(head) == 0 || head[0] != 0 {
			return head, nil
		}
		_, _ = data.Discard(1) // cannot fail: the byte is in the buffer
	}
}

// damaged puts a library's error into users' words.
func (m *members) damaged(err error) error {
	if _, ok := errors.AsType[windowError](err); ok {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data is cut off; download or copy the file again", m.format)
	}
	return fmt.Errorf("the %s data is damaged: %w", m.format, err)
}
