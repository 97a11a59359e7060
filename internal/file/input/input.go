// Package input opens text as users bring it: compressed or not, in UTF-8, UTF-16 or UTF-32,
// with any line ending. Every parser reads through it, so every format accepts the same forms.
package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// MaxLine is the longest line that [Reader.Scan] accepts, in bytes. Rows of GFF and BED files
// stay under a few kilobytes; the limit stops a file without line ends from filling memory.
const MaxLine = 1 << 20

// bufferSize, in bytes, makes system calls rare and still fits a core's cache.
const bufferSize = 1 << 16

// Error is a fault in an input, with its place.
type Error struct {
	Name string
	Line int // counted from 1; 0 if the fault has no line
	Err  error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.Name, e.Err)
	}
	return fmt.Sprintf("%s: line %d: %v", e.Name, e.Line, e.Err)
}

func (e *Error) Unwrap() error { return e.Err }

// Reader yields plain text with no byte-order mark and with "\n" line ends.
// Use it as an [io.Reader], or line by line like a [bufio.Scanner].
type Reader struct {
	name    string
	text    *bufio.Reader
	file    io.Closer // nil unless Open opened it
	line    int
	midLine bool
	again   bool // the current line is to be scanned once more
	current []byte
	joined  []byte // holds a line that is longer than the buffer
	err     error
}

// Name is what messages call the input at path.
func Name(path string) string {
	if path == Stdin {
		return "standard input"
	}
	return path
}

// Open opens a file, or standard input for "-".
func Open(path string) (*Reader, error) {
	file, err := OpenRaw(path)
	if err != nil {
		return nil, err
	}
	r := NewReader(file, Name(path))
	r.file = file
	return r, nil
}

// OpenRaw is [Open] for the bytes as they are.
func OpenRaw(path string) (io.ReadCloser, error) {
	if path == Stdin {
		return io.NopCloser(os.Stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, &Error{Name: path, Err: withoutPath(err)}
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		_ = file.Close()
		return nil, &Error{Name: path, Err: errors.New("this is a folder, not a file")}
	}
	return file, nil
}

// NewReader reads from source, which errors call name. It looks at the first bytes at once;
// a fault there is returned by the first read.
func NewReader(source io.Reader, name string) *Reader {
	text, err := plainText(source)
	if err != nil {
		return &Reader{name: name, err: &Error{Name: name, Err: withoutPath(err)}}
	}
	return &Reader{name: name, text: bufio.NewReaderSize(text, bufferSize)}
}

// Close closes the file that [Open] opened. Nothing was written, so nothing can fail.
func (r *Reader) Close() {
	if r.file != nil {
		_ = r.file.Close()
	}
}

// Name is what errors call the input.
func (r *Reader) Name() string { return r.name }

// Line is the number of the line last read by Scan or ScanPiece, counted from 1.
func (r *Reader) Line() int { return r.line }

// Errorf returns an [Error] at the current line.
func (r *Reader) Errorf(format string, args ...any) error {
	return &Error{Name: r.name, Line: r.line, Err: fmt.Errorf(format, args...)}
}

// Read implements [io.Reader]. It does not count lines, and its errors do not name the input,
// since a parser that takes an io.Reader leaves that to its caller.
func (r *Reader) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, errors.Unwrap(r.err)
	}
	return r.text.Read(p)
}

// Scan moves to the next line. It returns false at the end, or on an error that Err then reports.
func (r *Reader) Scan() bool {
	if r.again {
		r.again = false
		return true
	}
	return r.ScanPiece() && r.FinishLine()
}

// Unscan makes the next Scan stay on the current line, for a parser that hands over to another.
func (r *Reader) Unscan() { r.again = true }

// ScanPiece is Scan for lines of any length: a long line comes as several pieces.
func (r *Reader) ScanPiece() bool {
	if r.err != nil {
		return false
	}
	piece, err := r.text.ReadSlice('\n')
	if len(piece) == 0 && errors.Is(err, io.EOF) {
		r.midLine = false
		return false
	}
	if !r.midLine {
		r.line++
		// Joining files with cat leaves their byte-order marks at the starts of lines.
		if len(piece) > 0 && piece[0] == utf8Mark[0] {
			piece = bytes.TrimPrefix(piece, []byte(utf8Mark))
		}
	}
	r.midLine = false
	switch {
	case err == nil:
		piece = piece[:len(piece)-1]
	case errors.Is(err, bufio.ErrBufferFull):
		r.midLine = true
	case !errors.Is(err, io.EOF):
		r.err = r.Errorf("%w", withoutPath(err))
		return false
	}
	r.current = piece
	return true
}

// MidLine reports whether the line goes on after the current piece.
func (r *Reader) MidLine() bool { return r.midLine }

// FinishLine extends the current piece to the end of its line. It returns false on an error.
func (r *Reader) FinishLine() bool {
	if !r.midLine {
		return true
	}
	r.joined = append(r.joined[:0], r.current...)
	for r.midLine && r.ScanPiece() {
		r.joined = append(r.joined, r.current...)
		if len(r.joined) > MaxLine {
			r.err = r.Errorf("the line is longer than the limit of %d bytes", MaxLine)
		}
	}
	r.current = r.joined
	return r.err == nil
}

// Bytes is the current line or piece, without its line end. It is valid until the next scan.
func (r *Reader) Bytes() []byte { return r.current }

// Text is a copy of [Reader.Bytes].
func (r *Reader) Text() string { return string(r.current) }

// Err is the error that stopped scanning, or nil at the end of the input.
func (r *Reader) Err() error { return r.err }

// Excerpt quotes the start of some text for a message, with control characters made visible.
func Excerpt[Text string | []byte](text Text) string {
	const most = 60 // bytes: enough to recognise, short enough for one line
	if len(text) > most {
		return fmt.Sprintf("%q...", text[:most])
	}
	return fmt.Sprintf("%q", text)
}

// withoutPath drops the "open x:" of a system error, since Error names the file already.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
