package gff

import (
	"cmp"
	"slices"
)

// transcript is the rows of one transcript. The first is a CDS row.
type transcript []piece

func (t transcript) line() int { return t[0].line }

func (t transcript) has(test func(piece) bool) bool { return slices.ContainsFunc(t, test) }

// rows parts the CDS rows from those of start and stop codons.
func (t transcript) rows() (cds, codons transcript) {
	for _, p := range t {
		if p.kind == cdsRow {
			cds = append(cds, p)
		} else {
			codons = append(codons, p)
		}
	}
	return cds, codons
}

func byStart(a, b Exon) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) }

// exons returns the distinct CDS rows, from left to right.
func (t transcript) exons() []Exon {
	var exons []Exon
	for _, p := range t {
		if p.kind == cdsRow {
			exons = append(exons, p.Exon)
		}
	}
	slices.SortStableFunc(exons, byStart)
	return slices.CompactFunc(exons, func(a, b Exon) bool { return byStart(a, b) == 0 })
}

// maxSlippage is the most bases that the pieces of a CDS share where a ribosome slips back, or where
// an archive mends a frameshift.
const maxSlippage = 10

// overlap reports whether sorted exons share too much to be of one transcript.
func overlap(exons []Exon) bool {
	for i := 1; i < len(exons); i++ {
		if exons[i-1].End-exons[i].Start > maxSlippage {
			return true
		}
	}
	return false
}

// gene returns the transcript without its names.
func (t transcript) gene() Gene {
	g := Gene{Reverse: t[0].strand == '-', Exons: t.exons()}
	leading := g.Exons[0]
	if g.Reverse {
		leading = g.Exons[len(g.Exons)-1]
	}
	var hasStart, hasStop, partial bool
	for _, p := range t {
		switch {
		case p.kind == startRow:
			hasStart = true
		case p.kind == stopRow:
			hasStop, g.Exons = true, withStop(g.Exons, p.Exon)
		case byStart(p.Exon, leading) == 0:
			g.Phase = p.phase
		}
		g.Code = cmp.Or(g.Code, p.code)
		g.PartialLeft, g.PartialRight, partial = g.PartialLeft || p.openLeft, g.PartialRight || p.openRight, partial || p.partial
	}
	slices.SortFunc(g.Exons, byStart)
	if partial && !g.PartialLeft && !g.PartialRight { // GTF shows an open end by leaving out its codon
		g.PartialLeft, g.PartialRight = !hasStart, !hasStop
		if g.Reverse {
			g.PartialLeft, g.PartialRight = g.PartialRight, g.PartialLeft
		}
	}
	return g
}

// withStop adds a stop codon, or part of one, to the exon that it touches, or else as a new exon.
func withStop(exons []Exon, stop Exon) []Exon {
	for i, exon := range exons {
		if stop.Start <= exon.End && stop.End >= exon.Start {
			exons[i].Start, exons[i].End = min(exon.Start, stop.Start), max(exon.End, stop.End)
			return exons
		}
	}
	return append(exons, stop)
}
