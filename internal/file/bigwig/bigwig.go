// Package bigwig reads all the values of a bigWig file, in the order of its index. The format is in the
// supplement of Kent and others, "BigWig and BigBed" (Bioinformatics, 2010).
package bigwig

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"
)

const (
	fileMagic, chromosomesMagic, indexMagic = 0x888FFC26, 0x78CA8C91, 0x2468ACE0

	// The sizes of the format's fixed parts, in bytes.
	fileHeader, chromosomesHeader, indexHeader, nodeHeader, sectionHeader = 64, 32, 48, 4, 24
	// maxSection holds the most items that a section can count, of the widest kind.
	maxSection = sectionHeader + 12*math.MaxUint16
	// maxDepth is past that of a binary tree with a leaf for every base of any genome.
	maxDepth = 64
)

// The kinds of section.
const (
	bedGraph = 1 + iota
	variableStep
	fixedStep
)

// Is reports whether a file that starts so is bigWig.
func Is(head []byte) bool { return byteOrder(head) != nil }

func byteOrder(head []byte) binary.ByteOrder {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(head) >= 4 && order.Uint32(head) == fileMagic {
			return order
		}
	}
	return nil
}

// Chromosome is a sequence that the file lists.
type Chromosome struct {
	Name   string
	Length int
}

// Span is a value on the bases from Start up to End, counted from 0.
type Span struct {
	Chromosome string
	Start, End int
	Value      float64
}

// Reader is an open file.
type Reader struct {
	Chromosomes []Chromosome

	file       io.ReaderAt
	size       uint64
	order      binary.ByteOrder
	index      uint64
	compressed bool
	names      map[uint32]string
	// unread is the bytes that a walk may still take. No part of a sound file is visited twice, so
	// this ends a loop in a tree.
	unread   uint64
	inflater io.ReadCloser
	section  bytes.Buffer
}

func damaged(format string, args ...any) error {
	return fmt.Errorf("the bigWig file is damaged or cut off: "+format, args...)
}

// NewReader reads the header and the list of chromosomes.
func NewReader(file io.ReaderAt, size int64) (*Reader, error) {
	r := &Reader{file: file, size: uint64(size), unread: uint64(size), names: map[uint32]string{}}
	header, err := r.read(0, fileHeader)
	if err != nil {
		return nil, err
	}
	if r.order = byteOrder(header); r.order == nil {
		return nil, errors.New("this is not a bigWig file")
	}
	r.index, r.compressed = r.order.Uint64(header[24:]), r.order.Uint32(header[52:]) > 0
	return r, r.readChromosomes(r.order.Uint64(header[8:]))
}

func (r *Reader) read(offset, size uint64) ([]byte, error) {
	switch {
	case offset > r.size || size > r.size-offset:
		return nil, damaged("it points past its end")
	case size > r.unread:
		return nil, damaged("its parts overlap")
	}
	r.unread -= size
	data := make([]byte, size)
	if n, err := r.file.ReadAt(data, int64(offset)); n < len(data) {
		return nil, err
	}
	return data, nil
}

func (r *Reader) readHeader(offset, size uint64, magic uint32, what string) ([]byte, error) {
	header, err := r.read(offset, size)
	if err == nil && r.order.Uint32(header) != magic {
		err = damaged("its %s is not where it says", what)
	}
	return header, err
}

// walk visits the leaves' items of either tree. An item is a key and then its content: in a branch,
// the offset of a child.
func (r *Reader) walk(node, keySize, leafSize uint64, depth int, visit func(key, content []byte) error) error {
	if depth > maxDepth {
		return damaged("a tree in it has a loop")
	}
	header, err := r.read(node, nodeHeader)
	if err != nil {
		return err
	}
	isLeaf, size := header[0] != 0, keySize+8
	if isLeaf {
		size = keySize + leafSize
	}
	items, err := r.read(node+nodeHeader, size*uint64(r.order.Uint16(header[2:])))
	for ; err == nil && len(items) > 0; items = items[size:] {
		if isLeaf {
			err = visit(items[:keySize], items[keySize:size])
		} else {
			err = r.walk(r.order.Uint64(items[keySize:]), keySize, leafSize, depth+1, visit)
		}
	}
	return err
}

func (r *Reader) readChromosomes(offset uint64) error {
	header, err := r.readHeader(offset, chromosomesHeader, chromosomesMagic, "list of chromosomes")
	if err != nil {
		return err
	}
	const idAndLength = 8
	return r.walk(offset+chromosomesHeader, uint64(r.order.Uint32(header[8:])), idAndLength, 0, func(key, content []byte) error {
		name, _, _ := bytes.Cut(key, []byte{0})
		r.names[r.order.Uint32(content)] = string(name)
		r.Chromosomes = append(r.Chromosomes, Chromosome{string(name), int(r.order.Uint32(content[4:]))})
		return nil
	})
}

// Each calls visit with every span, until that fails.
func (r *Reader) Each(visit func(Span) error) error {
	if r.index == 0 { // as libBigWig leaves a file without values
		return nil
	}
	r.unread = r.size
	if _, err := r.readHeader(r.index, indexHeader, indexMagic, "index"); err != nil {
		return err
	}
	const bounds, offsetAndSize = 16, 16
	return r.walk(r.index+indexHeader, bounds, offsetAndSize, 0, func(_, content []byte) error {
		section, err := r.readSection(r.order.Uint64(content), r.order.Uint64(content[8:]))
		if err != nil {
			return err
		}
		return r.eachInSection(section, visit)
	})
}

func (r *Reader) readSection(offset, size uint64) ([]byte, error) {
	if size > 2*maxSection {
		return nil, damaged("a section claims %d bytes", size)
	}
	data, err := r.read(offset, size)
	if err != nil || !r.compressed {
		return data, err
	}
	if reused, ok := r.inflater.(zlib.Resetter); ok {
		err = reused.Reset(bytes.NewReader(data), nil)
	} else {
		r.inflater, err = zlib.NewReader(bytes.NewReader(data))
	}
	if r.section.Reset(); err == nil {
		_, err = r.section.ReadFrom(io.LimitReader(r.inflater, maxSection+1))
	}
	if err != nil {
		return nil, damaged("%w", err)
	}
	return r.section.Bytes(), nil
}

func (r *Reader) eachInSection(section []byte, visit func(Span) error) error {
	if len(section) < sectionHeader || len(section) > maxSection {
		return damaged("a section has %d bytes", len(section))
	}
	number := func(data []byte) int { return int(r.order.Uint32(data)) }
	name, listed := r.names[r.order.Uint32(section)]
	start, step, width := number(section[4:]), number(section[12:]), number(section[16:])
	kind, count, items := int(section[20]), int(r.order.Uint16(section[22:])), section[sectionHeader:]
	size := 4 * (1 + fixedStep - kind) // the value, after a start and an end, a start, or nothing
	if !listed || kind < bedGraph || kind > fixedStep || len(items) < count*size {
		return damaged("a section's header does not fit the file")
	}
	for i := range count {
		item := items[i*size:][:size]
		span := Span{Chromosome: name, Start: start + i*step, Value: float64(math.Float32frombits(r.order.Uint32(item[size-4:])))}
		if kind != fixedStep {
			span.Start = number(item)
		}
		if span.End = span.Start + width; kind == bedGraph {
			span.End = number(item[4:])
		}
		if span.End < span.Start {
			return damaged("a value ends before it starts")
		}
		if err := visit(span); err != nil {
			return err
		}
	}
	return nil
}
