// Package fasta reads and writes DNA sequences. It knows nothing of models.
package fasta

// Record is one sequence.
type Record struct {
	ID          string // the first word of the header
	Description string // the rest of the header
	Bases       []byte // IUPAC letters, with T for U; lower case marks repeats
	Circular    bool
	// SoftMasked says that lower case marks repeats even if nearly all bases have it. Otherwise that is taken for a style.
	SoftMasked bool
}
