package euk

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

var (
	// Short genes are often false, so only those with this many coding bases teach chains and sites,
	// and only those with this many teach lengths and transitions.
	trustedGene  = tuneInt("TRUST", 500)
	credibleGene = tuneInt("CRED", 200)
)

// counts holds what a parse says about each parameter.
type counts struct {
	coding, intron, intergenic [][]float64
	flanks                     [flankKinds][][]float64
	start, stop                [][]float64
	donors                     [3][][]float64
	acceptor                   *acceptorCounts

	exonLengths   [exonKinds][]int
	intronLengths []int
	spacerLengths [spacerKinds][]int
	phases        [3]int

	odds              *acceptorOdds // the current ones, which place the branch points
	trusted, credible int
	genes             int // that were trusted
	bases             dna.Seq
	strand            dna.Seq
	words             []uint16
}

func newCounts(columns, order int) [][]float64 {
	counts := make([][]float64, columns)
	for column := range counts {
		counts[column] = make([]float64, 4<<(2*order))
	}
	return counts
}

func emptyCounts(odds *acceptorOdds, known bool) *counts {
	c := &counts{
		coding: newCounts(3, contentOrder), intron: newCounts(1, contentOrder), intergenic: newCounts(1, contentOrder),
		start: newCounts(startWindow.width(), siteOrder), stop: newCounts(stopWindow.width(), siteOrder),
		acceptor: newAcceptorCounts(), odds: odds,
	}
	if !known {
		c.trusted, c.credible = trustedGene, credibleGene
	}
	for kind := range c.flanks {
		c.flanks[kind] = newCounts(1, contentOrder)
	}
	c.flanks[proteinHeadFlank] = newCounts(3, contentOrder)
	for phase := range c.donors {
		c.donors[phase] = newCounts(donorWindow.width(), siteOrder)
	}
	return c
}

func addRow(to, from []float64, weight float64) {
	for word, n := range from {
		to[word] += float64(weight * n)
	}
}

// countColumns counts one word in each column.
func countColumns(counts [][]float64, words []uint16, weight float64) {
	for column, row := range counts {
		if word := words[column]; word&unclearWord != unclearWord {
			row[int(word)&(len(row)-1)] += weight
		}
	}
}

// countContent counts words in the columns in turn, from a first one. It leaves out repeats.
func countContent(counts [][]float64, words []uint16, column int, weight float64) {
	for _, word := range words {
		if word < unclearWord {
			counts[column][word&wordMask] += weight
		}
		if column++; column == len(counts) {
			column = 0
		}
	}
}

// addSequence counts the genes of one sequence, and the spacers round them.
func (c *counts) addSequence(bases dna.Seq, genes []grammar.Gene) {
	reached := 0
	var before *grammar.Gene
	for i := range genes {
		g := &genes[i]
		if g.CodingBases() < c.credible {
			continue
		}
		c.addSpacerContent(bases, reached, g.Left())
		if before != nil {
			kind := tandemSpacer
			if before.Reverse != g.Reverse {
				kind = map[bool]int{true: convergentSpacer, false: divergentSpacer}[g.Reverse]
			}
			c.spacerLengths[kind] = append(c.spacerLengths[kind], g.Left()-reached)
		}
		reached, before = max(reached, g.Right()), g
		if !g.PartialLeft && !g.PartialRight && !isRepeat(bases, g) {
			c.addGene(bases, g)
		}
	}
	c.addSpacerContent(bases, reached, len(bases))
}

func (c *counts) addSpacerContent(bases dna.Seq, from, to int) {
	if to-from > contentOrder {
		c.words = appendWords(c.words[:0], bases[from:to], 0)
		countContent(c.intergenic, c.words[contentOrder:], 0, 1)
	}
}

var mostMasked = tune("MOSTMASKED", 0.25)

