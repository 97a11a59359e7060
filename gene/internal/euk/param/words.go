package param

import (
	"encoding/binary"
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
	recent, clearFrom := uint64(0), 0
	for i := 0; i < len(bases); i++ {
		if i >= clearFrom {
			var done int
			if done, recent = clearWords(added[i:], bases[i:], (phase+i)%3, recent); i+done == len(bases) {
				break
			}
			i += done
		}
		base := bases[i]
		if recent = recent<<2 | uint64(base&3); base&dna.Ambiguous != 0 {
			clearFrom = i + ContentOrder + 1
		}
		added[i] = uint16(recent&WordMask) | uint16((phase+i)%3)<<PhaseShift | uint16(base&dna.Masked)*(MaskedWord/dna.Masked)
		if i < clearFrom {
			added[i] |= UnclearWord
		}
	}
	return words
}

// clearWords makes words four at a time, up to an ambiguous base. Recent holds the bases before, two bits to each.
func clearWords(words []uint16, bases dna.Seq, phase int, recent uint64) (done int, latest uint64) {
	const (
		eachByte, eachWord = 0x01010101, 0x0001000100010001
		packer             = 1<<30 | 1<<20 | 1<<10 | 1 // gathers four bytes' low two bits in the top byte
	)
	turns := [3]uint64{0x0000000200010000 << PhaseShift, 0x0001000000020001 << PhaseShift, 0x0002000100000002 << PhaseShift}
	turn, next, last := turns[phase], turns[(phase+1)%3], turns[(phase+2)%3]
	for ; done+4 <= len(bases); done += 4 {
		four := binary.LittleEndian.Uint32(bases[done : done+4 : done+4])
		if four&(dna.Ambiguous*eachByte) != 0 {
			break
		}
		recent = recent<<8 | uint64(four&(3*eachByte)*packer>>24)
		pairs := recent>>4&0x3fff | recent&0x3fff<<32 // seven bases each, which hold two words
		made := (pairs>>2|pairs<<16)&(WordMask*eachWord) | turn
		if masked := uint64(four & (dna.Masked * eachByte)); masked != 0 {
			masked = (masked | masked<<16) & 0x0000ffff0000ffff
			made |= (masked | masked<<8) & (dna.Masked * eachWord) * (MaskedWord / dna.Masked)
		}
		to := words[done : done+4 : done+4]
		to[0], to[1], to[2], to[3] = uint16(made), uint16(made>>16), uint16(made>>32), uint16(made>>48)
		turn, next, last = next, last, turn
	}
	return done, recent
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
