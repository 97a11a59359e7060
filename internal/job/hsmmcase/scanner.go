package hsmmcase

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/annotate/annotate/internal/file/input"
)

// The standard encoding/json would take longer over a case's observations than decoding them does, and
// would hold the whole file. So this scanner streams it.

const (
	// maxToken, in bytes, is the longest string or number, and the least that the scanner looks ahead.
	maxToken = 1 << 12
	// maxNesting is how deep the values of unknown keys may go.
	maxNesting = 64
)

// scanner reads JSON. After its first error it sees only the end of the input.
type scanner struct {
	source io.Reader // nil once it is used up
	buffer []byte
	rest   []byte // the unread part of the buffer
	line   int
	err    error
}

func newScanner(source io.Reader) *scanner {
	return &scanner{source: source, buffer: make([]byte, 1<<16), line: 1}
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err, s.source, s.rest = fmt.Errorf(format, args...), nil, nil
	}
}

func (s *scanner) expected(field, what string) {
	if s.peek(); len(s.rest) == 0 {
		s.fail("%s: the file ends where %s should be", field, what)
	}
	s.fail("%s: expected %s, not %s", field, what, input.Excerpt(s.rest[:min(len(s.rest), 20)]))
}

// fill makes sure that a whole token is in the buffer.
func (s *scanner) fill() {
	for len(s.rest) <= maxToken && s.source != nil {
		kept := copy(s.buffer, s.rest)
		n, err := s.source.Read(s.buffer[kept:])
		s.rest = s.buffer[:kept+n]
		if errors.Is(err, io.EOF) {
			s.source = nil
		} else if err != nil {
			s.fail("%w", err)
		}
	}
}

// peek skips white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for {
		if len(s.rest) <= maxToken {
			if s.fill(); len(s.rest) == 0 {
				return 0
			}
		}
		switch b := s.rest[0]; b {
		case '\n':
			s.line++
		case ' ', '\t', '\r':
		default:
			return b
		}
		s.rest = s.rest[1:]
	}
}

func (s *scanner) take(b byte) bool {
	if s.peek() != b {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

// list reads items between two brackets.
func (s *scanner) list(field string, opening, closing byte, item func()) {
	if !s.take(opening) {
		s.expected(field, fmt.Sprintf("%q", opening))
	}
	for more := !s.take(closing); more && s.err == nil; {
		item()
		if more = s.take(','); !more && !s.take(closing) {
			s.expected(field, fmt.Sprintf("',' or %q", closing))
		}
	}
}

func (s *scanner) array(field string, item func()) { s.list(field, '[', ']', item) }

// object calls the reader of each key, and skips the values of other keys.
func (s *scanner) object(field string, readers map[string]func()) {
	seen := map[string]bool{}
	s.members(field, func(key string) {
		read, known := readers[key]
		switch {
		case !known:
			s.skip(input.Excerpt(key), 0)
		case seen[key]:
			s.fail("%s: %s appears twice", field, key)
		default:
			seen[key] = true
			read()
		}
	})
}

func (s *scanner) members(field string, value func(key string)) {
	s.list(field, '{', '}', func() {
		key := s.text(field)
		if !s.take(':') {
			s.expected(field, "':'")
		}
		value(key)
	})
}

func (s *scanner) skip(field string, depth int) {
	switch b := s.peek(); {
	case depth > maxNesting:
		s.fail("%s: nested more than %d deep", field, maxNesting)
	case b == '{':
		s.members(field, func(string) { s.skip(field, depth+1) })
	case b == '[':
		s.array(field, func() { s.skip(field, depth+1) })
	case b == '"':
		s.skipText(field)
	default:
		if word := s.word(); len(word) > 0 {
			s.rest = s.rest[len(word):]
		} else {
			s.expected(field, "a value")
		}
	}
}

// skipText passes a string of any length.
func (s *scanner) skipText(field string) {
	escaped := true // so that the opening quote is passed
	for s.fill(); len(s.rest) > 0; s.fill() {
		b := s.rest[0]
		if s.rest = s.rest[1:]; b == '"' && !escaped {
			return
		}
		escaped = b == '\\' && !escaped
	}
	s.expected(field, "a closing quote")
}

func (s *scanner) text(field string) string {
	if s.peek() != '"' {
		s.expected(field, "text in double quotes")
	}
	for end := 1; end < min(len(s.rest), maxToken); end++ {
		switch s.rest[end] {
		case '\\':
			end++
		case '"':
			token, text := s.rest[:end+1], string(s.rest[1:end])
			if s.rest = s.rest[end+1:]; !utf8.Valid(token) {
				s.fail("%s: %s is not UTF-8; save the file in that encoding", field, input.Excerpt(token))
			}
			if strings.Contains(text, `\`) && json.Unmarshal(token, &text) != nil {
				s.fail("%s: %s has a bad escape", field, input.Excerpt(token))
			}
			return text
		}
	}
	s.fail("%s: text has no closing quote within %d bytes", field, maxToken)
	return ""
}

// word returns the number or constant that comes next, without reading it.
func (s *scanner) word() []byte {
	s.peek()
	for end, b := range s.rest {
		if b <= ' ' || b == ',' || b == ']' || b == '}' || b == '[' || b == '{' || b == '"' || end == maxToken {
			return s.rest[:end]
		}
	}
	return s.rest
}

func (s *scanner) number(field string) float64 {
	word := s.word()
	if string(word) == "0.0" { // most of a long table of durations
		s.rest = s.rest[len(word):]
		return 0
	}
	x, err := strconv.ParseFloat(string(word), 64)
	if err != nil || len(word) == maxToken {
		s.expected(field, "a number")
		return 0
	}
	s.rest = s.rest[len(word):]
	return x
}

// integer reads a whole number from 1 to most. It may be written as 4.0.
func (s *scanner) integer(field string, most int) int {
	x := s.number(field)
	if !(x >= 1 && x <= float64(most)) || x != float64(int(x)) {
		s.fail("%s: %v is not a whole number from 1 to %d", field, x, most)
		return 0
	}
	return int(x)
}

// quickSymbols reads plain symbols that a comma follows, as far as the buffer and the room in
// symbols go, and appends them counted from 0. It leaves anything unusual to integer.
func (s *scanner) quickSymbols(symbols []uint16) []uint16 {
	text, at, read, lines := s.rest, 0, 0, 0
	for len(symbols) < cap(symbols) {
		if len(text)-at >= 3 && text[at] == ' ' && text[at+1]-'1' < 9 && text[at+2] == ',' { // by far the commonest
			symbols = append(symbols, uint16(text[at+1]-'1'))
			at += 3
			read = at
			continue
		}
		newLines := 0
		for ; at < len(text) && (text[at] == ' ' || text[at] == '\n'); at++ {
			if text[at] == '\n' {
				newLines++
			}
		}
		value := uint(0)
		for ; at < len(text) && text[at]-'0' <= 9 && value <= maxSymbols; at++ {
			value = 10*value + uint(text[at]-'0')
		}
		if at >= len(text) || text[at] != ',' || value-1 >= maxSymbols {
			break
		}
		at++
		symbols, read, lines = append(symbols, uint16(value-1)), at, lines+newLines
	}
	s.rest, s.line = text[read:], s.line+lines
	return symbols
}
