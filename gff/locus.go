package gff

import (
	"cmp"
	"slices"
)

// locus is the transcripts of one gene, the main one first.
type locus []Gene

// sortLoci groups transcripts into genes, numbers those of a gene that has several, and sorts the
// genes by position. It rearranges transcripts to match, and the loci are slices of it.
func sortLoci(transcripts []Gene) []locus {
	var loci []locus
	for rest := slices.Clone(transcripts); len(rest) > 0; {
		count := 1
		for count < len(rest) && rest[0].ID != "" && rest[count].ID == rest[0].ID {
			count++
		}
		loci, rest = append(loci, rest[:count]), rest[count:]
	}
	slices.SortStableFunc(loci, func(a, b locus) int {
		return cmp.Or(cmp.Compare(a.start(), b.start()), cmp.Compare(a.end(), b.end()))
	})
	for i := range loci {
		count := copy(transcripts, loci[i])
		loci[i], transcripts = transcripts[:count], transcripts[count:]
		for k := range loci[i] {
			loci[i][k].isoform = 0
			if count > 1 {
				loci[i][k].isoform = k + 1
			}
		}
	}
	return loci
}

func (l locus) start() int {
	start := l[0].Start()
	for i := range l {
		start = min(start, l[i].Start())
	}
	return start
}

func (l locus) end() int {
	end := l[0].End()
	for i := range l {
		end = max(end, l[i].End())
	}
	return end
}

// outline is the gene as one piece that spans its transcripts, with the confidence of the main one.
// An end is open if a transcript runs on from there.
func (l locus) outline() Gene {
	start, end := l.start(), l.end()
	whole := Gene{ID: l[0].ID, Reverse: l[0].Reverse, Confidence: l[0].Confidence, Exons: []Exon{{Start: start, End: end}}}
	for i := range l {
		whole.PartialLeft = whole.PartialLeft || l[i].PartialLeft && l[i].Start() == start
		whole.PartialRight = whole.PartialRight || l[i].PartialRight && l[i].End() == end
	}
	return whole
}
