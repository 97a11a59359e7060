package evidence

import (
	"math"
	"strconv"

	"github.com/annotate/annotate/internal/file/input"
)

// maxNumber bounds positions and counts, far above real ones, so that no sum of them overflows.
const maxNumber = 1 << 36

// row is a line's columns. Its methods remember the first fault, so that a parser looks once.
type row struct {
	text   *input.Reader
	fields [][]byte
	err    error
}

func (r *row) fail(format string, args ...any) {
	if r.err == nil {
		r.err = r.text.Errorf(format, args...)
	}
}

// has reports whether the row has so many columns, and fails if not.
func (r *row) has(columns int, format string) bool {
	if len(r.fields) < columns {
		r.fail("a row of %s has %d columns, and this one has %d", format, columns, len(r.fields))
	}
	return r.err == nil
}

func (r *row) areNumbers(columns ...int) bool {
	for _, column := range columns {
		if _, err := strconv.ParseFloat(string(r.fields[column]), 64); err != nil {
			return false
		}
	}
	return true
}

// whole reads a whole number that is not negative. R writes round ones as 1e+05.
func (r *row) whole(text []byte, what string) int {
	if number, err := strconv.Atoi(string(text)); err == nil && number >= 0 && number <= maxNumber {
		return number
	}
	number, err := strconv.ParseFloat(string(text), 64)
	if err != nil || number != math.Trunc(number) || number < 0 || number > maxNumber {
		r.fail("the %s %s is not a whole number from 0 to %d", what, input.Excerpt(text), maxNumber)
		return 0
	}
	return int(number)
}

// amount reads a count that may be an estimate, and rounds it up. "." is 0.
func (r *row) amount(text []byte, what string) int {
	number, err := strconv.ParseFloat(string(text), 64)
	if string(text) != "." && (err != nil || math.IsNaN(number) || number < 0 || number > maxNumber) {
		r.fail("the %s %s is not a number from 0 to %d", what, input.Excerpt(text), maxNumber)
		return 0
	}
	return int(math.Ceil(number))
}

// interval reads a first and a last base, counted from 1, from a column and the next.
// If it may be empty, a last base before the first says so.
func (r *row) interval(column int, mayBeEmpty bool) (start, end int) {
	first, last := r.whole(r.fields[column], "start"), r.whole(r.fields[column+1], "end")
	if first < 1 || last < first && !mayBeEmpty {
		r.fail("the start must be from 1 to the end, and they are %d and %d", first, last)
	}
	return first - 1, max(first-1, last)
}

func (r *row) strand(column int) Strand {
	switch text := r.fields[column]; string(text) {
	case "+", "-":
		return strandOf(text[0])
	case ".", "?":
	default:
		r.fail("the strand %s is none of +, -, . and ?", input.Excerpt(text))
	}
	return Unknown
}

func strandOf(sign byte) Strand {
	switch sign {
	case '+':
		return Forward
	case '-':
		return Reverse
	}
	return Unknown
}