// isRepeat reports whether much of a gene's coding sequence is masked.
func isRepeat(bases dna.Seq, g *grammar.Gene) bool {
	masked := 0
	for _, exon := range g.Exons {
		for _, base := range bases[exon.Start:exon.End] {
			masked += int(base & dna.Masked / dna.Masked)
		}
	}
	return float64(masked) > mostMasked*float64(g.CodingBases())
}

// orient sets c.words to the gene's own strand, with margins, and returns its exons there.
func (c *counts) orient(bases dna.Seq, g *grammar.Gene) []gff.Exon {
	from, to := g.Left()-margin, g.Right()+margin
	c.bases = bases.AppendWindow(c.bases[:0], from, to)
	strand, exons := c.bases, make([]gff.Exon, len(g.Exons))
	for i, exon := range g.Exons {
		if g.Reverse {
			exons[len(exons)-1-i] = gff.Exon{Start: to - exon.End, End: to - exon.Start, Confidence: exon.Confidence}
		} else {
			exons[i] = gff.Exon{Start: exon.Start - from, End: exon.End - from, Confidence: exon.Confidence}
		}
	}
	if g.Reverse {
		c.strand = c.bases.AppendReverseComplement(c.strand[:0])
		strand = c.strand
	}
	c.words = appendWords(c.words[:0], strand, 0)
	return exons
}

func (c *counts) addGene(bases dna.Seq, g *grammar.Gene) {
	exons := c.orient(bases, g)
	c.addStructure(exons)
	if g.CodingBases() < c.trusted {
		return
	}
	c.genes++
	first, last := exons[0], exons[len(exons)-1]
	countColumns(c.start, c.words[first.Start+startWindow.from:], 1)
	countColumns(c.stop, c.words[last.End+stopWindow.from:], 1)
	c.addFlank(leaderFlank, first.Start, 0, first.Start)
	c.addFlank(promoterFlank, first.Start, 0, first.Start)
	c.addFlank(proteinHeadFlank, first.Start, first.Start, first.End)
	c.addFlank(trailerFlank, last.End, last.End, len(c.words))
	coding := 0
	for i, exon := range exons {
		from, to := exon.Start+contentOrder, exon.End
		if i == len(exons)-1 {
			to += stopWindow.from
		}
		countContent(c.coding, c.words[from:max(from, to)], (coding+contentOrder)%3, 1)
		if coding += exon.End - exon.Start; i < len(exons)-1 {
			c.addIntron(exon.End, exons[i+1].Start, coding%3)
		}
	}
}

// addFlank counts the part of a site's flank that lies between from and to.
func (c *counts) addFlank(kind, site, from, to int) {
	from, to = max(from, site+flanks[kind].from), min(to, site+flanks[kind].to)
	if from < to {
		countContent(c.flanks[kind], c.words[from:to], mod3(from-site)%len(c.flanks[kind]), 1)
	}
}

func (c *counts) addIntron(from, to, phase int) {
	countColumns(c.donors[phase], c.words[from+donorWindow.from:], 1)
	c.acceptor.add(c.odds, c.words, to, to-from-donorWindow.to+1, 1)
	from, to = from+donorWindow.to, to-tuneIntronEnd
	if from < to {
		countContent(c.intron, c.words[from:to], 0, 1)
	}
}

var tuneIntronEnd = tuneInt("IEND", 20)

func (c *counts) addStructure(exons []gff.Exon) {
	coding := 0
	for i, exon := range exons {
		kind := internalExon
		switch last := i == len(exons)-1; {
		case i == 0 && last:
			kind = singleExon
		case i == 0:
			kind = initialExon
		case last:
			kind = terminalExon
		}
		c.exonLengths[kind] = append(c.exonLengths[kind], exon.End-exon.Start)
		if i > 0 {
			c.intronLengths = append(c.intronLengths, exon.Start-exons[i-1].End)
			c.phases[coding%3]++
		}
		coding += exon.End - exon.Start
	}
}
