package fasta

import (
	"io"
	"slices"
	"strings"
)

const lineWidth = 60 // letters

// Write writes one sequence of DNA or protein as FASTA. A space in the id, and a line end
// anywhere in the header, become "_", so that no name can pass for something else.
func Write(w io.Writer, record Record) error {
	text := make([]byte, 0, len(record.ID)+len(record.Description)+len(record.Bases)*(lineWidth+1)/lineWidth+4)
	text = appendWithout(append(text, '>'), record.ID, spaces+"\r\n")
	if record.Description != "" {
		text = appendWithout(append(text, ' '), record.Description, "\r\n")
	}
	if record.Circular && !parseHeader("id "+record.Description).Circular {
		text = append(text, " [topology=circular]"...)
	}
	text = append(text, '\n')
	for line := range slices.Chunk(record.Bases, lineWidth) {
		text = append(append(text, line...), '\n')
	}
	_, err := w.Write(text)
	return err
}

func appendWithout(text []byte, field, banned string) []byte {
	for _, c := range []byte(field) {
		if strings.IndexByte(banned, c) >= 0 {
			c = '_'
		}
		text = append(text, c)
	}
	return text
}
