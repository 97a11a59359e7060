package custom

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"slices"

	"github.com/annotate/annotate/internal/file/input"
)

// column gathers the sequences of a file of symbols.
type column struct {
	gatherer
	codes map[string]uint16
	title int // the line number of a first row with a name alone, or 0
}

// ReadColumn reads a symbol from each line, or a sequence's name and a symbol. Rows without a name make
// one sequence, called unnamed. An empty field is missing; so are NA and ".", unless they are symbols.
// For a model of numbers, a row has a number for each column in place of the symbol.
func (m *Model) ReadColumn(text *input.Reader, unnamed string) ([]Sequence, error) {
	if m.Columns != nil {
		return m.readNumbers(text, unnamed)
	}
	c := &column{gatherer: newGatherer(text, unnamed), codes: map[string]uint16{"NA": unknown, ".": unknown}}
	for code, symbol := range m.Symbols {
		c.codes[symbol] = uint16(code)
	}
	var fields [][]byte
	for c.more() {
		fields = c.split(fields[:0], text.Bytes())
		if err := c.add(fields); err != nil {
			return nil, err
		}
	}
	if err := c.finish("symbols"); err != nil {
		return nil, err
	}
	for i, s := range c.sequences {
		c.sequences[i] = m.sequence(s.Name, s.words)
	}
	return c.sequences, nil
}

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
		c.passBlank()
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
	case c.rows == 1 && c.title > 0 && c.width == 2 && c.sequences[0].Name != string(fields[0]):
		return &input.Error{Name: c.text.Name(), Line: c.title, Err: errors.New("this looks like a title; remove it, or start it with #")}
	}
	c.named = c.width == 2
	s, err := c.next(fields[0])
	if err == nil {
		s.words = append(s.words, code)
	}
	return err
}

// ReadsAsGenome reports whether a file is FASTA or the like for this model, and not a column. A pipe
// can be read only once, and is taken for FASTA by a model of DNA.
func (m *Model) ReadsAsGenome(path string) bool { return m.IsDNA() && !startsWithLoneBase(path) }

func startsWithLoneBase(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	text, err := input.Open(path)
	if err != nil {
		return false
	}
	defer text.Close()
	for text.Scan() {
		if fields := input.Fields(nil, text.Bytes()); len(fields) > 0 && !bytes.HasPrefix(fields[0], []byte("#")) {
			isBase := slices.Contains([]string{"A", "C", "G", "T", "NA", "."}, string(fields[len(fields)-1]))
			isEmpty := len(fields) == 1 && bytes.HasSuffix(text.Bytes(), []byte("\t"))
			return len(fields) <= 2 && !bytes.HasPrefix(fields[0], []byte(">")) && (isBase || isEmpty)
		}
	}
	return false
}
