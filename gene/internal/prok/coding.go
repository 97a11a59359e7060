package prok

import (
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

const (
	// codingWeight scales coding log-odds, since a Markov chain overcounts its evidence.
	codingWeight = 0.5
	// rowUnit is the step of a fixed-point score, in nats.
	rowUnit = 1.0 / 1024
	// unknownPair is the index of two codons that hold an ambiguous base. Others are 64·first + second.
	unknownPair = 64 * 64
	// unknownCodonScore keeps a stretch of ambiguous bases from passing for a gene, in nats a codon.
	unknownCodonScore = -0.1

	// classPseudoCodons ties a class of genes to the codon usage that it was seeded with.
	classPseudoCodons = 1000.0
	// classPseudoGenes keeps a class alive that no gene has taken yet.
	classPseudoGenes = 2.0
	// pairPseudoCodons smooths the codons that follow each codon toward the usage at large.
	pairPseudoCodons = 200.0
)

// atypicalGC holds the GC contents that seed the classes of atypical genes.
var atypicalGC = [...]float64{0.25, 0.35, 0.45, 0.55, 0.65, 0.75}

// codonTable holds a probability for each codon: AAA, AAC, AAG, AAT, ACA and so on.
type codonTable [64]float64

// coding is the law of a gene's sense codons. Each gene belongs to a class with its own codon usage.
// All classes share the effect that a codon has on the next, which is Pairs over Usage.
type coding struct {
	Usage   codonTable     `json:"usage"`
	Pairs   [64]codonTable `json:"pairs"`
	Classes []geneClass    `json:"classes"` // the first is the typical one
}

type geneClass struct {
	Share float64    `json:"share"`
	Usage codonTable `json:"usage"`
}

// codingCounts is what coding is estimated from.
type codingCounts struct {
	pairs   [unknownPair + 1]int
	classes [accel.RowWidth]struct {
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
	for before := range c.Pairs {
		c.Pairs[before] = codonTable(estimate(counts.pairs[64*before:][:64], c.Usage[:], pairPseudoCodons))
	}
	seeds := []codonTable{c.Usage}
	for _, gc := range atypicalGC {
		seeds = append(seeds, code.ExpectedCodons(gc))
	}
	genes, prior := make([]int, len(seeds)), slices.Repeat([]float64{1}, len(seeds))
	prior[0] = float64(len(seeds)) * 4
	for k := range seeds {
		genes[k] = counts.classes[k].genes
	}
	for k, share := range estimate(genes, normalised(prior), classPseudoGenes*float64(len(seeds))) {
		c.Classes = append(c.Classes, geneClass{share, codonTable(estimate(counts.classes[k].codons[:], seeds[k][:], classPseudoCodons))})
	}
	return c
}

// codingScorer sums the log-odds of codons, for all classes at once.
type codingScorer struct {
	rows    []accel.Row // by pair index, with a track for each class
	priors  accel.Sums
	classes int
	backend accel.Backend
}

func newCodingScorer(c *coding, background model.Chain, backend accel.Backend) *codingScorer {
	s := &codingScorer{rows: make([]accel.Row, 2*unknownPair), classes: len(c.Classes), backend: backend}
	var shared [unknownPair]float64
	chance := pairChances(background)
	for pair := range shared {
		shared[pair] = logOdds(c.Pairs[pair/64][pair%64], chance[pair])
	}
	for k, class := range c.Classes {
		var tilt, logTilt codonTable
		for codon, p := range class.Usage {
			if p > 0 {
				tilt[codon], logTilt[codon] = p/c.Usage[codon], logOdds(p, c.Usage[codon])
			}
		}
		for before := range c.Pairs {
			total := 0.0
			for codon, p := range c.Pairs[before] {
				total += float64(p * tilt[codon])
			}
			logTotal := model.Log(total)
			for codon := range 64 {
				s.rows[64*before+codon][k] = fixedPoint(codingWeight * (shared[64*before+codon] + logTilt[codon] - logTotal))
			}
		}
		s.rows[unknownPair][k] = fixedPoint(unknownCodonScore)
		s.priors[k] = int32(fixedPoint(model.Log(class.Share)))
	}
	return s
}

func fixedPoint(nats float64) int16 {
	return int16(max(math.MinInt16, min(math.MaxInt16, math.RoundToEven(nats/rowUnit))))
}

// sum returns the running sums over some pairs: entry n covers the first n.
func (s *codingScorer) sum(sums []accel.Sums, pairs []uint16) []accel.Sums {
	sums = slices.Grow(sums[:0], len(pairs)+1)[:len(pairs)+1]
	sums[0] = s.priors
	s.backend.RunningSums(sums, s.rows, pairs)
	return sums
}

// score returns the log-odds under the class that fits best.
func (s *codingScorer) score(sums *accel.Sums) float64 {
	return float64(float64(slices.Max(sums[:s.classes])) * rowUnit)
}

// class returns the class that fits best.
func (s *codingScorer) class(sums *accel.Sums) int {
	return slices.Index(sums[:s.classes], slices.Max(sums[:s.classes]))
}
