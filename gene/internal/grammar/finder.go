package grammar

import (
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/model"
	"github.com/annotate/annotate/train"
)

// Training is what a gene model is trained from.
type Training struct {
	// Pieces are a bounded sample of the genome, or all of a small one. Long pieces come first and the
	// order is otherwise arbitrary but fixed, so the first few are a fair sample too. They are read-only.
	Pieces []dna.Seq
	// Known holds each piece's known genes, complete and checked, in order. It is nil for self-training.
	Known [][]Gene
	// Code is the genetic code, or 0 to let the model choose.
	Code     int
	Options  decode.Options
	Progress func(train.Round)
}

// Outcome is how training went.
type Outcome struct {
	History train.History `json:"history"`
	// Warnings are whole sentences for the user, each with its likely cause and remedy.
	Warnings []string `json:"warnings,omitempty"`
}

// Finder is a trained gene model. It is saved as JSON.
type Finder interface {
	// Predict finds and rates the genes of linear sequences, and sets their Code. What it finds in
	// one sequence does not depend on the others.
	Predict(ctx context.Context, sequences []dna.Seq, options decode.Options) (Parse, error)
	// GeneticCode is the NCBI table number; for a mixture of organisms, the commonest.
	GeneticCode() int
	// Check refuses values that are no model, naming the field, from field down.
	Check(field string) error
	// Describe returns the signals and lengths that were learned, for people to look at.
	Describe() ([]Motif, []Lengths)
}

// Motif is a learned signal: the probabilities of A, C, G and T in each column.
type Motif struct {
	Name    string
	First   int // the position of Columns[0], where the site itself starts at 0
	Columns [][4]float64
}

// Lengths is a learned length law, in bases.
type Lengths struct {
	Name string
	Law  model.Duration
}

// FirstPieces returns the fewest leading pieces that hold the given number of bases, or all of them.
func FirstPieces(pieces []dna.Seq, bases int) []dna.Seq {
	for i, piece := range pieces {
		if bases -= len(piece); bases <= 0 {
			return pieces[:i+1]
		}
	}
	return pieces
}

// AppendCoding appends a gene's coding sequence to dst, from its 5' end.
func AppendCoding(dst, sequence dna.Seq, gene *gff.Gene) dna.Seq {
	for i, exon := range gene.Exons {
		if gene.Reverse {
			exon = gene.Exons[len(gene.Exons)-1-i]
			dst = sequence[exon.Start:exon.End].AppendReverseComplement(dst)
		} else {
			dst = append(dst, sequence[exon.Start:exon.End]...)
		}
	}
	return dst
}

// MinIntron is the shortest intron, in bases. Shorter ones are nearly always frameshifts in disguise.
const MinIntron = 20

// Bases returns the summed length of some sequences.
func Bases(sequences []dna.Seq) int {
	total := 0
	for _, sequence := range sequences {
		total += len(sequence)
	}
	return total
}
