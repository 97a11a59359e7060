package prok

import (
	"bytes"
	"context"
	"encoding/binary"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
)

// A triplet is a codon's index, or one of these where it holds an ambiguous base. Tables over
// triplets have tripletKinds entries, so that a masked index needs no bounds check.
const (
	unknownTriplet = 64
	unknownStop    = 65 // all its readings are stops, as TRA's are
	tripletKinds   = 128
)

// unknownPair is the index of two triplets that hold an ambiguous base. Others are 64·first + second.
const unknownPair = 64 * 64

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
	const block = 1 << 18 // bases that a thread takes at a time
	type part struct{ contig, from int }
	parts, space := make([]part, 0, len(contigs)), make([]byte, 2*totalBases(contigs))
	for i := range contigs {
		c, length := &contigs[i], len(contigs[i].bases)
		c.strands, space = [2]strand{space[:length], space[length : 2*length]}, space[2*length:]
		for _, s := range c.strands {
			s[length-2], s[length-1] = unknownTriplet, unknownTriplet
		}
		for from := 0; from < length; from += block {
			parts = append(parts, part{i, from})
		}
	}
	return parallel.Each(ctx, threads, len(parts), func(job int) {
		c, from := &contigs[parts[job].contig], parts[job].from
		c.spell(from, min(from+block, len(c.bases)-2), code)
	})
}

// spell fills in both strands' triplets that begin in a range of the forward strand, eight at a time where it can.
func (c *contig) spell(from, to int, code *dna.Code) {
	const everyByte = 0x0101010101010101
	const baseBits, ambiguousBits = 3 * everyByte, dna.Ambiguous * everyByte
	bases, forward, reverse := c.bases, c.strands[0], c.strands[1]
	for at := from; at < to; at += 8 {
		if at+8 <= to {
			first, second, third := binary.LittleEndian.Uint64(bases[at:]), binary.LittleEndian.Uint64(bases[at+1:]), binary.LittleEndian.Uint64(bases[at+2:])
			if (first|second|third)&ambiguousBits == 0 {
				binary.LittleEndian.PutUint64(forward[at:], first&baseBits<<4|second&baseBits<<2|third&baseBits)
				binary.BigEndian.PutUint64(reverse[len(bases)-10-at:], ^third&baseBits<<4|^second&baseBits<<2|^first&baseBits)
				continue
			}
		}
		for i := at; i < min(at+8, to); i++ {
			var spare [3]byte
			forward[i] = tripletOf(bases[i:i+3], code)
			reverse[len(bases)-3-i] = tripletOf(bases[i:i+3].AppendReverseComplement(spare[:0]), code)
		}
	}
}

// under returns a spelt contig as another genetic code reads it. Only ambiguous stops can differ.
func (c contig) under(code *dna.Code) contig {
	if bytes.IndexByte(c.strands[0][:len(c.bases)-2], unknownTriplet) >= 0 || bytes.IndexByte(c.strands[0], unknownStop) >= 0 {
		c.strands = [2]strand{slices.Clone(c.strands[0]), slices.Clone(c.strands[1])}
		c.spell(0, len(c.bases)-2, code)
	}
	return c
}

func tripletOf(bases dna.Seq, code *dna.Code) byte {
	switch {
	case (bases[0]|bases[1]|bases[2])&dna.Ambiguous == 0:
		return byte(dna.Codon(bases[0], bases[1], bases[2]))
	case code.Translate(bases[0], bases[1], bases[2]) == dna.Stop:
		return unknownStop
	}
	return unknownTriplet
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

// pairs returns, in spare, the pairs of successive triplets from position first to position last, last pair first.
func (s strand) pairs(spare []uint16, first, last int) []uint16 {
	count := max(0, (last-first)/3)
	pairs := slices.Grow(spare[:0], count)[:count]
	if count == 0 {
		return pairs
	}
	rest, second := s[:last+1], s[last]
	for i := range pairs {
		rest = rest[:len(rest)-3]
		first := rest[len(rest)-1]
		pairs[i], second = pairOf(first, second), first
	}
	return pairs
}

// pairOf returns the index of two successive triplets.
func pairOf(first, second byte) uint16 {
	if first|second >= unknownTriplet {
		return unknownPair
	}
	return uint16(first)<<6 | uint16(second)
}

// sampled returns the middles of the first contigs, not yet spelt: about the given number of bases, from several places.
func sampled(contigs []contig, bases int) []contig {
	if totalBases(contigs) <= bases {
		return slices.Clone(contigs)
	}
	var sample []contig
	for _, window := range grammar.Spread(basesOf(contigs), bases) {
		sample = append(sample, contig{bases: window})
	}
	return sample
}

func basesOf(contigs []contig) []dna.Seq {
	sequences := make([]dna.Seq, len(contigs))
	for i := range contigs {
		sequences[i] = contigs[i].bases
	}
	return sequences
}

func totalBases(contigs []contig) int {
	total := 0
	for i := range contigs {
		total += len(contigs[i].bases)
	}
	return total
}
