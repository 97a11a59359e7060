// Package genereport sums up a run of the gene finder, for the closing summary and the HTML report.
package genereport

import (
	"slices"

	"github.com/annotate/annotate/gff"
)

const (
	// shownSequences is how many of the longest sequences get a plot of gene density.
	shownSequences = 12
	// A density plot has at most mostWindows, of at least leastWindow bases.
	mostWindows, leastWindow = 200, 2000
	// confidenceBins divide 0 to 1.
	confidenceBins = 20
	// lengthBin is the width of a bin of coding length, in bases.
	lengthBin = 90
)

// Tally gathers what is said of the genes, in memory that does not grow with the genome.
// The zero value is empty.
type Tally struct {
	Sequences, Bases int
	Genes, Partial   int
	Transcripts      int
	// Support is nil without evidence.
	Support *Support

	codingBases    int
	codingLengths  counts // in bins of lengthBin
	exonsPerGene   counts
	geneConfidence counts
	exonConfidence counts
	longest        []density // longest first
}

// counts is a histogram over small whole numbers.
type counts []int

func (c *counts) add(bin int) {
	if bin >= len(*c) {
		*c = append(*c, make(counts, bin+1-len(*c))...)
	}
	(*c)[bin]++
}

// density is the number of genes whose middle lies in each window of a sequence.
type density struct {
	sequence gff.Sequence
	window   int
	genes    counts
}

// Add counts a sequence and its genes. Consecutive transcripts with one ID are one gene, for which the first stands.
func (t *Tally) Add(sequence gff.Sequence, transcripts []gff.Gene) {
	genes := slices.CompactFunc(slices.Clone(transcripts), func(a, b gff.Gene) bool { return a.ID == b.ID && a.ID != "" })
	t.Transcripts, t.codingBases = t.Transcripts+len(transcripts), t.codingBases+codingBases(transcripts)
	t.Sequences, t.Bases, t.Genes = t.Sequences+1, t.Bases+sequence.Length, t.Genes+len(genes)
	confidenceBin := func(p float64) int { return max(0, min(int(p*confidenceBins), confidenceBins-1)) }
	for _, g := range genes {
		if g.PartialLeft || g.PartialRight {
			t.Partial++
		}
		t.codingLengths.add(g.Length() / lengthBin)
		t.exonsPerGene.add(len(g.Exons))
		t.geneConfidence.add(confidenceBin(g.Confidence))
		for _, exon := range g.Exons {
			t.exonConfidence.add(confidenceBin(exon.Confidence))
		}
	}
	t.addDensity(sequence, genes)
}

// codingBases counts the bases under two transcripts once.
func codingBases(transcripts []gff.Gene) (bases int) {
	var exons []gff.Exon
	for _, g := range transcripts {
		exons = append(exons, g.Exons...)
	}
	slices.SortFunc(exons, func(a, b gff.Exon) int { return a.Start - b.Start })
	reach := 0
	for _, exon := range exons {
		bases, reach = bases+max(0, exon.End-max(exon.Start, reach)), max(reach, exon.End)
	}
	return bases
}

func (t *Tally) addDensity(sequence gff.Sequence, genes []gff.Gene) {
	rank := len(t.longest)
	for rank > 0 && t.longest[rank-1].sequence.Length < sequence.Length {
		rank--
	}
	if rank == shownSequences || sequence.Length == 0 {
		return
	}
	windows := max(1, min(mostWindows, sequence.Length/leastWindow))
	d := density{sequence, (sequence.Length + windows - 1) / windows, make(counts, windows)}
	for _, g := range genes {
		d.genes.add((g.Start() + g.End()) / 2 % sequence.Length / d.window)
	}
	t.longest = slices.Insert(t.longest, rank, d)
	t.longest = t.longest[:min(len(t.longest), shownSequences)]
}

// CodingShare is the share of all bases that are coding, from 0 to 1.
func (t *Tally) CodingShare() float64 {
	return min(1, float64(t.codingBases)/float64(max(t.Bases, 1)))
}
