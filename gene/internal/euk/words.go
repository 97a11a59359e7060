package euk

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
)

// A word describes one position of a strand: the six bases that end there, then the position modulo 3
// (or 3 if one of the six is ambiguous), then its zone (or 3 if it is masked). It indexes the table of tracks.
const (
	wordMask     = contentWords - 1
	phaseShift   = 2 * (contentOrder + 1)
	unclearWord  = 3 << phaseShift
	zoneShift    = phaseShift + 2
	zoneWords    = 1 << zoneShift
	maskedWord   = maxZones << zoneShift
	wordsInTable = 4 << zoneShift
)

// appendWords appends a word for each base. The first base lies at the given position modulo 3.
func appendWords(words []uint16, bases dna.Seq, phase int) []uint16 {
	first := len(words)
	words = slices.Grow(words, len(bases))[:first+len(bases)]
	added := words[first:]
	recent, unclear, turn := uint32(0), uint32(0), uint32(phase)<<phaseShift
	for i, base := range bases {
		recent = recent<<2 | uint32(base&3)
		unclear = unclear<<1 | uint32(base&dna.Ambiguous)
		word := recent&wordMask | turn | uint32(base&dna.Masked)*(maskedWord/dna.Masked)
		if unclear&((1<<(contentOrder+1)-1)*dna.Ambiguous) != 0 {
			word |= unclearWord
		}
		added[i] = uint16(word)
		if turn += 1 << phaseShift; turn == unclearWord {
			turn = 0
		}
	}
	return words
}
