package binarize

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/biogo/hts/bgzf"
	"github.com/biogo/hts/sam"
)

// replaceHeader returns a BAM file's references, and the file with a header that only numbers them.
// biogo/hts refuses, or panics on, header text that aligners write and samtools accepts.
func replaceHeader(data *bufio.Reader) ([]Chromosome, io.Reader, error) {
	blocks := &blockReader{data: data}
	references, err := readReferences(blocks)
	if err != nil {
		return nil, nil, err
	}
	numbered := make([]*sam.Reference, len(references))
	for i := range numbered {
		if numbered[i], err = sam.NewReference(strconv.Itoa(i), "", "", 1, nil, nil); err != nil {
			return nil, nil, err
		}
	}
	header, err := sam.NewHeader(nil, numbered)
	if err != nil {
		return nil, nil, err
	}
	var head bytes.Buffer
	zip := bgzf.NewWriter(&head, 1)
	if err = header.EncodeBinary(zip); err == nil {
		_, err = blocks.unread.WriteTo(zip) // records may start in the header's last block
	}
	return references, io.MultiReader(&head, data), cmp.Or(err, zip.Close())
}

// readReferences reads a header, passing over its text.
func readReferences(r io.Reader) ([]Chromosome, error) {
	var start struct{ Magic, TextBytes uint32 }
	if err := binary.Read(r, binary.LittleEndian, &start); err != nil {
		return nil, err
	}
	if _, err := io.CopyN(io.Discard, r, int64(start.TextBytes)); err != nil {
		return nil, err
	}
	var count uint32
	if err := binary.Read(r, binary.LittleEndian, &count); err != nil {
		return nil, err
	}
	var references []Chromosome
	for range count {
		var nameBytes, length uint32
		if err := binary.Read(r, binary.LittleEndian, &nameBytes); err != nil {
			return nil, err
		}
		var padded strings.Builder // grows with the data, so a wrong size allocates nothing
		if _, err := io.CopyN(&padded, r, int64(nameBytes)); err != nil {
			return nil, err
		}
		if err := binary.Read(r, binary.LittleEndian, &length); err != nil {
			return nil, err
		}
		name, _, _ := strings.Cut(padded.String(), "\x00")
		references = append(references, Chromosome{name, int(length)})
	}
	return references, nil
}

// blockReader unpacks BGZF without reading ahead, so that data always stands at the start of a block.
type blockReader struct {
	data   *bufio.Reader
	zip    gzip.Reader
	unread bytes.Buffer
}

func (b *blockReader) Read(p []byte) (int, error) {
	for b.unread.Len() == 0 {
		if err := b.zip.Reset(b.data); err != nil {
			return 0, err
		}
		b.zip.Multistream(false)
		if size, err := b.unread.ReadFrom(io.LimitReader(&b.zip, bgzf.MaxBlockSize+1)); err != nil {
			return 0, err
		} else if size > bgzf.MaxBlockSize {
			return 0, errors.New("it is not in BGZF blocks")
		}
	}
	return b.unread.Read(p)
}
