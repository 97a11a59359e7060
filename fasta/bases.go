package fasta

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// What baseOf holds for a byte that is no base. Letters all have the letterBit; these lack it.
const (
	invalid   = 0
	skipped   = 1
	letterBit = 0x40
)

// baseOf maps a byte of sequence text to its base.
var baseOf = func() (table [256]byte) {
	// X is what hard-masking writes for N.
	const from, to = "ACGTRYSWKMBDHVNUX", "ACGTRYSWKMBDHVNTN"
	for i := range len(from) {
		table[from[i]], table[from[i]|' '] = to[i], to[i]|' '
	}
	// Position numbers, a no-break space in UTF-8 or Latin-1, and the DOS end of file.
	for _, b := range []byte(spaces + "0123456789\xc2\xa0\x1a") {
		table[b] = skipped
	}
	return table
}()

// blockSize, in bases, is above the longest piece that the input yields.
const blockSize = 1 << 18

// baseBuffer collects a sequence of unknown length. It fills blocks and joins them once, since a
// growing slice would leave several times a chromosome's size behind as garbage.
type baseBuffer struct {
	limit  int
	length int
	full   [][]byte
	block  []byte
}

// add cleans a piece of text and keeps its bases.
func (b *baseBuffer) add(piece []byte) error {
	if len(piece) > cap(b.block)-len(b.block) {
		b.full = append(b.full, b.block)
		b.block = make([]byte, 0, max(blockSize, len(piece)))
	}
	clean := b.block[len(b.block):][:len(piece)]
	common := byte(letterBit) // stays set if all are bases, as in nearly every line
	for i, c := range piece {
		clean[i] = baseOf[c]
		common &= clean[i]
	}
	if common == 0 {
		if at := bytes.IndexByte(clean, invalid); at >= 0 {
			return diagnoseBase(piece, at)
		}
		clean = slices.DeleteFunc(clean, func(c byte) bool { return c == skipped })
	}
	if len(clean) > b.limit-b.length {
		return fmt.Errorf("%w: the limit is %d bases", ErrTooLong, b.limit)
	}
	b.block = b.block[:len(b.block)+len(clean)]
	b.length += len(clean)
	return nil
}

// take returns the sequence and empties the buffer.
func (b *baseBuffer) take() []byte {
	var bases []byte
	if len(b.full) == 0 {
		bases = bytes.Clone(b.block)
	} else {
		bases = bytes.Join(append(b.full, b.block), nil)
	}
	b.full, b.block, b.length = nil, b.block[:0], 0
	return bases
}

// diagnoseBase says why piece[at] is there, though it is no base.
func diagnoseBase(piece []byte, at int) error {
	c := piece[at]
	switch {
	case c == '>':
		return errors.New("a '>' stands among the bases; were files joined without a line end between them?")
	case c == '-' || c == '.' || c == '~':
		return fmt.Errorf("%q is a gap, so this looks like an alignment; remove the gaps, or write N for unknown bases", c)
	case c == 0:
		return errors.New("a zero byte stands among the bases; the file is damaged")
	case flatFormatOf(piece) != nil:
		return errors.New("a GenBank or EMBL entry follows FASTA; give them as separate files")
	case strings.IndexByte("EFIJLOPQZefijlopqz*", c) >= 0:
		return fmt.Errorf("%q is not a base, so this looks like protein or stray text; give DNA", c)
	}
	_, size := utf8.DecodeRune(piece[at:])
	return fmt.Errorf("%q is not a base", piece[at:at+size])
}
