package custom

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/annotate/annotate/internal/file/input"
)

// numberRows gathers the sequences of a file of numbers.
type numberRows struct {
	gatherer
	columns []Column
	places  []int // each column's field, once a row or a header has been read
	name    int   // the field of a sequence's name, if they are named
}

// readNumbers reads a number for each column from each line, perhaps after a sequence's name. A first
// row of names, if there is one, says where the columns are.
func (m *Model) readNumbers(text *input.Reader, unnamed string) ([]Sequence, error) {
	r := &numberRows{gatherer: newGatherer(text, unnamed), columns: m.Columns}
	var fields [][]byte
	for r.more() {
		if fields = input.Fields(fields[:0], text.Bytes()); len(fields) > 0 && bytes.HasPrefix(fields[0], []byte("#")) {
			continue
		}
		// A missing number at the end of a row leaves only its tab, or quotes if it is alone.
		written := bytes.Count(text.Bytes(), []byte("\t")) + 1
		if written == 1 && len(bytes.TrimSpace(text.Bytes())) == 0 {
			written = 0
		}
		for len(fields) < min(written, cmp.Or(r.width, len(r.columns))) && (len(fields) > 0 || r.places != nil && !r.named || written == 1) {
			fields = append(fields, nil)
		}
		if err := r.add(fields); err != nil {
			return nil, err
		}
	}
	return r.sequences, r.finish("numbers")
}

func (r *numberRows) add(fields [][]byte) error {
	if len(fields) == 0 {
		r.passBlank()
		return nil
	}
	if r.places == nil {
		if isHeader, err := r.findColumns(fields); isHeader || err != nil {
			return err
		}
	}
	if len(fields) != r.width {
		return r.text.Errorf("the row has %d fields, and those before it have %d", len(fields), r.width)
	}
	var name []byte
	if r.named {
		name = fields[r.name]
	}
	s, err := r.next(name)
	if err != nil {
		return err
	}
	for i, place := range r.places {
		x, err := r.columns[i].parse(fields[place])
		if err != nil {
			return r.text.Errorf("%s is %s, %w", r.columns[i].Name, input.Excerpt(fields[place]), err)
		}
		s.numbers = append(s.numbers, x)
	}
	return nil
}

// findColumns takes the layout from the first row.
func (r *numberRows) findColumns(fields [][]byte) (isHeader bool, err error) {
	r.width = len(fields)
	for _, column := range r.columns {
		r.places = append(r.places, slices.IndexFunc(fields, func(field []byte) bool { return string(field) == column.Name }))
	}
	if isHeader = !slices.Contains(r.places, -1); isHeader {
		for slices.Contains(r.places, r.name) {
			r.name++
		}
		r.named = r.name < len(fields)
		return true, nil
	}
	extra := len(fields) - len(r.columns)
	switch {
	case bytes.HasPrefix(fields[0], []byte(">")):
		return false, r.text.Errorf("this looks like FASTA, and the model is one of numbers")
	case slices.Max(r.places) >= 0 && (extra != 1 || slices.Max(r.places) > 0):
		return false, r.text.Errorf("the header lacks the model's column %s", r.columns[slices.Index(r.places, -1)].Name)
	case extra != 0 && extra != 1:
		return false, r.text.Errorf("expected the model's %d columns, parted by tabs and perhaps after a sequence's name, but found %s",
			len(r.columns), input.Excerpt(r.text.Bytes()))
	}
	for i := range r.places {
		r.places[i] = extra + i
	}
	r.named = extra == 1
	return false, nil
}

// parse returns NaN for a missing number. Its error goes on from "depth is 2.5,".
func (c *Column) parse(field []byte) (float64, error) {
	if len(field) == 0 || string(field) == "NA" || string(field) == "." {
		return math.NaN(), nil
	}
	x, err := strconv.ParseFloat(string(field), 64)
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange), math.IsNaN(x):
		return 0, errors.New("which is not a number; write NA if it is missing")
	case math.Abs(x) > maxNumber:
		return 0, errors.New("which is not within ±1e15")
	case c.Law == poisson && (x < 0 || x != math.Trunc(x)):
		return 0, errors.New("and a count must be a whole number of 0 or more")
	}
	return x, nil
}
