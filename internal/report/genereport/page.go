package genereport

import (
	"fmt"
	"math"
	"strconv"

	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/report"
	"github.com/annotate/annotate/model"
)

// The shares of the predicted genes, and of a length law, that their plots cover. The rest is a
// thin tail, which for introns is so long that it would squeeze their peak into a line.
const shownGenes, shownLaw = 0.98, 0.8

// Facts is the summary of a run. The tally is nil if the run only trained.
func Facts(m *gene.Model, t *Tally) []report.Fact {
	var facts []report.Fact
	add := func(name, format string, args ...any) {
		facts = append(facts, report.Fact{Name: name, Value: fmt.Sprintf(format, args...)})
	}
	if m.Meta() {
		add("domain", "%s (metagenome)", m.Domain())
		add("genetic code", "%d (the commonest)", m.Code())
	} else {
		add("domain", "%s", m.Domain())
		add("genetic code", "%d", m.Code())
	}
	if t != nil {
		add("sequences", "%d (%d bases)", t.Sequences, t.Bases)
		add("genes", "%d (%d partial)", t.Genes, t.Partial)
		if t.Transcripts > t.Genes {
			add("transcripts", "%d", t.Transcripts)
		}
		add("coding share", "%.1f%%", 100*t.CodingShare())
		if s := t.Support; s != nil {
			add("supported", "%s", share(s.Supported, s.Introns, "introns"))
			add("evidence used", "%s", share(s.Used, s.Junctions, "junctions"))
		}
	}
	add("rounds", "%d", len(m.History().Rounds))
	return facts
}

// Page is the report on a run. The tally is nil if the run only trained.
func Page(title string, m *gene.Model, t *Tally, warnings []string) *report.Page {
	page := &report.Page{Title: title, Facts: Facts(m, t), Warnings: warnings}
	if len(m.History().Rounds) > 0 {
		page.Sections = append(page.Sections, report.Convergence(m.History(), "genes"))
	}
	motifs, lengths := m.Describe()
	signals := report.Section{Title: "Learned signals", Text: "A stack's height is the information at that position; a letter's share of it is the base's frequency."}
	for _, motif := range motifs {
		signals.Figures = append(signals.Figures, logo(motif))
	}
	laws := report.Section{Title: "Learned lengths", Text: fmt.Sprintf(
		"The lengths that the model expects, without the longest %.0f%%. Negative ones are overlaps.", 100*(1-shownLaw))}
	for _, l := range lengths {
		laws.Figures = append(laws.Figures, lawFigure(l.Name, l.Law))
	}
	page.Sections = append(page.Sections, signals, laws)
	if t != nil && t.Genes > 0 {
		page.Sections = append(page.Sections, t.geneSection(m.Domain() == gene.Eukaryote), t.densitySection())
	}
	if t != nil && t.Support != nil && t.Support.Junctions > 0 {
		page.Sections = append(page.Sections, t.Support.section())
	}
	return page
}

func lawFigure(name string, law model.Duration) report.Figure {
	const longest = 20_000 // bases; a flat tail beyond tells nothing more
	var series report.Series
	step := 1
	for k, mass := 0, 0.0; mass < shownLaw && k < longest; k++ {
		p := 0.0
		if k < len(law.Probs) {
			p = law.Probs[k]
		} else {
			for _, tail := range law.Tails {
				p += tail.Mass * (1 - tail.Stay) * math.Pow(tail.Stay, float64(k-len(law.Probs)))
			}
		}
		// Lengths in whole codons leave gaps, which would draw as a comb.
		if mass += p; p > 0 && k%step == 0 {
			series.X, series.Y = append(series.X, float64(law.Min+k)), append(series.Y, 100*p)
			step = 1 + k/100
		}
	}
	return report.Chart{Caption: name, XLabel: "bases", YLabel: "% at each length", Series: []report.Series{series}}.Figure()
}

// bars draws bin k at first + k·width.
func (c counts) bars(first, width float64) []report.Series {
	series := report.Series{BarWidth: width}
	for bin, count := range c {
		series.X, series.Y = append(series.X, first+float64(bin)*width), append(series.Y, float64(count))
	}
	return []report.Series{series}
}

// bulk leaves out the tail.
func (c counts) bulk(total int) counts {
	sum := 0
	for bin, count := range c {
		if sum += count; float64(sum) >= shownGenes*float64(total) {
			return c[:bin+1]
		}
	}
	return c
}

func (t *Tally) geneSection(spliced bool) report.Section {
	confidences := func(caption, what string, c counts) report.Figure {
		const width = 1.0 / confidenceBins
		all := make(counts, confidenceBins)
		copy(all, c)
		return report.Chart{Caption: caption, XLabel: "confidence", YLabel: what, Series: all.bars(width/2, width)}.Figure()
	}
	section := report.Section{
		Title: "Predicted genes",
		Text: fmt.Sprintf("Confidence is the model's probability that a gene or exon is exactly right. The plots of size leave out the largest %.0f%%.",
			100*(1-shownGenes)),
		Figures: []report.Figure{
			report.Chart{Caption: "Coding length", XLabel: "bases", YLabel: "genes", Series: t.codingLengths.bulk(t.Genes).bars(lengthBin/2, lengthBin)}.Figure(),
			confidences("Confidence of genes", "genes", t.geneConfidence),
		},
	}
	if spliced {
		section.Figures = append(section.Figures, confidences("Confidence of exons", "exons", t.exonConfidence),
			report.Chart{Caption: "Exons in a gene", XLabel: "exons", YLabel: "genes", WholeX: true, Series: t.exonsPerGene.bulk(t.Genes)[1:].bars(1, 1)}.Figure())
	}
	return section
}

func (t *Tally) densitySection() report.Section {
	const width, height = 1130, 130 // pixels: the page's width
	section := report.Section{Title: "Gene density", Text: "Genes in equal windows along each sequence."}
	if len(t.longest) < t.Sequences {
		section.Text = fmt.Sprintf("Genes in equal windows along the %d longest of the %d sequences.", len(t.longest), t.Sequences)
	}
	for _, d := range t.longest {
		window := float64(d.window)
		section.Figures = append(section.Figures, report.Chart{
			Caption: d.sequence.ID, XLabel: "position, in windows of " + strconv.Itoa(d.window) + " bases", YLabel: "genes",
			Series: d.genes.bars(window/2, window), Width: width, Height: height,
		}.Figure())
	}
	return section
}
