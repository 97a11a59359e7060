// Package bamtest builds BAM files for tests, byte by byte, so that they can be wrong in any way.
package bamtest

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"testing"

	"github.com/biogo/hts/bgzf"
	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/file/bam"
)

// Words encodes numbers as BAM does.
func Words(numbers ...int) (data []byte) {
	for _, n := range numbers {
		data = binary.LittleEndian.AppendUint32(data, uint32(n))
	}
	return data
}

func sized(data []byte) []byte { return append(Words(len(data)), data...) }

// Header is the start of a file's content.
func Header(text string, references ...bam.Reference) []byte {
	data := slices.Concat([]byte("BAM\x01"), sized([]byte(text)), Words(len(references)))
	for _, r := range references {
		data = slices.Concat(data, sized([]byte(r.Name+"\x00")), Words(r.Length))
	}
	return data
}

// Cigar parses a CIGAR that is known to be right.
func Cigar(text string) sam.Cigar {
	cigar, err := sam.ParseCigar([]byte(text))
	if err != nil {
		panic(err)
	}
	return cigar
}

// Record encodes an alignment that has no bases, with its size.
func Record(r bam.Record, tags string) []byte {
	const name = "r\x00"
	data := append(Words(r.Reference, r.Start, r.Quality<<8|len(name), int(r.Flags)<<16|len(r.Cigar), 0, -1, -1, r.TemplateLength), name...)
	for _, operation := range r.Cigar {
		data = append(data, Words(int(operation))...)
	}
	return sized(append(data, tags...))
}

// Pack puts content into BGZF, with no break between its parts.
func Pack(t testing.TB, content ...[]byte) []byte {
	var file bytes.Buffer
	zip := bgzf.NewWriter(&file, 1)
	_, err := zip.Write(slices.Concat(content...))
	if err := errors.Join(err, zip.Close()); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}
