package fasta

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
)

// MaxLength is the longest sequence that a [Reader] accepts, in bases. It leaves a margin
// below 2^31, which neither the decoder nor the sequence archives can count past.
const MaxLength = 2_130_000_000

// ErrTooLong is the cause of an error about a sequence past the reader's limit.
var ErrTooLong = errors.New("too long")

// maxIDLength is in bytes. Every row of output repeats the id, and real ones are under 100.
const maxIDLength = 1000

// Reader reads sequences one at a time from FASTA, or from a GenBank or EMBL flat file.
// The text may be compressed with gzip, BGZF, bzip2, xz or zstd, and have any line ends.
type Reader struct {
	text   *input.Reader
	bases  baseBuffer
	atHead bool // the current line, not yet consumed, starts a record
	line   int
	err    error
}

// NewReader reads from source, which errors call name.
func NewReader(source io.Reader, name string) *Reader {
	text, ok := source.(*input.Reader)
	if !ok {
		text = input.NewReader(source, name)
	}
	return &Reader{text: text, bases: baseBuffer{limit: MaxLength}}
}

// Limit lowers the longest sequence that r accepts, and so bounds the memory that it takes.
func (r *Reader) Limit(bases int) { r.bases.limit = min(bases, MaxLength) }

// ReadFile returns all the sequences of a file. It does not check that their ids differ.
func ReadFile(path string) ([]Record, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	var records []Record
	for r := NewReader(text, path); ; {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return nil, err
		}
		records = append(records, record)
	}
}

// Read returns the next sequence, which the caller may keep, or [io.EOF] after the last.
// Any other error names the line and the cause. An input with no sequence at all is an error.
func (r *Reader) Read() (Record, error) {
	if r.err != nil {
		return Record{}, r.err
	}
	var record Record
	if record, r.err = r.read(); r.err != nil {
		return Record{}, r.err
	}
	return record, nil
}

// Line is the number of the line on which the last sequence read began.
func (r *Reader) Line() int { return r.line }

func (r *Reader) read() (Record, error) {
	if !r.atHead {
		if err := r.skipToHead(); err != nil {
			return Record{}, err
		}
	}
	r.atHead, r.line = false, r.text.Line()
	line := trimSpace(r.text.Bytes())
	if format := flatFormatOf(line); format != nil {
		if !r.text.FinishLine() {
			return Record{}, r.text.Err()
		}
		return r.readFlat(format)
	}
	if line[0] != '>' {
		return Record{}, r.text.Errorf("%s", diagnoseHead(line))
	}
	return r.readFASTA()
}

// skipToHead passes over blank lines and comments.
func (r *Reader) skipToHead() error {
	for r.text.ScanPiece() {
		if line := trimSpace(r.text.Bytes()); len(line) > 0 && line[0] != ';' {
			return nil
		}
		r.text.FinishLine()
	}
	if err := r.text.Err(); err != nil {
		return err
	}
	if r.line == 0 {
		return &input.Error{Name: r.text.Name(), Line: max(1, r.text.Line()), Err: errors.New("the file is empty: it holds no sequence")}
	}
	return io.EOF
}

func (r *Reader) readFASTA() (Record, error) {
	if !r.text.FinishLine() {
		return Record{}, r.text.Err()
	}
	record := parseHeader(string(trimSpace(trimSpace(r.text.Bytes())[1:])))
	if err := r.checkHeader(record); err != nil {
		return Record{}, err
	}
	for lineStart := true; !r.atHead && r.text.ScanPiece(); lineStart = !r.text.MidLine() {
		piece := r.text.Bytes()
		if lineStart && len(piece) > 0 && baseOf[piece[0]] < 'A' {
			if line := trimSpace(piece); len(line) > 0 && line[0] == '>' {
				r.atHead = true
				continue
			} else if len(line) > 0 && line[0] == ';' {
				r.text.FinishLine()
				continue
			}
		}
		if err := r.bases.add(piece); err != nil {
			return Record{}, r.text.Errorf("sequence %s: %w", input.Excerpt(record.ID), err)
		}
	}
	record.Bases = r.bases.take()
	return record, r.text.Err()
}

func (r *Reader) checkHeader(record Record) error {
	var cause error
	switch id := record.ID; {
	case strings.Contains(id, "\x00") || strings.Contains(record.Description, "\x00"):
		cause = errors.New("a zero byte stands in the header; the file is damaged")
	case id == "":
		cause = errors.New("the sequence has no id; give it a name")
	case len(id) > maxIDLength:
		cause = fmt.Errorf("the id %s is longer than the limit of %d bytes; is the line end after it missing?", input.Excerpt(id), maxIDLength)
	default:
		return nil
	}
	return &input.Error{Name: r.text.Name(), Line: r.line, Err: cause}
}

func parseHeader(header string) Record {
	end := strings.IndexAny(header, spaces)
	if end < 0 {
		return Record{ID: header}
	}
	description := strings.TrimLeft(header[end:], spaces)
	lower := strings.ToLower(description)
	return Record{
		ID:          header[:end],
		Description: description,
		Circular:    strings.Contains(lower, "topology=circular") || strings.Contains(lower, "circular=true"),
	}
}

// spaces are ASCII only, since a header's encoding is unknown.
const spaces = " \t\v\f"

func trimSpace(line []byte) []byte { return bytes.Trim(line, spaces) }

// diagnoseHead says what a file is that does not start as a sequence file does.
func diagnoseHead(line []byte) string {
	starts := func(prefix string) bool { return bytes.HasPrefix(line, []byte(prefix)) }
	switch {
	case starts("@HD\t"), starts("@SQ\t"):
		return "this is a SAM file of aligned reads; give an assembled genome as FASTA"
	case starts("@"):
		return "this is FASTQ, which holds reads; give an assembled genome as FASTA"
	case starts("##gff"), starts("#gtf"), starts("#!gen"), bytes.Count(line, []byte("\t")) == 8:
		return "this is a GFF or GTF file, which holds genes; give the genome's sequence as FASTA"
	case starts("H\tVN:"), starts("S\t"):
		return "this is a GFA assembly graph; give its contigs as FASTA"
	case starts("CLUSTAL"), starts("# STOCKHOLM"), starts("#NEXUS"), starts("##maf"):
		return "this is an alignment; give one genome as FASTA"
	case starts(`">`):
		return "the header is in quotes, as a spreadsheet saves it; remove them"
	case starts("version https://git-lfs"):
		return "this is a Git LFS pointer, not the file itself; run 'git lfs pull'"
	case bytes.IndexByte(line, 0) >= 0:
		return "this is binary data, not FASTA, GenBank or EMBL"
	case len(bytes.Trim(line, "ACGTUNacgtun")) == 0:
		return "the sequence has no header; put a line such as '>name' above it"
	}
	return fmt.Sprintf("expected a FASTA header ('>name') or a GenBank or EMBL entry, but found %s; remove any text above it", input.Excerpt(line))
}
