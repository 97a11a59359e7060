package param

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
)

// A word describes one position of a strand: the six bases that end there, then the position modulo 3
// (or 3 if one of the six is ambiguous), then its zone (or 3 if it is masked). It indexes the table of tracks.
const (
	WordMask     = ContentWords - 1
	PhaseShift   = 2 * (ContentOrder + 1)
	UnclearWord  = 3 << PhaseShift
	ZoneShift    = PhaseShift + 2
	ZoneWords    = 1 << ZoneShift
	MaskedWord   = MaxZones << ZoneShift
	WordsInTable = 4 << ZoneShift
)

// AppendWords appends a word for each base. The first base lies at the given position modulo 3.
func AppendWords(words []uint16, bases dna.Seq, phase int) []uint16 {
	first := len(words)
	words = slices.Grow(words, len(bases))[:first+len(bases)]
	added := words[first:]
	recent, unclear, turn := uint32(0), uint32(0), uint32(phase)<<PhaseShift
	for i, base := range bases {
		recent = recent<<2 | uint32(base&3)
		unclear = unclear<<1 | uint32(base&dna.Ambiguous)
		word := recent&WordMask | turn | uint32(base&dna.Masked)*(MaskedWord/dna.Masked)
		if unclear&((1<<(ContentOrder+1)-1)*dna.Ambiguous) != 0 {
			word |= UnclearWord
		}
		added[i] = uint16(word)
		if turn += 1 << PhaseShift; turn == UnclearWord {
			turn = 0
		}
	}
	return words
}

// Margin is the context that a site needs on each side, in bases: more than any window or flank.
const Margin = 256

// Mod3 is the remainder from 0 to 2, also of a negative number.
func Mod3(n int) int { return (n%3 + 3) % 3 }

// ATG is the start codon, as a word.
const ATG = dna.A<<4 | dna.T<<2 | dna.G

// leaderReach is how far back an earlier ATG is looked for, in bases: the length of a long leader.
const leaderReach = 240

// FollowsStart reports whether the open frame holds an earlier ATG, which a ribosome would meet first.
func FollowsStart(code *dna.Code, words []uint16, at int) bool {
	for end := at - 1; end > at-leaderReach; end -= 3 {
		if codon := words[end] & 63; codon == ATG || code.AminoAcid[codon] == dna.Stop {
			return codon == ATG
		}
	}
	return false
}
