package fasta

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
)

// flatFormat holds the keywords of a GenBank or EMBL entry that matter for its sequence.
type flatFormat struct {
	first, accession, version, description, sequence string
}

var (
	genBank = flatFormat{first: "LOCUS", accession: "ACCESSION", version: "VERSION", description: "DEFINITION", sequence: "ORIGIN"}
	embl    = flatFormat{first: "ID", accession: "AC", version: "SV", description: "DE", sequence: "SQ"}
)

// flatFormatOf returns the format whose entries begin with this line, or nil.
func flatFormatOf(line []byte) *flatFormat {
	switch {
	case bytes.HasPrefix(line, []byte("LOCUS ")), bytes.HasPrefix(line, []byte("LOCUS\t")):
		return &genBank
	case bytes.HasPrefix(line, []byte("ID   ")):
		return &embl
	}
	return nil
}

// readFlat reads an entry, from its first line.
func (r *Reader) readFlat(format *flatFormat) (Record, error) {
	words := strings.Fields(strings.ReplaceAll(r.text.Text(), ";", " "))
	if slices.Contains(words, "aa") || slices.Contains(words, "AA.") {
		return Record{}, r.text.Errorf("this entry is a protein; give DNA")
	}
	record, length := parseFlatHead(words)
	names := flatNames{first: record.ID}
	names.noteSlice(words[min(1, len(words)-1)])
	if err := r.readFlatFields(format, &record, &names); err != nil {
		return Record{}, err
	}
	record.ID = names.id()
	if err := r.checkHeader(record); err != nil {
		return Record{}, err
	}
	for r.text.ScanPiece() {
		if !bytes.HasPrefix(r.text.Bytes(), []byte("//")) {
			if err := r.bases.add(r.text.Bytes()); err != nil {
				return Record{}, r.text.Errorf("sequence %s: %w", input.Excerpt(record.ID), err)
			}
			continue
		}
		record.Bases = r.bases.take()
		for i := range record.Bases {
			record.Bases[i] &^= ' ' // flat files are in lower case, and mean nothing by it
		}
		if length >= 0 && length != len(record.Bases) {
			return Record{}, r.text.Errorf("sequence %s has %d bases, but line %d says %d", input.Excerpt(record.ID), len(record.Bases), r.line, length)
		}
		if length < 0 && len(words) > 2 && words[2] == "bp" && record.ID == words[1] { // a long name ran into the length
			record.ID = cmp.Or(strings.TrimSuffix(record.ID, strconv.Itoa(len(record.Bases))), record.ID)
		}
		return record, nil
	}
	return Record{}, r.cutOff()
}

// parseFlatHead reads the words of a first line. The length is -1 if the line has none.
func parseFlatHead(words []string) (record Record, length int) {
	length = -1
	if len(words) < 2 {
		return record, length
	}
	if record.ID = words[1]; record.ID == "SV" { // the name's place is empty
		record.ID = ""
	}
	record.Circular = slices.Contains(words[2:], "circular")
	if len(words) > 3 && words[2] == "SV" && words[3] != "XXX" { // XXX is EMBL's blank
		record.ID += "." + words[3]
	}
	// A long name can run into the length, which then has no word of its own.
	if unit := max(slices.Index(words, "bp"), slices.Index(words, "BP.")); unit > 2 {
		if n, err := strconv.Atoi(words[unit-1]); err == nil {
			length = n
		}
	}
	return record, length
}

// readFlatFields reads up to the line that announces the bases.
func (r *Reader) readFlatFields(format *flatFormat, record *Record, names *flatNames) error {
	for r.text.Scan() {
		line := r.text.Bytes()
		if len(line) == 0 || line[0] == ' ' || line[0] == '\t' {
			continue
		}
		field := parseHeader(string(trimSpace(line)))
		switch keyword, value := field.ID, field.Description; keyword {
		case format.sequence:
			return nil
		case format.description:
			record.Description = strings.TrimLeft(record.Description+" "+value, " ")
		case format.accession:
			names.noteSlice(parseHeader(value).ID)
			if name, ok := strings.CutPrefix(value, "* "); ok {
				names.submitted = strings.TrimPrefix(strings.TrimSuffix(parseHeader(strings.TrimSpace(name)).ID, ";"), "_")
			}
		case format.version:
			names.noteSlice(parseHeader(value).ID)
			// Annotation tools leave the field empty, or write a dot.
			if id := parseHeader(value).ID; strings.Index(id, ".") > 0 && !isBlank(id) {
				names.version = id
			}
		case "//", format.first:
			return r.text.Errorf("entry %s has no bases (no %s line); download it with its sequence", input.Excerpt(record.ID), format.sequence)
		}
	}
	return r.cutOff()
}

func (r *Reader) cutOff() error {
	if err := r.text.Err(); err != nil {
		return err
	}
	return r.text.Errorf("the file is cut off: the entry from line %d has no closing //", r.line)
}
