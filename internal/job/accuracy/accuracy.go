// Package accuracy scores predicted genes against a reference.
package accuracy

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/annotate/annotate/gff"
)

// Level counts the things of one kind in each set of genes, and how many of them the other has.
type Level struct {
	Name               string
	Reference, Found   int
	Predicted, Correct int
}

// Sensitivity is the share of the reference that was predicted, in percent.
func (l Level) Sensitivity() float64 { return 100 * float64(l.Found) / float64(max(l.Reference, 1)) }

// Precision is the share of the predictions that are in the reference, in percent.
func (l Level) Precision() float64 { return 100 * float64(l.Correct) / float64(max(l.Predicted, 1)) }

// F1 is the harmonic mean of sensitivity and precision.
func (l Level) F1() float64 {
	sn, pr := l.Sensitivity(), l.Precision()
	if sn+pr == 0 {
		return 0
	}
	return 2 * sn * pr / (sn + pr)
}

// Compare scores at five levels:
//
//	base        coding bases, by strand
//	exon        distinct coding pieces with both ends right
//	stop        genes whose last coding base is right
//	gene        genes with a transcript that is right from start to stop
//	transcript  distinct coding transcripts that are right from start to stop
func Compare(reference, predicted []gff.Gene) []Level {
	ref, pred := exonsOf(reference), exonsOf(predicted)
	either := distinct(slices.Concat(ref, pred))
	bases := covered(ref) + covered(pred) - covered(either)
	exons := len(ref) + len(pred) - len(either)
	return []Level{
		{"base", covered(ref), bases, covered(pred), bases},
		{"exon", len(ref), exons, len(pred), exons},
		compareGenes("stop", reference, predicted, stopOf),
		compareGenes("gene", reference, predicted, chainOf),
		compareTranscripts(reference, predicted),
	}
}

// strand is one strand of one sequence.
type strand struct {
	seqID string
	sign  int
}

func strandOf(g gff.Gene) strand {
	if g.Reverse {
		return strand{g.SeqID, -1}
	}
	return strand{g.SeqID, 1}
}

type exon struct {
	strand
	start, end int
}

func exonsOf(genes []gff.Gene) []exon {
	var exons []exon
	for _, g := range genes {
		for _, e := range g.Exons {
			exons = append(exons, exon{strandOf(g), e.Start, e.End})
		}
	}
	return distinct(exons)
}

// distinct sorts exons along their strands and drops repeats.
func distinct(exons []exon) []exon {
	slices.SortFunc(exons, func(a, b exon) int {
		return cmp.Or(cmp.Compare(a.seqID, b.seqID), a.sign-b.sign, cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	return slices.Compact(exons)
}

// covered is the number of bases under at least one of the sorted exons.
func covered(exons []exon) int {
	total, reach := 0, 0
	for i, e := range exons {
		if i > 0 && e.strand != exons[i-1].strand {
			reach = 0
		}
		total += max(0, e.end-max(e.start, reach))
		reach = max(reach, e.end)
	}
	return total
}

// mark is what two transcripts share if they count as the same.
type mark struct {
	strand
	positions string
}

func markOf(g gff.Gene, positions ...int) mark {
	var packed []byte
	for _, position := range positions {
		packed = binary.AppendVarint(packed, int64(position))
	}
	return mark{strandOf(g), string(packed)}
}

func stopOf(g gff.Gene) mark {
	if g.Reverse {
		return markOf(g, g.Start())
	}
	return markOf(g, g.End())
}

func chainOf(g gff.Gene) mark {
	var ends []int
	for _, e := range g.Exons {
		ends = append(ends, e.Start, e.End)
	}
	return markOf(g, ends...)
}

func compareGenes(name string, reference, predicted []gff.Gene, markOf func(gff.Gene) mark) Level {
	level := Level{Name: name}
	level.Found, level.Reference = countShared(reference, predicted, markOf)
	level.Correct, level.Predicted = countShared(predicted, reference, markOf)
	return level
}

func compareTranscripts(reference, predicted []gff.Gene) Level {
	ref, pred, shared := marksOf(reference, chainOf), marksOf(predicted, chainOf), 0
	for chain := range pred {
		if ref[chain] {
			shared++
		}
	}
	return Level{"transcript", len(ref), shared, len(pred), shared}
}

func marksOf(transcripts []gff.Gene, markOf func(gff.Gene) mark) map[mark]bool {
	marks := make(map[mark]bool, len(transcripts))
	for _, g := range transcripts {
		marks[markOf(g)] = true
	}
	return marks
}

// countShared counts all genes, and those with a transcript whose mark is among the others'.
func countShared(transcripts, others []gff.Gene, markOf func(gff.Gene) mark) (shared, all int) {
	pool := marksOf(others, markOf)
	type geneKey struct{ seqID, id string }
	matched := make(map[geneKey]bool, len(transcripts))
	for _, g := range transcripts {
		key := geneKey{g.SeqID, g.ID}
		if !matched[key] {
			if matched[key] = pool[markOf(g)]; matched[key] {
				shared++
			}
		}
	}
	return shared, len(matched)
}
