// Package gff holds gene records, and reads and writes them as GFF3 and GTF.
// It knows nothing of models.
package gff

// Gene is one protein-coding transcript.
type Gene struct {
	SeqID string
	// ID names the gene. Transcripts of one gene share it and follow each other, the main one first.
	ID      string
	Reverse bool
	// Exons are the coding pieces from left to right, stop codon included.
	Exons []Exon
	// Phase is the number of bases before the first whole codon, at the gene's 5' end.
	Phase int
	// PartialLeft and PartialRight say that the gene runs on past its first or last base.
	PartialLeft, PartialRight bool
	// Confidence is the posterior probability of the whole gene, from 0 to 1.
	Confidence float64
	// Code is the NCBI genetic code that translates the gene, or 0 if that is unknown.
	Code int
	// HasEvidence says that the gene was predicted with evidence, which supports SupportedIntrons of its introns.
	HasEvidence      bool
	SupportedIntrons int

	// isoform is the transcript's rank from 1, once a Writer has seen that its gene has several.
	isoform int
}

// Exon is a coding piece: bases Start to End, counted from 0, End excluded.
// Over the origin of a circular sequence, End exceeds the sequence's length.
type Exon struct {
	Start, End int
	Confidence float64
}

// Start is the gene's first base, counted from 0. A gene has at least one exon.
func (g *Gene) Start() int { return g.Exons[0].Start }

// End is the base after the gene's last.
func (g *Gene) End() int { return g.Exons[len(g.Exons)-1].End }

// Length is the number of coding bases.
func (g *Gene) Length() int {
	length := 0
	for _, exon := range g.Exons {
		length += exon.End - exon.Start
	}
	return length
}
