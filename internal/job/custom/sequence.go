package custom

import (
	"math"
	"slices"
	"strings"
)

// unknown stands for a missing symbol until symbols become words.
const unknown = math.MaxUint16

// Sequence is observations, ready for the model that made it.
type Sequence struct {
	Name string
	// words holds, for each position, its symbol with the Order before it, as digits of one number.
	// Where one of those is missing it holds the number of words, which every state scores as zero.
	words []uint16
	// numbers holds a row for each position, if the model has columns. What is missing is NaN.
	numbers []float64
}

// Len returns the number of symbols.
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
	return Sequence{Name: name, words: symbols}
}
