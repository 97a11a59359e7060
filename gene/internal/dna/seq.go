// Package dna holds sequences in the form that the gene grammars read, and the genetic codes.
package dna

import (
	"encoding/binary"
	"slices"

	"github.com/biogo/biogo/alphabet"
)

// Seq is a DNA sequence, a byte to a base. The low two bits are the base (A, C, G or T), the next two
// the flags, and the high four the set of bases that an IUPAC letter stands for.
type Seq []byte

// The four bases. A base's complement is 3 minus it.
const (
	A = iota
	C
	G
	T
)

// Flags of a base.
const (
	Ambiguous = 1 << 2 // not one of A, C, G and T; the low two bits then mean nothing
	Masked    = 1 << 3 // in a repeat
)

// N is an unknown base.
const N = 0xf0 | Ambiguous

// MinGap is the shortest run of N that counts as a gap in the assembly. No coding sequence crosses one.
const MinGap = 50

var encoding, complement, letterOfSet = codeTables()

// codeTables spreads biogo's IUPAC alphabets into tables. A letter's index
// in them is its set of bases, and index 0 is the gap of an alignment.
func codeTables() (encoding, complement [256]byte, letterOfSet [16]byte) {
	for i := range encoding {
		encoding[i] = N
	}
	const lowerCase = 'a' - 'A'
	dna, rna := alphabet.DNAredundant, alphabet.RNAredundant
	for set := 1; set < dna.Len(); set++ {
		letter := dna.Letter(set)
		partner, _ := dna.Complement(letter)
		code, mirror := codeOfSet(byte(set)), codeOfSet(byte(dna.IndexOf(partner)))
		for _, lower := range []alphabet.Letter{letter, rna.Letter(set)} {
			encoding[lower-lowerCase], encoding[lower] = code, code|Masked
		}
		complement[code], complement[code|Masked] = mirror, mirror|Masked
		letterOfSet[set] = byte(letter - lowerCase)
	}
	encoding['n'] = N // an unknown base is no repeat
	letterOfSet[0] = 'N'
	return encoding, complement, letterOfSet
}

func codeOfSet(set byte) byte {
	for base := range byte(4) {
		if set == 1<<base {
			return set<<4 | base
		}
	}
	return set<<4 | Ambiguous
}

// Encode converts IUPAC letters. Lower case is Masked, and anything else is N.
func Encode(letters []byte) Seq {
	return AppendEncoded(nil, letters)
}

// AppendEncoded is Encode, onto the end of a sequence.
func AppendEncoded(s Seq, letters []byte) Seq {
	s = append(s, letters...)
	added := s[len(s)-len(letters):]
	for i, letter := range added {
		added[i] = encoding[letter]
	}
	return s
}

// Letters returns the sequence as upper-case IUPAC letters.
func (s Seq) Letters() []byte {
	letters := make([]byte, len(s))
	for i, code := range s {
		letters[i] = letterOfSet[code>>4]
	}
	return letters
}

// AppendReverseComplement appends the other strand of s to dst.
func (s Seq) AppendReverseComplement(dst Seq) Seq {
	dst = slices.Grow(dst, len(s))[:len(dst)+len(s)]
	added := dst[len(dst)-len(s):]
	for ; len(s) >= 8; s, added = s[:len(s)-8], added[8:] {
		eight := binary.BigEndian.Uint64(s[len(s)-8:])
		if eight&(Ambiguous*eachByte) != 0 {
			for i, code := range s[len(s)-8:] {
				added[7-i] = complement[code]
			}
			continue
		}
		sets := eight&(0x30*eachByte)<<2 | eight>>2&(0x30*eachByte) // the four bits of each set, to be turned round
		sets = sets&(0x50*eachByte)<<1 | sets>>1&(0x50*eachByte)
		binary.LittleEndian.PutUint64(added, sets|eight&(0x0f*eachByte)^3*eachByte)
	}
	for i, code := range s {
		added[len(s)-1-i] = complement[code]
	}
	return dst
}

// AppendWindow appends s[from:to] to dst, with N wherever that lies outside s.
func (s Seq) AppendWindow(dst Seq, from, to int) Seq {
	for ; from < min(0, to); from++ {
		dst = append(dst, N)
	}
	if end := min(to, len(s)); from < end {
		dst, from = append(dst, s[from:end]...), end
	}
	for ; from < to; from++ {
		dst = append(dst, N)
	}
	return dst
}

// Unmask clears the Masked flags.
func (s Seq) Unmask() {
	for i := range s {
		s[i] &^= Masked
	}
}

// GC returns the share of G and C among the unambiguous bases, or one half if there are none.
func GC(sequences []Seq) float64 {
	strong, known := 0, 0
	for _, s := range sequences {
		ownStrong, ownKnown := s.CountGC()
		strong, known = strong+ownStrong, known+ownKnown
	}
	return float64(strong+1) / float64(known+2)
}

// eachByte spreads a byte over the eight of a word.
const eachByte = 0x0101010101010101

// CountGC counts the bases that are G or C, and those that are not ambiguous.
func (s Seq) CountGC() (strong, known int) {
	for ; len(s) >= 8; s = s[8:] {
		eight := binary.LittleEndian.Uint64(s)
		plain := ^eight / Ambiguous & eachByte
		strong, known = strong+int((eight^eight>>1)&plain*eachByte>>56), known+int(plain*eachByte>>56)
	}
	for _, code := range s {
		if code&Ambiguous == 0 {
			strong, known = strong+int((code^code>>1)&1), known+1
		}
	}
	return strong, known
}
