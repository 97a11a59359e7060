package prok

import (
	"strings"

	"github.com/annotate/annotate/gene/internal/dna"
)

const (
	// classPseudoCodons ties a class of genes to the codon usage that it was seeded with.
	classPseudoCodons = 1000.0
	// classPseudoGenes ties the classes' shares to the first guess, which keeps the rare ones alive.
	classPseudoGenes = 50.0
	// The first guess at how much commoner the typical class, and that of a kind of protein, are than an atypical one.
	typicalOdds = 28.0
	proteinOdds = 4.0
	// acidOdds is the factor by which a kind of protein is first taken to favour or avoid an amino acid.
	acidOdds = 1.7
	// pseudoPairs is added to how often a pair of codons was seen, and to how often it was expected.
	pseudoPairs = 10.0
)

// atypicalGC holds the GC contents that seed the classes of atypical genes.
var atypicalGC = [...]float64{0.25, 0.35, 0.45, 0.55, 0.65, 0.75}

// proteinKinds holds the amino acids that seed further classes: membrane proteins, and highly charged ones.
var proteinKinds = [...]struct{ favoured, avoided string }{{"AFGILMVW", "DEKR"}, {"DEKQR", ""}}

// classes is the number of classes of genes: the typical one, the atypical ones, then the kinds of protein.
const classes = 1 + len(atypicalGC) + len(proteinKinds)

// codonTable holds a probability for each codon: AAA, AAC, AAG, AAT, ACA and so on.
type codonTable [64]float64

// coding is the law of a gene's sense codons. Each gene belongs to a class with its own codon usage.
// All classes share the effect that a codon has on the next, which is Pairs over Usage.
type coding struct {
	Usage   codonTable         `json:"usage"`
	Pairs   [64]codonTable     `json:"pairs"`
	Classes [classes]geneClass `json:"classes"` // the first is the typical one
}

type geneClass struct {
	Share float64    `json:"share"`
	Usage codonTable `json:"usage"`
}

// codingCounts is what coding is estimated from.
type codingCounts struct {
	pairs   [unknownPair + 1]int
	classes [classes]struct {
		genes  int
		codons [64]int
	}
}

func (c *codingCounts) addGene(class int, pairs []uint16) {
	own := &c.classes[class]
	own.genes++
	for _, pair := range pairs {
		if c.pairs[pair]++; pair != unknownPair {
			own.codons[pair%64]++
		}
	}
}

func (c *codingCounts) merge(other *codingCounts) {
	addCounts(c.pairs[:], other.pairs[:])
	for k := range c.classes {
		c.classes[k].genes += other.classes[k].genes
		addCounts(c.classes[k].codons[:], other.classes[k].codons[:])
	}
}

// fitCoding estimates the law. Without counts, it gives the guess for a genome of that GC content.
func fitCoding(counts *codingCounts, code *dna.Code, gc float64) coding {
	var c coding
	var all [64]int
	for pair, n := range counts.pairs[:unknownPair] {
		all[pair%64] += n
	}
	expected := code.ExpectedCodons(gc)
	c.Usage = codonTable(estimate(all[:], expected[:], classPseudoCodons))
	var genes [classes]int
	seeds, prior := seedClasses(&c.Usage, code)
	for k := range genes {
		genes[k] = counts.classes[k].genes
	}
	for k, share := range estimate(genes[:], normalised(prior), classPseudoGenes) {
		c.Classes[k] = geneClass{share, codonTable(estimate(counts.classes[k].codons[:], seeds[k][:], classPseudoCodons))}
	}
	for before := range c.Pairs {
		c.Pairs[before] = c.fitAfter(before, counts)
	}
	return c
}

// seedClasses returns the first guess at each class's codon usage, and at its weight.
func seedClasses(usual *codonTable, code *dna.Code) (seeds []codonTable, weights []float64) {
	seeds, weights = append(seeds, *usual), append(weights, typicalOdds)
	for _, gc := range atypicalGC {
		seeds, weights = append(seeds, code.ExpectedCodons(gc)), append(weights, 1)
	}
	for _, kind := range proteinKinds {
		usage := *usual
		for codon, acid := range code.AminoAcid {
			if strings.IndexByte(kind.favoured, acid) >= 0 {
				usage[codon] *= acidOdds
			} else if strings.IndexByte(kind.avoided, acid) >= 0 {
				usage[codon] /= acidOdds
			}
		}
		seeds, weights = append(seeds, codonTable(normalised(usage[:]))), append(weights, proteinOdds)
	}
	return seeds, weights
}

// fitAfter estimates the law of the codon that follows another. It compares the pairs that were seen with those
// that the classes' usage would give: rare codons gather in atypical genes, which is no effect of one on the next.
func (c *coding) fitAfter(before int, counts *codingCounts) (law codonTable) {
	for codon, p := range c.Usage {
		if p == 0 {
			continue
		}
		expected := 0.0
		for k := range c.Classes {
			expected += float64(float64(counts.classes[k].codons[before]) * c.Classes[k].Usage[codon])
		}
		law[codon] = p * (float64(counts.pairs[64*before+codon]) + pseudoPairs) / (expected + pseudoPairs)
	}
	normalised(law[:])
	return law
}
