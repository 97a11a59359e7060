// Package prodigalfile holds what the files of Prodigal 2.6.3 say, and writes them.
// Names and headers are written as they stand, since Prodigal's callers look them up so.
package prodigalfile

// Request says which genes are wanted.
type Request struct {
	// ClosedEnds allows only genes that have both their start and their stop codon.
	ClosedEnds bool
	// AllStarts asks for every candidate, beside the genes.
	AllStarts bool
}

// Sequence is one record of the input, and what was found in it.
type Sequence struct {
	Number          int // in the input, from 1
	ID, Description string
	Length          int
	GC              float64 // a share
	Model           Model
	Genes           []Gene      // from left to right
	Candidates      []Candidate // by their stops, then their starts
}

// Model describes the model that read a sequence.
type Model struct {
	Meta  bool
	Group int // in a mixture, from 0
	Code  int
	// UsesSD says that a ribosome-binding site is the commonest thing before a start.
	UsesSD bool
}

// Candidate is a start with its stop.
type Candidate struct {
	// From and To bound its whole codons on the forward strand, counted from 0, To excluded.
	From, To                  int
	Reverse                   bool
	PartialLeft, PartialRight bool
	// StartCodon is empty if the gene runs off its 5' end.
	StartCodon string
	GC         float64 // a share
	// RBS is the core of its ribosome-binding site, if it has one, Spacer bases before the start codon.
	RBS    string
	Spacer int
	// The parts of its score, in nats: its codons and length, its signal, the DNA round its start, and its start codon.
	CodingScore, SignalScore, UpstreamScore, CodonScore float64
}

func (c *Candidate) startScore() float64 { return c.SignalScore + c.UpstreamScore + c.CodonScore }
func (c *Candidate) score() float64      { return c.CodingScore + c.startScore() }

// Stop is the bound at the 3' end.
func (c *Candidate) Stop() int {
	if c.Reverse {
		return c.From
	}
	return c.To
}

// Gene is a candidate that was chosen.
type Gene struct {
	Candidate
	Confidence float64 // from 0 to 1
	// CDS and Protein end in the stop codon, or "*", if the gene has one.
	CDS, Protein []byte
}

// TrainingFileBytes is the size of every training file that Prodigal 2.6.3 writes: an image of its memory.
const TrainingFileBytes = 558_392
