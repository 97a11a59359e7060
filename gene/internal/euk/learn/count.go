package learn

import (
	"context"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/repeat"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/parallel"
)

// counts holds what a parse says about each parameter.
type counts struct {
	zones []*zoneCounts

	exonLengths         [param.ExonKinds][]int
	intronLengths       []int
	spacerLengths       [param.SpacerKinds][]int
	starts, laterStarts int // trusted ones, and those of them that follow another ATG
	code                *dna.Code
	exons               [param.ExonKinds]int
	phases              [3]int

	odds   []*param.AcceptorOdds // each zone's current ones, which place the branch points
	known  bool                  // the genes are not predictions
	genes  int                   // that were trusted
	coding int                   // bases of the trusted genes
	trust

	bases, strand dna.Seq
	words         []uint16
}

func emptyCounts(m *param.Model, code *dna.Code, t trust, known bool) *counts {
	c := &counts{code: code, known: known, trust: t}
	for i := range m.Zones {
		c.zones, c.odds = append(c.zones, newZoneCounts()), append(c.odds, param.NewAcceptorOdds(&m.Zones[i]))
	}
	return c
}

// count adds up a parse. Genes and spacers have separate counts, so each has a thread, and is added in order.
func (l *learner) count(ctx context.Context, c *counts, now grammar.Parse) error {
	addGenes := func() {
		all := now.Genes
		if l.job.Known != nil {
			all = l.job.Known
		}
		for i, genes := range all {
			c.addGenes(l.background[i], l.job.Pieces[i], l.zones[i], genes)
		}
	}
	addSpacers := func() {
		for i, genes := range now.Genes {
			if l.job.Known != nil {
				genes = withUnlisted(l.job.Known[i], genes, l.trust.trustedGene)
			}
			c.addSpacers(l.background[i], l.zones[i], genes)
		}
	}
	jobs := []func(){addGenes, addSpacers}
	return parallel.Each(ctx, l.job.Options.Threads, len(jobs), func(i int) { jobs[i]() })
}

// believes reports whether a gene is known, or is predicted with at least so many coding bases.
func (c *counts) believes(g *grammar.Gene, shortest int) bool {
	if c.known {
		return true
	}
	sure := 0
	for _, exon := range g.Exons {
		if c.isSure(exon) {
			sure++
		}
	}
	return g.Length() >= shortest && (sure >= c.sureExons || shortest == c.credibleGene && sure > 0)
}

func (c *counts) isSure(exon gff.Exon) bool { return c.known || exon.Confidence >= c.sure }

// addGenes counts the complete genes of one sequence, other than predicted ones that are masked in suspect.
func (c *counts) addGenes(bases, suspect dna.Seq, zones param.ZoneMap, genes []grammar.Gene) {
	for i := range genes {
		if g := &genes[i]; c.believes(g, c.credibleGene) && !g.PartialLeft && !g.PartialRight && (c.known || !isRepeat(suspect, g)) {
			c.addGene(bases, zones, g)
		}
	}
}

// addSpacers counts what lies between the genes of one sequence.
func (c *counts) addSpacers(bases dna.Seq, zones param.ZoneMap, genes []grammar.Gene) {
	reached := 0
	var before *grammar.Gene
	for i := range genes {
		g := &genes[i]
		if !c.believes(g, c.credibleGene) {
			continue
		}
		c.addSpacerContent(bases, zones, reached, g.Start())
		if before != nil && g.Start() > reached {
			kind := spacerBetween(before, g)
			c.spacerLengths[kind] = append(c.spacerLengths[kind], g.Start()-reached)
		}
		reached, before = max(reached, g.End()), g
	}
	c.addSpacerContent(bases, zones, reached, len(bases))
}

func spacerBetween(left, right *grammar.Gene) int {
	switch {
	case left.Reverse == right.Reverse:
		return param.TandemSpacer
	case right.Reverse:
		return param.ConvergentSpacer
	}
	return param.DivergentSpacer
}

func (c *counts) addSpacerContent(bases dna.Seq, zones param.ZoneMap, from, to int) {
	var room [param.ContentOrder + param.CellBases]uint16
	for ; to-from > param.ContentOrder; from += param.CellBases {
		words := param.AppendWords(room[:0], bases[from:min(to, from+param.ContentOrder+param.CellBases)], 0)
		countContent(c.zones[zones.Of(from+len(words)/2)].intergenic, words[param.ContentOrder:], 0)
	}
}

