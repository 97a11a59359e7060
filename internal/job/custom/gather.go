package custom

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/names"
)

// indexRows is how many rows, each with a name of its own, show those names to be a row index.
const indexRows = 1000

// gatherer sorts the rows of a file, of symbols or of numbers, into sequences.
type gatherer struct {
	text      *input.Reader
	unnamed   string
	width     int  // fields, once a row has been read
	named     bool // one of them is a sequence's name
	rows      int
	blank     int // the line number of a blank line after a row, or 0
	sequences []Sequence
	seen      map[string]bool
}

func newGatherer(text *input.Reader, unnamed string) gatherer {
	return gatherer{text: text, unnamed: unnamed, seen: map[string]bool{}}
}

// more moves to the next line, unless the file has ended or shown itself to be of no use.
func (g *gatherer) more() bool { return g.text.Scan() && (g.rows != indexRows || !g.isIndexed()) }

func (g *gatherer) isIndexed() bool { return g.rows > 1 && len(g.sequences) == g.rows }

// passBlank notes a blank line in a single column. A spreadsheet writes an empty cell so, and a wrong
// guess would shift all that follows.
func (g *gatherer) passBlank() {
	if g.width == 1 {
		g.blank = cmp.Or(g.blank, g.text.Line())
	}
}

// next counts a row, and returns the sequence that it belongs to.
func (g *gatherer) next(name []byte) (*Sequence, error) {
	if g.blank > 0 {
		return nil, &input.Error{Name: g.text.Name(), Line: g.blank, Err: errors.New("a blank line among the symbols or numbers; write NA if one is missing there, or else remove the line")}
	}
	if g.rows == 0 || g.named && g.sequences[len(g.sequences)-1].Name != string(name) {
		begun := Sequence{Name: g.unnamed}
		if g.named {
			begun.Name = string(name)
		}
		if err := names.Check("sequence name", begun.Name); err != nil {
			return nil, g.text.Errorf("%w", err)
		}
		if g.seen[begun.Name] {
			return nil, g.text.Errorf("the rows of %s must stand together", input.Excerpt(begun.Name))
		}
		g.sequences, g.seen[begun.Name] = append(g.sequences, begun), true
	}
	g.rows++
	return &g.sequences[len(g.sequences)-1], nil
}

// finish refuses a file that holds none of what it should, or whose names are a row index.
func (g *gatherer) finish(what string) error {
	switch {
	case g.text.Err() != nil:
		return g.text.Err()
	case g.rows == 0:
		return &input.Error{Name: g.text.Name(), Err: fmt.Errorf("the file holds no %s", what)}
	case g.isIndexed():
		return &input.Error{Name: g.text.Name(), Err: errors.New(
			"the first column differs on every row, so it is a row index and not sequence names; leave it out (index=False in pandas, row.names=FALSE in R)")}
	}
	return nil
}
