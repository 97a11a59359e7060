package dna

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Stop is the amino acid of a stop codon, and Unknown that of a codon whose readings disagree.
const (
	Stop    = '*'
	Unknown = 'X'
)

// standardCode lists the amino acids of the codons AAA, AAC, AAG, AAT, ACA and so on.
const standardCode = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF"

// ncbiCodes gives, for each of NCBI's tables, how it departs from the standard code, and its start
// codons beside ATG. Tables 27, 28 and 31 are absent: their stop codons may also be sense.
var ncbiCodes = map[int]struct{ changes, starts string }{
	1:  {"", "TTG CTG"},
	2:  {"TGA=W ATA=M AGA=* AGG=*", "ATT ATC ATA GTG"},
	3:  {"TGA=W ATA=M CTT=T CTC=T CTA=T CTG=T", "ATA GTG"},
	4:  {"TGA=W", "TTA TTG CTG ATT ATC ATA GTG"},
	5:  {"TGA=W ATA=M AGA=S AGG=S", "TTG ATT ATC ATA GTG"},
	6:  {"TAA=Q TAG=Q", ""},
	9:  {"TGA=W AAA=N AGA=S AGG=S", "GTG"},
	10: {"TGA=C", ""},
	11: {"", "TTG CTG ATT ATC ATA GTG"},
	12: {"CTG=S", "CTG"},
	13: {"TGA=W ATA=M AGA=G AGG=G", "TTG ATA GTG"},
	14: {"TAA=Y TGA=W AAA=N AGA=S AGG=S", ""},
	15: {"TAG=Q", "TTG GTG"}, // NCBI lists only ATG, but the phages that use it are read by their hosts' ribosomes
	16: {"TAG=L", ""},
	21: {"TGA=W ATA=M AAA=N AGA=S AGG=S", "GTG"},
	22: {"TCA=* TAG=L", ""},
	23: {"TTA=*", "ATT GTG"},
	24: {"TGA=W AGA=S AGG=K", "TTG CTG GTG"},
	25: {"TGA=G", "TTG GTG"},
	26: {"CTG=A", "CTG"},
	29: {"TAA=Y TAG=Y", ""},
	30: {"TAA=E TAG=E", ""},
	32: {"TAG=W", "TTG CTG ATT ATC ATA GTG"},
	33: {"TAA=Y TGA=W AGA=S AGG=K", "TTG CTG GTG"},
}

// Code is a genetic code. A codon's index is 16·first + 4·second + third base.
type Code struct {
	Number    int
	AminoAcid [64]byte
	Start     [64]bool
}

// NewCode returns the code with an NCBI table number.
func NewCode(number int) (*Code, error) {
	table, ok := ncbiCodes[number]
	if !ok {
		known := strings.Trim(fmt.Sprint(slices.Sorted(maps.Keys(ncbiCodes))), "[]")
		return nil, fmt.Errorf("genetic code %d is not one of NCBI's tables with unambiguous stops: %s", number, known)
	}
	code := &Code{Number: number, AminoAcid: [64]byte([]byte(standardCode))}
	for change := range strings.FieldsSeq(table.changes) {
		code.AminoAcid[CodonOf(change)] = change[len("TGA=")]
	}
	for start := range strings.FieldsSeq("ATG " + table.starts) {
		code.Start[CodonOf(start)] = true
	}
	return code, nil
}

// CodonOf returns the index of a codon that is spelt in A, C, G and T.
func CodonOf(letters string) int {
	return Codon(encoding[letters[0]], encoding[letters[1]], encoding[letters[2]])
}

// Codon returns the index of the codon of three unambiguous bases.
func Codon(first, second, third byte) int {
	return int(first&3<<4 | second&3<<2 | third&3)
}

// Translate returns the amino acid that all readings of three bases agree on, or else Unknown.
func (c *Code) Translate(first, second, third byte) byte {
	if (first|second|third)&Ambiguous == 0 {
		return c.AminoAcid[Codon(first, second, third)]
	}
	if second == N {
		return Unknown // the common case, in gaps
	}
	agreed := byte(0)
	for codon, acid := range c.AminoAcid {
		if first>>(4+codon>>4)&(second>>(4+codon>>2&3))&(third>>(4+codon&3))&1 == 0 {
			continue
		}
		if agreed != 0 && agreed != acid {
			return Unknown
		}
		agreed = acid
	}
	return agreed
}
