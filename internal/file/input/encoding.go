package input

import (
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const utf8Mark = "\xef\xbb\xbf"

// plainText undoes compression, wide encodings and foreign line ends. Bytes of a legacy code
// page pass unchanged: the file does not say which page it is.
func plainText(source io.Reader) (io.Reader, error) {
	data, err := decompress(source)
	if err != nil {
		return nil, err
	}
	head, _ := data.Peek(min(4, data.Buffered()))
	if wide := wideEncoding(head); wide != nil {
		return &lineEnds{source: wide.NewDecoder().Reader(data)}, nil
	}
	if hasAt(head, 0, utf8Mark) {
		_, _ = data.Discard(len(utf8Mark)) // cannot fail: the bytes are in the buffer
	}
	return &lineEnds{source: data}, nil
}

// wideEncoding tells UTF-16 and UTF-32 by their mark, or by the zeros between ASCII letters.
func wideEncoding(head []byte) encoding.Encoding {
	zerosAt := func(first int) bool {
		return len(head) == 4 && head[first] == 0 && head[first+2] == 0 && head[1-first] != 0 && head[3-first] != 0
	}
	switch {
	case hasAt(head, 0, "\xff\xfe\x00\x00"), hasAt(head, 0, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case hasAt(head, 0, "\xff\xfe"), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case hasAt(head, 0, "\xfe\xff"), zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// lineEnds turns "\r\n" and a lone "\r" into "\n".
type lineEnds struct {
	source  io.Reader
	afterCR bool
}

func (l *lineEnds) Read(p []byte) (int, error) {
	for {
		n, err := l.source.Read(p)
		if !l.afterCR && bytes.IndexByte(p[:n], '\r') < 0 {
			return n, err
		}
		kept := 0
		for _, b := range p[:n] {
			skip := l.afterCR && b == '\n'
			if l.afterCR = b == '\r'; l.afterCR {
				b = '\n'
			}
			if !skip {
				p[kept] = b
				kept++
			}
		}
		if kept > 0 || n == 0 || err != nil {
			return kept, err
		}
	}
}
