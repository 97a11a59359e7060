package custom

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/names"
)

// indexRows is how many rows, each with a name of its own, show those names to be a row index.
const indexRows = 1000

// column gathers the sequences of a file of symbols.
type column struct {
	text      *input.Reader
	codes     map[string]uint16
	unnamed   string
	width     int // 1 or 2 fields, once a row has been read
	rows      int
	blank     int // the line number of a blank line after a row, or 0
	title     int // the line number of a first row with a name alone, or 0
	sequences []Sequence
	seen      map[string]bool
}

// ReadColumn reads a symbol from each line, or a sequence's name and a symbol. Rows without a name make
// one sequence, called unnamed. An empty field is missing; so are NA and ".", unless they are symbols.
func (m *Model) ReadColumn(text *input.Reader, unnamed string) ([]Sequence, error) {
	c := &column{text: text, codes: map[string]uint16{"NA": unknown, ".": unknown}, unnamed: unnamed, seen: map[string]bool{}}
	for code, symbol := range m.Symbols {
		c.codes[symbol] = uint16(code)
	}
	var fields [][]byte
	for text.Scan() && (c.rows != indexRows || !c.isIndexed()) {
		fields = c.split(fields[:0], text.Bytes())
		if err := c.add(fields); err != nil {
			return nil, err
		}
	}
	switch {
	case text.Err() != nil:
		return nil, text.Err()
	case c.rows == 0:
		return nil, &input.Error{Name: text.Name(), Err: errors.New("the file holds no symbols")}
	case c.isIndexed():
		return nil, &input.Error{Name: text.Name(), Err: errors.New(
			"the first column differs on every row, so it is a row index and not sequence names; leave it out (index=False in pandas, row.names=FALSE in R)")}
	}
	for i, s := range c.sequences {
		c.sequences[i] = m.sequence(s.Name, s.words)
	}
	return c.sequences, nil
}

func (c *column) isIndexed() bool { return c.rows > 1 && len(c.sequences) == c.rows }

// split is [input.Fields], but keeps the empty field that pandas writes for a missing symbol.
func (c *column) split(fields [][]byte, line []byte) [][]byte {
	if _, whole := c.codes[string(line)]; whole { // a symbol may hold a space
		return append(fields, line)
	}
	fields = input.Fields(fields, line)
	switch len(fields) {
	case 0:
		if string(bytes.TrimSpace(line)) == `""` {
			return append(fields, nil)
		}
	case 1:
		_, isSymbol := c.codes[string(fields[0])]
		if line[0] != '#' && bytes.ContainsRune(line, '\t') && (c.width == 2 || c.width == 0 && !isSymbol) {
			return append(fields, nil)
		}
	}
	return fields
}

func (c *column) add(fields [][]byte) error {
	if len(fields) == 0 {
		if c.width == 1 {
			c.blank = cmp.Or(c.blank, c.text.Line())
		}
		return nil
	}
	symbol := fields[len(fields)-1]
	code, known := c.codes[string(symbol)]
	if !known && bytes.HasPrefix(fields[0], []byte("#")) {
		return nil
	}
	if len(symbol) == 0 {
		if code, known = unknown, true; c.rows == 0 {
			c.title = c.text.Line()
		}
	}
	switch c.width = cmp.Or(c.width, len(fields)); {
	case !known && bytes.HasPrefix(fields[0], []byte(">")):
		return c.text.Errorf("this looks like FASTA, which needs a model whose symbols are A, C, G and T")
	case len(fields) != c.width || c.width > 2:
		return c.text.Errorf("expected a symbol on every line, or a name and a symbol on every line, but found %s", input.Excerpt(c.text.Bytes()))
	case !known:
		return c.text.Errorf("%s is not one of the model's symbols, nor NA for missing", input.Excerpt(symbol))
	case c.blank > 0: // a spreadsheet writes an empty cell so, and a wrong guess would shift all that follows
		return &input.Error{Name: c.text.Name(), Line: c.blank, Err: errors.New("a blank line among the symbols; write NA if one is missing there, or else remove the line")}
	}
	if c.rows == 0 || c.width == 2 && c.sequences[len(c.sequences)-1].Name != string(fields[0]) {
		if err := c.begin(fields); err != nil {
			return err
		}
	}
	last := &c.sequences[len(c.sequences)-1]
	last.words, c.rows = append(last.words, code), c.rows+1
	return nil
}

// begin starts the sequence that a row is the first of.
func (c *column) begin(fields [][]byte) error {
	if c.rows == 1 && c.title > 0 {
		return &input.Error{Name: c.text.Name(), Line: c.title, Err: errors.New("this looks like a title; remove it, or start it with #")}
	}
	name := c.unnamed
	if c.width == 2 {
		name = string(fields[0])
	}
	if err := names.Check("sequence name", name); err != nil {
		return c.text.Errorf("%w", err)
	}
	if c.seen[name] {
		return c.text.Errorf("the rows of %s must stand together", input.Excerpt(name))
	}
	c.sequences, c.seen[name] = append(c.sequences, Sequence{Name: name}), true
	return nil
}
