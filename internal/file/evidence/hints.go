// Package evidence reads what RNA-seq and protein alignments say about genes.
package evidence

// Strand is the strand that a hint lies on.
type Strand int8

// An Unknown strand is settled later, by the splice sites.
const (
	Unknown Strand = iota
	Forward
	Reverse
)

// Intron is a junction: bases Start to End, counted from 0, End excluded.
type Intron struct {
	Start, End int
	Strand     Strand
	Reads      int // RNA-seq reads or transcripts that span it
	Proteins   int // protein alignments that span it
}

// Coding is a piece of a protein's alignment, in one reading frame: bases Start to End, as for an Intron.
type Coding struct {
	Start, End int
	Strand     Strand
	// Phase is the number of bases before the first whole codon, at the piece's 5' end.
	Phase int
	// First says that the protein's first residue lies at the piece's 5' end, and Last that its last lies at
	// the 3' end. The stop codon is not part of the piece.
	First, Last bool
	Proteins    int // alignments that hold this very piece
}

// Hints is the evidence on one sequence. Each list is sorted by Start, End and Strand, and holds no entry twice.
type Hints struct {
	Introns []Intron
	Coding  []Coding
}
