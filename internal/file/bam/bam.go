// Package bam streams the alignments of a BAM file. It allocates nothing for a record, and checks
// every size in the file before it believes it.
package bam

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/biogo/hts/bgzf"
	"github.com/biogo/hts/sam"
	"github.com/klauspost/compress/gzip"
)

const magic = "BAM\x01"

// HeadSize is how many of a file's first bytes [Is] needs.
const HeadSize = bgzf.MaxBlockSize

// A record's size in bytes. The longest reads, of a few million bases, take a fifth of the limit with all their tags.
const fixedBytes, maxRecordBytes = 32, 128 << 20

// Is reports whether a file that starts with head is BAM.
func Is(head []byte) bool {
	unzipped, err := gzip.NewReader(bytes.NewReader(head))
	if err != nil {
		return false
	}
	var start [len(magic)]byte
	_, err = io.ReadFull(unzipped, start[:])
	return err == nil && string(start[:]) == magic
}

// Record is an alignment.
type Record struct {
	Reference      int // an index into Reader.References, or -1
	Start          int // counted from 0
	Flags          sam.Flags
	Quality        int // of the mapping
	TemplateLength int
	Cigar          sam.Cigar

	tags []byte
}

// End is the base after the alignment's last.
func (r *Record) End() int {
	covered, _ := r.Cigar.Lengths()
	return r.Start + covered
}

// Reader reads records like a [bufio.Scanner].
type Reader struct {
	References []Reference

	data   *blocks
	record Record
	count  int
	err    error
}

// NewReader reads the header. Up to so many threads unpack the data.
func NewReader(source io.Reader, threads int) (*Reader, error) {
	data := newBlocks(source, threads)
	references, err := readHeader(data)
	if err != nil {
		return nil, fmt.Errorf("the BAM file is damaged or cut off in its header: %w", err)
	}
	return &Reader{References: references, data: data}, nil
}

// Scan moves to the next record. It returns false at the end, or on an error that Err then reports.
func (r *Reader) Scan() bool {
	if r.err != nil {
		return false
	}
	err := r.data.refill()
	if errors.Is(err, io.EOF) {
		return false
	}
	if r.count++; err == nil {
		err = r.read()
	}
	if err != nil {
		r.err = r.Damaged(err)
	}
	return err == nil
}

// Record is valid until the next scan.
func (r *Reader) Record() *Record { return &r.record }

// Err is the error that stopped scanning, or nil at the end of a whole file.
func (r *Reader) Err() error { return r.err }

// Damaged gives a fault the place of the current record.
func (r *Reader) Damaged(err error) error {
	return fmt.Errorf("the BAM file is damaged or cut off at alignment %d: %w", r.count, err)
}

func (r *Reader) read() error {
	size, err := r.data.number()
	if err != nil {
		return err
	}
	if size < fixedBytes || size > maxRecordBytes {
		return fmt.Errorf("it claims a size of %d bytes", size)
	}
	data, err := r.data.take(size)
	if err != nil {
		return err
	}
	signed := func(at int) int { return int(int32(binary.LittleEndian.Uint32(data[at:]))) }
	record := &r.record
	record.Reference, record.Start, record.TemplateLength = signed(0), signed(4), signed(28)
	record.Quality, record.Flags = int(data[9]), sam.Flags(binary.LittleEndian.Uint16(data[14:]))
	cigarAt, bases := fixedBytes+int(data[8]), signed(16)
	basesAt := cigarAt + 4*int(binary.LittleEndian.Uint16(data[12:]))
	tagsAt := basesAt + (bases+1)/2 + bases
	switch {
	case bases < 0 || tagsAt > size:
		return errors.New("its parts are longer than the whole")
	case record.Reference < -1 || record.Reference >= len(r.References):
		return fmt.Errorf("it lies on sequence %d, and the header lists %d", record.Reference+1, len(r.References))
	}
	record.tags = data[tagsAt:]
	if err := record.setCigar(data[cigarAt:basesAt]); err != nil {
		return err
	}
	// A CIGAR of over 65,535 operations stands in a tag, and leaves a clip and a skip in its place.
	if c := record.Cigar; len(c) == 2 && c[0].Type() == sam.CigarSoftClipped && c[0].Len() == bases && c[1].Type() == sam.CigarSkipped {
		for tag, err := range record.Tags {
			if err != nil {
				return err
			}
			if string(tag[:4]) == "CGBI" {
				return record.setCigar(tag[arrayAt:])
			}
		}
	}
	return nil
}

func (r *Record) setCigar(words []byte) error {
	r.Cigar = r.Cigar[:0]
	for ; len(words) > 0; words = words[4:] {
		operation := sam.CigarOp(binary.LittleEndian.Uint32(words))
		if operation.Type() > sam.CigarBack {
			return errors.New("it has an unknown CIGAR operation")
		}
		r.Cigar = append(r.Cigar, operation)
	}
	return nil
}
