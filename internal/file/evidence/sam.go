package evidence

import (
	"bytes"
	"strings"

	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/file/bam"
	"github.com/annotate/annotate/internal/file/input"
)

const samColumns = 11

// samFormat reads SAM, with or without a header.
type samFormat struct {
	reads  reads
	record bam.Record
}

func isSAMHeader(first []byte) bool {
	switch string(first) {
	case "@HD", "@SQ", "@RG", "@PG", "@CO":
		return true
	}
	return false
}

func (f *samFormat) add(r *row) error {
	if isSAMHeader(r.fields[0]) {
		return f.addHeader(r)
	}
	if !r.has(samColumns, "SAM") {
		return r.err
	}
	record := &f.record
	record.Flags = sam.Flags(r.whole(r.fields[1], "flag"))
	record.Start, record.Quality = r.whole(r.fields[3], "position")-1, r.whole(r.fields[4], "mapping quality")
	var ok bool
	if record.Cigar, ok = appendCigar(record.Cigar[:0], r.fields[5]); !ok {
		r.fail("the CIGAR %s is malformed", input.Excerpt(r.fields[5]))
	}
	if r.err != nil || !f.reads.admit(record) || string(r.fields[2]) == "*" {
		return r.err
	}
	a := alignment{Record: record, sequence: string(r.fields[2])}
	for _, tag := range r.fields[samColumns:] {
		if places, ok := bytes.CutPrefix(tag, []byte("NH:i:")); ok {
			a.places = r.whole(places, "NH tag")
		} else if len(tag) == len("XS:A:+") && string(tag[2:5]) == ":A:" {
			a.setLetter([2]byte(tag), tag[5])
		}
	}
	f.reads.add(&a)
	return r.err
}

func (f *samFormat) addHeader(r *row) error {
	if string(r.fields[0]) != "@SQ" {
		return nil
	}
	var name, length []byte
	for _, field := range r.fields {
		if value, ok := bytes.CutPrefix(field, []byte("SN:")); ok {
			name = value
		} else if value, ok := bytes.CutPrefix(field, []byte("LN:")); ok {
			length = value
		}
	}
	f.reads.lengths[firstWord(string(name))] = r.whole(length, "length (LN)")
	return r.err
}

func (f *samFormat) finish() error { return f.reads.finish() }

// appendCigar stands in for sam.ParseCigar, which allocates, and panics on a length without an operation.
func appendCigar(cigar sam.Cigar, text []byte) (_ sam.Cigar, ok bool) {
	const operations, maxLength = "MIDNSHP=XB", 1<<28 - 1
	if string(text) == "*" {
		return cigar, true
	}
	length, digits := 0, 0
	for _, c := range text {
		if c >= '0' && c <= '9' {
			if length, digits = 10*length+int(c-'0'), digits+1; length > maxLength {
				return cigar, false
			}
			continue
		}
		operation := strings.IndexByte(operations, c)
		if operation < 0 || digits == 0 {
			return cigar, false
		}
		cigar, length, digits = append(cigar, sam.NewCigarOp(sam.CigarOpType(operation), length)), 0, 0
	}
	return cigar, digits == 0
}
