package prok

import (
	"bytes"
	"context"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/internal/parallel"
)

// A triplet is a codon's index, or one of these where it holds an ambiguous base. Tables over
// triplets have tripletKinds entries, so that a masked index needs no bounds check.
const (
	unknownTriplet = 64
	unknownStop    = 65 // all its readings are stops, as TRA's are
	tripletKinds   = 128
)

// strand holds the triplet that starts at each base, from 5' to 3'. Both strands of a contig are
// read by the same code, which is what makes the grammar symmetric.
type strand []byte

// contig is a stretch of a sequence between gaps.
type contig struct {
	sequence, offset int
	bases            dna.Seq
	strands          [2]strand // forward and reverse
}

// splitAtGaps cuts sequences into contigs, and drops those too short for a gene.
func splitAtGaps(sequences []dna.Seq) []contig {
	gap := bytes.Repeat([]byte{dna.N}, dna.MinGap)
	contigs := make([]contig, 0, len(sequences))
	for sequence, s := range sequences {
		for from := 0; from < len(s); {
			length := bytes.Index(s[from:], gap)
			if length < 0 {
				length = len(s) - from
			}
			if length >= minPartialGene {
				contigs = append(contigs, contig{sequence: sequence, offset: from, bases: s[from : from+length]})
			}
			for from += length; from < len(s) && s[from] == dna.N; {
				from++
			}
		}
	}
	return contigs
}

// spellAll fills in the contigs' strands.
func spellAll(ctx context.Context, contigs []contig, code *dna.Code, threads int) error {
	return parallel.Each(ctx, threads, 2*len(contigs), func(job int) {
		c := &contigs[job/2]
		c.strands[job%2] = spell(c.bases, job%2 == 1, code)
	})
}

func spell(bases dna.Seq, reverse bool, code *dna.Code) strand {
	s := make(strand, len(bases))
	if reverse {
		bases.AppendReverseComplement(dna.Seq(s[:0]))
	} else {
		copy(s, bases)
	}
	first, second := s[0], s[1]
	for i, third := range s[2:] {
		s[i] = byte(dna.Codon(first, second, third))
		if (first|second|third)&dna.Ambiguous != 0 {
			s[i] = unknownTriplet
			if code.Translate(first, second, third) == dna.Stop {
				s[i] = unknownStop
			}
		}
		first, second = second, third
	}
	s[len(s)-2], s[len(s)-1] = unknownTriplet, unknownTriplet
	return s
}

// window returns s[from:from+len(spare)], made in spare where it passes an end of the strand.
func (s strand) window(from int, spare []byte) []byte {
	if from >= 0 && from+len(spare) <= len(s) {
		return s[from : from+len(spare)]
	}
	for i := range spare {
		spare[i] = unknownTriplet
	}
	copy(spare[max(0, -from):], s[max(0, from):])
	return spare
}

// appendPairs appends the pair index of each codon from position last back to first, with the codon before it.
func (s strand) appendPairs(pairs []uint16, first, last int) []uint16 {
	codon := uint16(s[last])
	for at := last - 3; at >= first-3; at -= 3 {
		before := uint16(s[at])
		pairs = append(pairs, min(before<<6|codon|codon&unknownTriplet<<6, unknownPair))
		codon = before
	}
	return pairs
}

func basesOf(contigs []contig) []dna.Seq {
	sequences := make([]dna.Seq, len(contigs))
	for i := range contigs {
		sequences[i] = contigs[i].bases
	}
	return sequences
}

func totalBases(sequences []dna.Seq) int {
	total := 0
	for _, s := range sequences {
		total += len(s)
	}
	return total
}
