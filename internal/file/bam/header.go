package bam

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
)

// Limits on a header, so that a crafted one cannot fill the memory. The most fragmented assemblies,
// those of conifers, have some ten million sequences.
const (
	maxNameBytes = 1 << 16
	maxListBytes = 1 << 29
	// referenceBytes is what a Reference takes besides its name.
	referenceBytes = 24
)

// Reference is a sequence that reads were aligned to.
type Reference struct {
	Name   string
	Length int
}

// readHeader passes over the header's text, where aligners write much that no parser but samtools' accepts.
func readHeader(data *blocks) ([]Reference, error) {
	start, err := data.take(len(magic))
	if err != nil {
		return nil, err
	}
	if string(start) != magic {
		return nil, errors.New("it does not start as one")
	}
	textBytes, err := data.number()
	if err == nil {
		err = data.skip(textBytes)
	}
	if err != nil {
		return nil, err
	}
	count, err := data.number()
	if err != nil {
		return nil, err
	}
	var references []Reference
	listBytes := 0
	for range count {
		nameBytes, err := data.number()
		if err != nil {
			return nil, err
		}
		if listBytes += nameBytes + referenceBytes; nameBytes > maxNameBytes || listBytes > maxListBytes {
			return nil, fmt.Errorf("its list of sequences is too long, at number %d", len(references)+1)
		}
		entry, err := data.take(nameBytes + 4)
		if err != nil {
			return nil, err
		}
		name, _, _ := strings.Cut(string(entry[:nameBytes]), "\x00")
		references = append(references, Reference{name, int(binary.LittleEndian.Uint32(entry[nameBytes:]))})
	}
	return references, nil
}
