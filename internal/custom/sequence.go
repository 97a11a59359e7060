package custom

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/annotate/annotate/internal/input"
	"github.com/annotate/annotate/internal/names"
)

// unknown stands for a missing symbol until symbols become words.
const unknown = math.MaxUint16

// Sequence is observations, ready for the model that made it.
type Sequence struct {
	Name string
	// words holds, for each position, its symbol with the Order before it, as digits of one number.
	// Where one of those is missing it holds the number of words, which every state scores as zero.
	words []uint16
}

// Len returns the number of positions.
func (s Sequence) Len() int { return len(s.words) }

// IsDNA reports whether the model's symbols are A, C, G and T, in any order.
func (m *Model) IsDNA() bool {
	return slices.Equal(slices.Sorted(slices.Values(m.Symbols)), []string{"A", "C", "G", "T"})
}

// FromDNA prepares bases, of either case, for a model that [Model.IsDNA]. Other letters are missing.
func (m *Model) FromDNA(name string, bases []byte) Sequence {
	codes := slices.Repeat([]uint16{unknown}, 256)
	for code, symbol := range m.Symbols {
		codes[symbol[0]], codes[strings.ToLower(symbol)[0]] = uint16(code), uint16(code)
	}
	symbols := make([]uint16, len(bases))
	for i, base := range bases {
		symbols[i] = codes[base]
	}
	return m.sequence(name, symbols)
}

// sequence turns symbols into words, in place.
func (m *Model) sequence(name string, symbols []uint16) Sequence {
	size, words := uint32(len(m.Symbols)), uint32(m.words())
	word, known := uint32(0), 0
	for i, symbol := range symbols {
		if known++; symbol == unknown {
			known = 0
		} else {
			word = (word*size + uint32(symbol)) % words
		}
		if symbols[i] = uint16(word); known <= m.Order {
			symbols[i] = uint16(words)
		}
	}
	return Sequence{name, symbols}
}

// ReadColumn reads a symbol from each line, or a sequence's name and a symbol. Rows without a name
// make one sequence, called unnamed. NA and "." are missing, unless the model has them as symbols.
func (m *Model) ReadColumn(text *input.Reader, unnamed string) ([]Sequence, error) {
	codes := map[string]uint16{"NA": unknown, ".": unknown}
	for code, symbol := range m.Symbols {
		codes[symbol] = uint16(code)
	}
	var sequences []Sequence
	var fields [][]byte
	columns, seen := 0, map[string]bool{}
	for text.Scan() {
		if _, whole := codes[string(text.Bytes())]; whole { // a symbol may hold a space
			fields = append(fields[:0], text.Bytes())
		} else if fields = input.Fields(fields[:0], text.Bytes()); len(fields) == 0 {
			continue
		}
		code, known := codes[string(fields[len(fields)-1])]
		switch columns = cmp.Or(columns, len(fields)); {
		case !known && bytes.HasPrefix(fields[0], []byte("#")):
			if len(sequences) == 0 {
				columns = 0
			}
			continue
		case !known && bytes.HasPrefix(fields[0], []byte(">")):
			return nil, text.Errorf("this looks like FASTA, which needs a model whose symbols are A, C, G and T")
		case len(fields) != columns || columns > 2:
			return nil, text.Errorf("expected a symbol on every line, or a name and a symbol on every line, but found %s", input.Excerpt(text.Bytes()))
		case !known:
			return nil, text.Errorf("%s is not one of the model's symbols, nor NA for missing", input.Excerpt(fields[columns-1]))
		}
		if len(sequences) == 0 || columns == 2 && sequences[len(sequences)-1].Name != string(fields[0]) {
			name := unnamed
			if columns == 2 {
				name = string(fields[0])
			}
			if err := names.Check("sequence name", name); err != nil {
				return nil, text.Errorf("%w", err)
			}
			if seen[name] {
				return nil, text.Errorf("the rows of %s must stand together", input.Excerpt(name))
			}
			sequences, seen[name] = append(sequences, Sequence{Name: name}), true
		}
		last := &sequences[len(sequences)-1]
		last.words = append(last.words, code)
	}
	if len(sequences) == 0 {
		return nil, cmp.Or[error](text.Err(), &input.Error{Name: text.Name(), Err: errors.New("the file holds no symbols")})
	}
	for i, s := range sequences {
		sequences[i] = m.sequence(s.Name, s.words)
	}
	return sequences, text.Err()
}
