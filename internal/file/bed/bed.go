// Package bed reads BED files and their relatives: bedGraph, narrowPeak, tagAlign.
package bed

import (
	"bytes"
	"math"
	"strconv"

	"github.com/annotate/annotate/internal/file/input"
)

// Interval is bases Start to End of a sequence, counted from 0, End excluded.
type Interval struct {
	Chrom      string
	Start, End int
}

// Scanner reads one interval at a time, without allocating. It passes over blank lines, comments,
// "track" and "browser" lines, and a first row of column names. Columns are parted by tabs or,
// in a line without tabs, by spaces.
type Scanner struct {
	// Pairs lets through a row of BEDPE whose first mate is not mapped. Its interval is empty.
	Pairs bool

	text     *input.Reader
	fields   [][]byte
	interval Interval
	rows     int
	err      error
}

// NewScanner reads from text.
func NewScanner(text *input.Reader) *Scanner { return &Scanner{text: text} }

// ReadFile returns all the intervals of a file, in its order.
func ReadFile(path string) ([]Interval, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	var intervals []Interval
	s := NewScanner(text)
	for s.Scan() {
		intervals = append(intervals, s.Interval())
	}
	return intervals, s.Err()
}

// Scan moves to the next interval. It returns false at the end, or on an error that Err reports.
func (s *Scanner) Scan() bool {
	for s.err == nil && s.text.Scan() {
		s.fields = input.Fields(s.fields[:0], s.text.Bytes())
		if len(s.fields) == 0 || s.isRemark() {
			continue
		}
		if s.rows++; s.rows == 1 && s.isColumnNames() {
			continue
		}
		s.err = s.parse()
		return s.err == nil
	}
	return false
}

func (s *Scanner) isRemark() bool {
	word, _, _ := bytes.Cut(s.fields[0], []byte(" "))
	if len(word) > 0 && word[0] == '#' {
		return true
	}
	if string(word) != "track" && string(word) != "browser" {
		return false
	}
	_, isSequence := coordinate(s.Field(1))
	return !isSequence
}

func (s *Scanner) isColumnNames() bool {
	const digits = "0123456789"
	return len(s.fields) >= 3 && len(s.fields[1]) > 0 && !bytes.ContainsAny(s.fields[1], digits) && !bytes.ContainsAny(s.fields[2], digits)
}

func (s *Scanner) parse() error {
	if len(s.fields) < 3 || len(s.fields[0]) == 0 {
		return s.text.Errorf("expected a sequence name, a start and an end, parted by tabs, but found %s", input.Excerpt(s.text.Bytes()))
	}
	if s.Pairs && s.isUnmapped(0) {
		s.interval.Start, s.interval.End = 0, 0
		return nil
	}
	start, ok := coordinate(s.fields[1])
	if !ok {
		return s.text.Errorf("the start %s is not a whole number of 0 or more; is this a BED file?", input.Excerpt(s.fields[1]))
	}
	end, ok := coordinate(s.fields[2])
	if !ok {
		return s.text.Errorf("the end %s is not a whole number of 0 or more", input.Excerpt(s.fields[2]))
	}
	if end < start {
		return s.text.Errorf("the end %d lies before the start %d", end, start)
	}
	if s.interval.Chrom != string(s.fields[0]) {
		s.interval.Chrom = string(s.fields[0])
	}
	s.interval.Start, s.interval.End = start, end
	return nil
}

// coordinate parses a position. R writes 100000 as 1e+05, which is exact and so accepted; a
// spreadsheet's 1.23E+08 has lost digits, and its 1.234 may mean a thousand.
func coordinate(field []byte) (int, bool) {
	const most = 1 << 53 // far above any sequence, and safe to add to
	if n, err := strconv.Atoi(string(field)); err == nil {
		return n, n >= 0 && n <= most
	}
	x, err := strconv.ParseFloat(string(field), 64)
	return int(x), err == nil && bytes.Contains(field, []byte("e+")) && x == math.Trunc(x) && x >= 0 && x <= most
}

// Interval is the current interval.
func (s *Scanner) Interval() Interval { return s.interval }

// Field is a column of the current line, counted from 0, or nil if the line is shorter.
// It is valid until the next Scan.
func (s *Scanner) Field(column int) []byte {
	if column >= len(s.fields) {
		return nil
	}
	return s.fields[column]
}

// Err is the error that stopped scanning, or nil at the end of the input.
func (s *Scanner) Err() error {
	if s.err != nil {
		return s.err
	}
	return s.text.Err()
}
