package prok

import (
	"cmp"
	"context"
	"slices"

	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// recognitionBases is how much DNA the domain is judged on. It holds some 200 pairs of genes.
	recognitionBases = 400_000
	// convincingGene is the length from which a guessed gene counts as evidence, in bases.
	convincingGene = 400
	// pairedPiece is that for a piece of a gene, as evidence of packing.
	pairedPiece = 150
	// Two genes on a strand are packed if they overlap by less than packedOverlap, or lie under packedSpacer bases apart.
	packedOverlap = 12
	packedSpacer  = 20

	// DNA that is at least fullDensity coding is prokaryotic from a packing of leastPacking.
	// Sparser DNA needs packingPerDensity more for what it lacks, since exons side by side look packed too.
	fullDensity       = 0.8
	leastPacking      = 0.06
	packingPerDensity = 1.1
	// largestProkaryote is in bases. More DNA, in contigs that average longContig, needs largePacking more.
	largestProkaryote = 16 << 20
	longContig        = 10_000
	largePacking      = 0.1
	// usualPacking, with the weight of packingPseudoPairs, lets density decide for a plasmid or a phage.
	usualPacking       = 0.25
	packingPseudoPairs = 6
	// leastEvidence is the fewest bases that are judged at all. Less is taken for a prokaryote's.
	leastEvidence = 5000
)

// organelleAndProkaryoteCodes holds the genetic codes that no nucleus uses.
var organelleAndProkaryoteCodes = []int{2, 3, 4, 5, 9, 11, 13, 14, 16, 21, 22, 23, 24, 25, 32, 33}

// Recognise reports whether DNA is prokaryotic. It guesses the genes of a sample, and weighs how much
// they cover and how tightly they are packed. Yeasts are nearly as dense as bacteria, but have no operons.
func Recognise(ctx context.Context, job grammar.Training) (bool, error) {
	if slices.Contains(organelleAndProkaryoteCodes, job.Code) {
		return true, nil
	}
	contigs := splitAtGaps(grammar.FirstPieces(job.Pieces, largestProkaryote+1<<20))
	bases := totalBases(contigs)
	if bases < leastEvidence {
		return job.Code == 0, nil
	}
	// A metagenome may be as large as a eukaryote, but has little of its DNA in long contigs.
	large := bases > largestProkaryote && len(contigs) < bases/longContig
	sample := sampled(contigs, recognitionBases)
	usual, err := guessWith(ctx, sample, cmp.Or(job.Code, usualCode), job.Options)
	if err != nil {
		return false, err
	}
	if found := usual.looksProkaryotic(large); found || job.Code != 0 {
		return found, nil
	}
	rare, err := guessWith(ctx, sample, rareCode, job.Options)
	return err == nil && rare.outdoes(&usual) && rare.looksProkaryotic(large), err
}

func (g *guess) looksProkaryotic(large bool) bool {
	density, packing := g.evidence()
	needed := leastPacking + float64(packingPerDensity*max(0, fullDensity-density))
	if large {
		needed += largePacking
	}
	return packing >= needed
}

// evidence returns the share of the DNA in convincing genes, and the share of their neighbours on a strand
// that are packed. A start codon that shares bases with a stop codon is the mark of an operon, and counts twice.
func (g *guess) evidence() (density, packing float64) {
	convincing := func(gene *grammar.Gene, shortestPiece int) bool {
		return gene.Length() >= convincingGene || (gene.PartialLeft || gene.PartialRight) && gene.Length() >= shortestPiece
	}
	coding, pairs, packed := 0, 0, 0
	for _, genes := range g.parse.Genes {
		for i := range genes {
			if convincing(&genes[i], 0) {
				coding += genes[i].Length()
			}
			if i == 0 || !convincing(&genes[i-1], pairedPiece) || !convincing(&genes[i], pairedPiece) || spacerBetween(&genes[i-1], &genes[i]) != tandem {
				continue
			}
			pairs++
			if spacer := genes[i].Start() - genes[i-1].End(); spacer == -4 || spacer == -1 {
				packed += 2
			} else if spacer > -packedOverlap && spacer < packedSpacer {
				packed++
			}
		}
	}
	return float64(coding) / float64(totalBases(g.contigs)), (float64(packed) + usualPacking*packingPseudoPairs) / float64(pairs+packingPseudoPairs)
}
