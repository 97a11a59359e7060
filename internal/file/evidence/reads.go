package evidence

import (
	"fmt"
	"io"
	"slices"

	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/file/bam"
)

// ambiguousQuality is the mapping quality of a read that is as likely misplaced as not.
// STAR gives it to a read with two places; hisat2 and minimap2 give less.
const ambiguousQuality = 3

// reads counts the junctions of aligned reads, for BAM and SAM alike.
type reads struct {
	*tally
	all, spliced int
}

// alignment is a spliced read, with what its tags say.
type alignment struct {
	*bam.Record
	sequence string
	places   int // NH
	// The transcript's strand: on the genome by XS or TS, and on the read as it was sequenced by minimap2's ts.
	onGenome, onRead Strand
}

// admit counts a record, and reports whether it is spliced.
func (r *reads) admit(record *bam.Record) bool {
	r.all++
	return record.Flags&sam.Unmapped == 0 && record.Start >= 0 &&
		slices.ContainsFunc(record.Cigar, func(op sam.CigarOp) bool { return op.Type() == sam.CigarSkipped })
}

func (a *alignment) setLetter(tag [2]byte, letter byte) {
	switch string(tag[:]) {
	case "XS", "TS":
		a.onGenome = strandOf(letter)
	case "ts":
		a.onRead = strandOf(letter)
	}
}

func (a *alignment) strand() Strand {
	switch {
	case a.onGenome != Unknown || a.onRead == Unknown:
		return a.onGenome
	case (a.onRead == Reverse) == (a.Flags&sam.Reverse != 0):
		return Forward
	}
	return Reverse
}

func (r *reads) add(a *alignment) {
	r.spliced++
	if a.Flags&(sam.Secondary|sam.Duplicate|sam.QCFail) != 0 || a.places > 1 || a.Quality <= ambiguousQuality {
		return
	}
	// A skip is an intron only if bases are aligned on both its sides.
	at, anchored, skip := a.Start, false, span{strand: a.strand()}
	for _, op := range a.Cigar {
		switch op.Type() {
		case sam.CigarSkipped:
			if skip.start == skip.end {
				skip.start = at
			}
			skip.end = at + op.Len()
		case sam.CigarMatch, sam.CigarEqual, sam.CigarMismatch:
			if anchored {
				r.addIntron(a.sequence, skip, support{reads: 1})
			}
			anchored, skip.start = true, skip.end
		}
		at += op.Len() * max(0, op.Type().Consumes().Reference)
	}
}

func (r *reads) finish() error {
	switch {
	case r.all == 0:
		r.emptiness = "it has a header, but no alignments, so no spliced reads"
	case r.spliced == 0:
		r.emptiness = fmt.Sprintf("it has no spliced reads among its %d alignments; evidence is RNA-seq from a splice-aware aligner, such as hisat2, STAR or minimap2 -x splice", r.all)
	default:
		r.emptiness = fmt.Sprintf("its %d spliced reads are all secondary, duplicate, failed or ambiguous (NH above 1, or mapping quality under %d)", r.spliced, ambiguousQuality+1)
	}
	return nil
}

func (t *tally) readBAM(data io.Reader, threads int) error {
	file, err := bam.NewReader(data, threads)
	if err != nil {
		return err
	}
	for _, reference := range file.References {
		t.lengths[firstWord(reference.Name)] = reference.Length
	}
	r := reads{tally: t}
	for file.Scan() {
		record := file.Record()
		if !r.admit(record) || record.Reference < 0 {
			continue
		}
		a := alignment{Record: record, sequence: file.References[record.Reference].Name}
		for tag, err := range record.Tags {
			if err != nil {
				return file.Damaged(err)
			}
			if letter, ok := tag.Letter(); ok {
				a.setLetter(tag.Name(), letter)
			} else if tag.Name() == [2]byte{'N', 'H'} {
				a.places, _ = tag.Integer()
			}
		}
		r.add(&a)
	}
	if file.Err() != nil {
		return file.Err()
	}
	return r.finish()
}
