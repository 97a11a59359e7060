package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// maxLayers allows for a file that a download or a pipeline has compressed again.
const maxLayers = 3

// headSize is how many bytes it takes to tell the formats apart; tar's mark ends last.
const headSize = 262

// decompress strips every layer of compression, told by content.
func decompress(source io.Reader) (*bufio.Reader, error) {
	for range maxLayers + 1 {
		data := bufio.NewReaderSize(source, bufferSize)
		head, err := data.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if formatOf(head) == plain {
			return data, refuseBinary(head)
		}
		source = &members{data: data}
	}
	return nil, fmt.Errorf("the file is compressed more than %d times over", maxLayers)
}

// refuseBinary names the binary files that get mistaken for text.
func refuseBinary(head []byte) error {
	switch {
	case hasAt(head, 0, "PK\x03\x04"):
		return errors.New("this is a zip archive or an Office document; unpack it, or save it as plain text")
	case hasAt(head, 0, "\xd0\xcf\x11\xe0"), hasAt(head, 0, `{\rtf`):
		return errors.New("this is a word-processor or spreadsheet document; save it as plain text")
	case hasAt(head, 257, "ustar") && bytes.IndexByte(head, 0) >= 0:
		return errors.New("this is a tar archive; unpack it first")
	case hasAt(head, 0, "\x43\x27\x41\x1a"):
		return errors.New("this is a 2bit file; convert it with twoBitToFa")
	case hasAt(head, 0, "\x1f\x9d"), hasAt(head, 0, "\x04\x22\x4d\x18"), hasAt(head, 0, "LZIP\x01"), hasAt(head, 0, "\x5d\x00\x00"), hasAt(head, 0, "7z\xbc\xaf"):
		return errors.New("this kind of compression is not read (only gzip, bzip2, xz and zstd are); unpack it first")
	case hasAt(head, 0, "BAM\x01"):
		return errors.New("this is a BAM file, not text")
	}
	return nil
}

func hasAt(head []byte, offset int, mark string) bool {
	return len(head) >= offset+len(mark) && string(head[offset:offset+len(mark)]) == mark
}
