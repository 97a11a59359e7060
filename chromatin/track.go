package chromatin

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/names"
)

// maxMarks is the limit on marks: one bit of a pattern each.
const maxMarks = 64

// pattern is one bin's combination of marks, a bit for each.
type pattern struct{ present, missing uint64 }

// track is one chromosome of one cell: a binarized file, or else some signals. A symbol is an index into its patterns.
type track struct {
	file, cell, chromosome string
	marks                  []string
	patterns               []pattern
	bins                   int
	// runs holds pairs of varints, a symbol and how often it repeats. Real data takes under a byte
	// a bin, so that a hundred human cells fit in memory.
	runs    []byte
	signals map[string]*Signal // by mark
	ranges  [][2]int           // of the bins to segment; nil for all
}

func readTrack(text *input.Reader) (*track, error) {
	t := &track{file: text.Name()}
	if err := t.readHeader(text); err != nil {
		return nil, cmp.Or(text.Err(), err)
	}
	symbols := map[pattern]int{}
	var previous []byte
	symbol, run := 0, 0
	for text.Scan() {
		if run > 0 && bytes.Equal(text.Bytes(), previous) {
			run++
			continue
		}
		p, plain := parsePlainRow(text.Bytes(), len(t.marks))
		if !plain {
			fields := input.Fields(nil, text.Bytes())
			if len(fields) == 0 {
				continue
			}
			var err error
			if p, err = t.parseRow(text, fields); err != nil {
				if run == 0 { // as under a title, which shifts the header
					err = fmt.Errorf("%w; only two lines come before the rows: the cell and chromosome, then the marks", err)
				}
				return nil, err
			}
		}
		t.addRun(symbol, run)
		previous, symbol, run = append(previous[:0], text.Bytes()...), t.symbolOf(p, symbols), 1
	}
	t.addRun(symbol, run)
	return t, text.Err()
}

// symbolOf returns a pattern's symbol, given those so far, and adds it if it is new.
func (t *track) symbolOf(p pattern, symbols map[pattern]int) int {
	symbol, known := symbols[p]
	if !known {
		symbol = len(t.patterns)
		symbols[p], t.patterns = symbol, append(t.patterns, p)
	}
	return symbol
}

// nextWords returns the columns of the next line that has any, or nil at the end.
func nextWords(text *input.Reader) (words []string) {
	for len(words) == 0 && text.Scan() {
		for _, field := range input.Fields(nil, text.Bytes()) {
			words = append(words, string(field))
		}
	}
	return words
}

func (t *track) readHeader(text *input.Reader) error {
	first := nextWords(text)
	if len(first) == 2 {
		t.cell, t.chromosome = first[0], first[1]
		if err := cmp.Or(names.CheckFilePart("cell", t.cell), names.CheckFilePart("chromosome", t.chromosome)); err != nil {
			return text.Errorf("%w", err)
		}
		if t.chromosome[0] == '#' {
			return text.Errorf("the chromosome %s starts with #, which would make its BED rows comments", input.Excerpt(t.chromosome))
		}
	} else if first != nil {
		return text.Errorf("expected a cell and a chromosome, parted by a tab, but found %s", input.Excerpt(text.Bytes()))
	}
	tabbed := hasInnerTab(text.Bytes())
	if t.marks = nextWords(text); t.marks == nil {
		return &input.Error{Name: t.file, Err: errors.New("the file ends before its two header lines do")}
	}
	if tabbed && !hasInnerTab(text.Bytes()) && len(t.marks) > 1 { // a lone mark, with spaces in its name
		t.marks = []string{strings.Trim(text.Text(), " \t\"")}
	}
	if len(t.marks) > maxMarks {
		return text.Errorf("there are %d marks, and the limit is %d", len(t.marks), maxMarks)
	}
	if _, isData := parsePlainRow(text.Bytes(), len(t.marks)); isData {
		return text.Errorf("expected the names of the marks, but found a row of data")
	}
	if err := names.CheckList("mark", t.marks); err != nil {
		return text.Errorf("%w", err)
	}
	return nil
}

func hasInnerTab(line []byte) bool { return bytes.ContainsRune(bytes.TrimSpace(line), '\t') }

// parsePlainRow is the fast path, for single digits parted by single tabs.
func parsePlainRow(line []byte, marks int) (p pattern, ok bool) {
	if len(line) != 2*marks-1 {
		return p, false
	}
	for mark := range marks {
		value := line[2*mark] - '0'
		if value > 2 || mark > 0 && line[2*mark-1] != '\t' {
			return p, false
		}
		p.set(mark, value)
	}
	return p, true
}

func (t *track) parseRow(text *input.Reader, fields [][]byte) (p pattern, err error) {
	if len(fields) != len(t.marks) {
		return p, text.Errorf("the row has %d values, and there are %d marks", len(fields), len(t.marks))
	}
	for mark, field := range fields {
		digit := bytes.TrimSuffix(field, []byte(".0")) // as pandas writes a column that once held NaN
		if len(digit) != 1 || digit[0]-'0' > 2 {
			return p, text.Errorf("%s is %s, and must be 0, 1, or 2 for missing", t.marks[mark], input.Excerpt(field))
		}
		p.set(mark, digit[0]-'0')
	}
	return p, nil
}

// set takes a file's value: 0, 1, or 2 for missing.
func (p *pattern) set(mark int, value byte) {
	p.present |= uint64(value&1) << mark
	p.missing |= uint64(value>>1) << mark
}

func (t *track) addRun(symbol, length int) {
	if length > 0 {
		t.runs = binary.AppendUvarint(binary.AppendUvarint(t.runs, uint64(symbol)), uint64(length))
		t.bins += length
	}
}

func (t *track) eachRun(yield func(symbol, length int) bool) {
	for rest := t.runs; len(rest) > 0; {
		symbol, n := binary.Uvarint(rest)
		length, m := binary.Uvarint(rest[n:])
		if rest = rest[n+m:]; !yield(int(symbol), int(length)) {
			return
		}
	}
}

// symbols unpacks the track.
func (t *track) symbols() []uint32 {
	symbols := make([]uint32, 0, t.bins)
	for symbol, length := range t.eachRun {
		for range length {
			symbols = append(symbols, uint32(symbol))
		}
	}
	return symbols
}

// patternsOver returns the track's patterns with a bit for each of the given marks. One that the
// track lacks is missing.
func (t *track) patternsOver(marks []string) []pattern {
	if slices.Equal(marks, t.marks) {
		return t.patterns
	}
	patterns := make([]pattern, len(t.patterns))
	for mark, name := range marks {
		column := slices.Index(t.marks, name)
		for i, p := range t.patterns {
			value := byte(2)
			if column >= 0 {
				value = byte(p.present>>column&1 | p.missing>>column&1<<1)
			}
			patterns[i].set(mark, value)
		}
	}
	return patterns
}