// mostMasked is the share of its coding bases that a gene may have masked and still be counted.
const mostMasked = 0.25

// isRepeat reports whether much of a gene's coding sequence is masked.
func isRepeat(bases dna.Seq, g *grammar.Gene) bool {
	masked := 0
	for _, exon := range g.Exons {
		masked += repeat.Masked(bases[exon.Start:exon.End])
	}
	return float64(masked) > mostMasked*float64(g.Length())
}

// orient sets c.words to the gene's own strand, with margins, and returns its exons there.
func (c *counts) orient(bases dna.Seq, g *grammar.Gene) []gff.Exon {
	from, to := g.Start()-param.Margin, g.End()+param.Margin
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
	c.words = param.AppendWords(c.words[:0], strand, 0)
	return exons
}

func (c *counts) addGene(bases dna.Seq, zones param.ZoneMap, g *grammar.Gene) {
	exons := c.orient(bases, g)
	c.addStructure(exons)
	if !c.believes(g, c.trustedGene) {
		return
	}
	c.genes, c.coding = c.genes+1, c.coding+g.Length()
	zoneAt := func(at int) int {
		if g.Reverse {
			return zones.Of(g.End() + param.Margin - 1 - at)
		}
		return zones.Of(g.Start() - param.Margin + at)
	}
	first, last := exons[0], exons[len(exons)-1]
	head, foot := c.zones[zoneAt(first.Start)], c.zones[zoneAt(last.End)]
	if c.isSure(first) {
		c.starts++
		if param.FollowsStart(c.code, c.words, first.Start) {
			c.laterStarts++
		}
		countColumns(head.start, c.words[first.Start+param.StartWindow.From:], 1)
		head.addFlank(param.LeaderFlank, c.words, first.Start)
		head.addFlank(param.PromoterFlank, c.words, first.Start)
		head.addFlank(param.ProteinHeadFlank, c.words[:first.End], first.Start)
	}
	if c.isSure(last) {
		countColumns(foot.stop, c.words[last.End+param.StopWindow.From:], 1)
		foot.addFlank(param.TrailerFlank, c.words, last.End)
	}
	coding := 0
	for i, exon := range exons {
		if from, to := exon.Start+param.ContentOrder, min(exon.End, last.End+param.StopWindow.From); c.isSure(exon) {
			countContent(c.zones[zoneAt(from)].coding, c.words[from:max(from, to)], (coding+param.ContentOrder)%3)
		}
		if coding += exon.End - exon.Start; i < len(exons)-1 {
			c.addIntron(zoneAt, exon, exons[i+1], coding%3)
		}
	}
}

// intronFoot is the part of an intron that the acceptor describes better than the intron chain, in bases.
const intronFoot = 20

func (c *counts) addIntron(zoneAt func(int) int, before, after gff.Exon, phase int) {
	from, to := before.End, after.Start
	if c.isSure(before) {
		countColumns(c.zones[zoneAt(from)].donors[phase], c.words[from+param.DonorWindow.From:], 1)
	}
	if c.isSure(after) {
		c.zones[zoneAt(to)].acceptor.add(c.odds[zoneAt(to)], c.words, to, to-from-param.DonorWindow.To+1)
	}
	if !c.isSure(before) || !c.isSure(after) {
		return
	}
	for from, to = from+param.DonorWindow.To, to-intronFoot; from < to; from += param.CellBases {
		end := min(to, from+param.CellBases)
		countContent(c.zones[zoneAt((from+end)/2)].intron, c.words[from:end], 0)
	}
}

func (c *counts) addStructure(exons []gff.Exon) {
	coding := 0
	for i, exon := range exons {
		kind := param.InternalExon
		switch last := i == len(exons)-1; {
		case i == 0 && last:
			kind = param.SingleExon
		case i == 0:
			kind = param.InitialExon
		case last:
			kind = param.TerminalExon
		}
		if c.exons[kind]++; c.isSure(exon) {
			c.exonLengths[kind] = append(c.exonLengths[kind], exon.End-exon.Start)
		}
		if i > 0 {
			c.intronLengths = append(c.intronLengths, exon.Start-exons[i-1].End)
			c.phases[coding%3]++
		}
		coding += exon.End - exon.Start
	}
}
