package bam

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// A tag is two letters, a type and a value. An array's value is a type, a count and the elements.
const valueAt, arrayAt = 3, 8

// valueBytes is the size of each type that has a fixed one.
var valueBytes = [256]int{'A': 1, 'c': 1, 'C': 1, 's': 2, 'S': 2, 'i': 4, 'I': 4, 'f': 4, 'd': 8}

// Tag is one of a record's optional fields, as the file holds it.
type Tag []byte

// Name is the tag's two letters.
func (t Tag) Name() [2]byte { return [2]byte(t) }

// Letter is the value of a tag that holds a single character.
func (t Tag) Letter() (letter byte, ok bool) { return t[valueAt], t[2] == 'A' }

// Integer is the value of a tag that holds a whole number.
func (t Tag) Integer() (number int, ok bool) {
	switch value := t[valueAt:]; t[2] {
	case 'c':
		return int(int8(value[0])), true
	case 'C':
		return int(value[0]), true
	case 's':
		return int(int16(binary.LittleEndian.Uint16(value))), true
	case 'S':
		return int(binary.LittleEndian.Uint16(value)), true
	case 'i':
		return int(int32(binary.LittleEndian.Uint32(value))), true
	case 'I':
		return int(binary.LittleEndian.Uint32(value)), true
	}
	return 0, false
}

// Tags yields the record's optional fields, and last an error if they are damaged.
func (r *Record) Tags(yield func(Tag, error) bool) {
	for rest := r.tags; len(rest) > 0; {
		size := tagSize(rest)
		if size <= valueAt || size > len(rest) {
			yield(nil, errors.New("its optional fields are malformed"))
			return
		}
		if !yield(rest[:size], nil) {
			return
		}
		rest = rest[size:]
	}
}

// tagSize is the size of the first tag, or valueAt or less if that has none.
func tagSize(tags []byte) int {
	switch {
	case len(tags) <= valueAt:
		return 0
	case tags[2] == 'Z' || tags[2] == 'H':
		return valueAt + bytes.IndexByte(tags[valueAt:], 0) + 1
	case tags[2] == 'B' && len(tags) >= arrayAt && valueBytes[tags[valueAt]] > 0:
		return arrayAt + valueBytes[tags[valueAt]]*int(binary.LittleEndian.Uint32(tags[valueAt+1:]))
	}
	return valueAt + valueBytes[tags[2]]
}
