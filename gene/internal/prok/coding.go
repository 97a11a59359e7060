package prok

import "strings"

const (
	// The first guess at how much commoner the typical class, and that of a kind of protein, are than an atypical one.
	typicalOdds = 28.0
	proteinOdds = 4.0
	// acidOdds is the factor by which a kind of protein is first taken to favour or avoid an amino acid.
	acidOdds = 1.7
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

// usage returns how often each codon was seen.
func (c *codingCounts) usage() (all codonTable) {
	for pair, n := range c.pairs[:unknownPair] {
		all[pair%64] += float64(n)
	}
	return all
}

// fitCoding estimates the law.
func (p *prior) fitCoding(counts *codingCounts) coding {
	var c coding
	all := counts.usage()
	c.Usage = codonTable(estimate(all[:], p.usage[:], p.firmness.codons))
	var genes [classes]int
	for k := range genes {
		genes[k] = counts.classes[k].genes
	}
	moved := c.Usage.over(&p.usage)
	for k, share := range estimate(genes[:], p.classShares[:], p.firmness.classes) {
		seed := p.classUsage[k]
		if k == 0 || k > len(atypicalGC) { // the organism's own genes
			seed = seed.reweighted(&moved)
		}
		c.Classes[k] = geneClass{share, codonTable(estimate(counts.classes[k].codons[:], seed[:], p.firmness.codons))}
	}
	for before := range c.Pairs {
		c.Pairs[before] = c.fitAfter(before, counts, p)
	}
	return c
}

// seedClasses sets the first guess at each class's codon usage, and at its share.
func (p *prior) seedClasses() {
	seeds, weights := append(p.classUsage[:0], p.usage), append(p.classShares[:0], typicalOdds)
	for _, gc := range atypicalGC {
		seeds, weights = append(seeds, p.code.ExpectedCodons(gc)), append(weights, 1)
	}
	for _, kind := range proteinKinds {
		odds := flatTilt
		for codon, acid := range p.code.AminoAcid {
			if strings.IndexByte(kind.favoured, acid) >= 0 {
				odds[codon] = acidOdds
			} else if strings.IndexByte(kind.avoided, acid) >= 0 {
				odds[codon] = 1 / acidOdds
			}
		}
		seeds, weights = append(seeds, p.usage.reweighted(&odds)), append(weights, proteinOdds)
	}
	normalised(weights)
}

// fitAfter estimates the law of the codon that follows another. It compares the pairs that were seen with those
// that the classes' usage would give: rare codons gather in atypical genes, which is no effect of one on the next.
func (c *coding) fitAfter(before int, counts *codingCounts, p *prior) codonTable {
	var expected, odds codonTable
	for k := range c.Classes {
		if n := float64(counts.classes[k].codons[before]); n > 0 {
			for codon, share := range &c.Classes[k].Usage {
				expected[codon] += float64(n * share)
			}
		}
	}
	for codon, usual := range &p.pairOdds[before] {
		odds[codon] = (float64(counts.pairs[64*before+codon]) + float64(p.firmness.pairs*usual)) / (expected[codon] + p.firmness.pairs)
	}
	return c.Usage.reweighted(&odds)
}
