package gff

import "slices"

// split returns the transcripts of a group, in the order of their first rows.
func (a *assembler) split(g *group, namesJoin bool) []transcript {
	cds, codons := transcript(g.pieces).rows()
	if len(cds) == 0 {
		return nil
	}
	parts := []transcript{cds}
	for _, label := range []func(transcript) func(piece) string{strandLabel, originLabel, locusLabel, proteinLabel, idLabel} {
		var finer []transcript
		for _, t := range parts {
			finer = append(finer, t.splitBy(label(t))...)
		}
		parts = finer
	}
	if g.link == byName && !namesJoin {
		parts = slices.Collect(slices.Chunk(cds, 1))
	}
	slices.SortStableFunc(parts, func(a, b transcript) int { return a.line() - b.line() })
	return withCodons(parts, codons)
}

// Each of these returns the label by which to split CDS rows, or nil.

// strandLabel parts the copies of a gene, to which some files give one name. A trans-spliced gene stays whole.
func strandLabel(t transcript) func(piece) string {
	if t.has(func(p piece) bool { return p.transSpliced || p.strand == unknownStrand }) {
		return nil
	}
	return func(p piece) string { return string(rune(p.strand)) }
}

func originLabel(transcript) func(piece) string {
	return func(p piece) string { return p.labels.Value().derivesFrom }
}

func locusLabel(transcript) func(piece) string {
	return func(p piece) string { return p.labels.Value().locusTag }
}

func proteinLabel(transcript) func(piece) string {
	return func(p piece) string { return p.labels.Value().proteinID }
}

// idLabel parts the several CDS of one mRNA, as in the GFF3 specification's example. Many files give
// each row an ID of its own, so IDs count only if rows overlap, and if one is on several rows or all overlap.
func idLabel(t transcript) func(piece) string {
	id := func(p piece) string { return p.labels.Value().id }
	if !overlap(t.exons()) {
		return nil
	}
	common, repeated, seen := t[0].Exon, false, map[string]int{}
	for _, p := range t {
		common.Start, common.End = max(common.Start, p.Start), min(common.End, p.End)
		start, again := seen[id(p)]
		seen[id(p)], repeated = p.Start, repeated || again && start != p.Start
	}
	if repeated || common.Start < common.End {
		return id
	}
	return nil
}

// splitBy parts rows by a label, unless one of them has none.
func (t transcript) splitBy(label func(piece) string) []transcript {
	if label == nil || t.has(func(p piece) bool { return label(p) == "" }) || !t.has(func(p piece) bool { return label(p) != label(t[0]) }) {
		return []transcript{t}
	}
	var parts []transcript
	index := map[string]int{}
	for _, p := range t {
		i, ok := index[label(p)]
		if !ok {
			i, parts = len(parts), append(parts, nil)
			index[label(p)] = i
		}
		parts[i] = append(parts[i], p)
	}
	return parts
}

// withCodons gives each codon row to the transcripts on its strand whose matching end is nearest.
func withCodons(parts []transcript, codons transcript) []transcript {
	extents := make([]Exon, len(parts))
	for i, t := range parts {
		exons := t.exons()
		extents[i], parts[i] = Exon{Start: exons[0].Start, End: exons[len(exons)-1].End}, slices.Clip(t)
	}
	for _, codon := range codons {
		var nearest []int
		least := maxPosition
		for i, extent := range extents {
			end := extent.End
			if (codon.kind == startRow) == (codon.strand == '+') {
				end = extent.Start
			}
			switch distance := max(0, codon.Start-end, end-codon.End); {
			case parts[i][0].strand != codon.strand:
			case distance < least:
				nearest, least = []int{i}, distance
			case distance == least:
				nearest = append(nearest, i)
			}
		}
		for _, i := range nearest {
			parts[i] = append(parts[i], codon)
		}
	}
	return parts
}
