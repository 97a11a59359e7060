// Package hints turns RNA-seq and protein evidence into scores of a shortlist's sites and introns. Each site falls
// into a class by the evidence at it and round it. What a class is worth is learned from the genome itself: from
// how often sure sites fall into it, against unlikely ones. So noise and a shallow library do no harm.
package hints

import (
	"cmp"
	"slices"
	"sort"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/evidence"
)

// Track is the evidence on one sequence that fits its DNA.
type Track struct {
	introns []evidence.Intron // each with splice sites, and so a strand
	// junctions holds the introns with reads, and alignments the introns and coding pieces of proteins.
	junctions, alignments spans
	lures                 parse.Lures
}

// NewTrack places evidence on a sequence that begins at a position of its record. It leaves out what does not lie
// within the sequence, and introns without splice sites.
func NewTrack(bases dna.Seq, hints evidence.Hints, origin int) *Track {
	t := &Track{}
	first := sort.Search(len(hints.Introns), func(i int) bool { return hints.Introns[i].Start >= origin })
	for _, intron := range hints.Introns[first:] {
		if intron.Start, intron.End = intron.Start-origin, intron.End-origin; intron.Start >= len(bases) {
			break
		}
		if intron.End > len(bases) || intron.End-intron.Start < grammar.MinIntron || !settleStrand(bases, &intron) {
			continue
		}
		t.introns = append(t.introns, intron)
		s := span{from: intron.Start, to: intron.End, reverse: intron.Strand == evidence.Reverse, reads: intron.Reads}
		if t.lure(&s, parse.Donor, parse.Acceptor, 0); intron.Reads > 0 {
			t.junctions = append(t.junctions, s)
		}
		if intron.Proteins > 0 {
			t.alignments = append(t.alignments, s)
		}
	}
	first = sort.Search(len(hints.Coding), func(i int) bool { return hints.Coding[i].Start >= origin })
	for i := first; i < len(hints.Coding) && hints.Coding[i].Start-origin < len(bases); i++ {
		piece := &hints.Coding[i]
		if s := (span{from: piece.Start - origin, to: piece.End - origin, reverse: piece.Strand == evidence.Reverse, coding: piece}); s.from < s.to && s.to <= len(bases) {
			t.alignments = append(t.alignments, s)
			t.lure(&s, parse.Start, parse.Stop, len("TAA"))
		}
	}
	t.junctions.index()
	t.alignments.index()
	for strand := range t.lures {
		slices.SortFunc(t.lures[strand], parse.CompareLures)
		t.lures[strand] = slices.Compact(t.lures[strand])
	}
	return t
}

// lure names the sites at a span's ends. The second lies some bases beyond.
func (t *Track) lure(s *span, atHead, atFoot parse.Kind, beyond int) {
	lures := &t.lures[0]
	if s.reverse {
		lures = &t.lures[1]
	}
	head, foot := s.ends()
	if s.coding == nil || s.coding.First {
		*lures = append(*lures, parse.Lure{At: int32(head), Kind: atHead})
	}
	if s.coding == nil || s.coding.Last {
		*lures = append(*lures, parse.Lure{At: int32(foot + beyond), Kind: atFoot})
	}
}

// settleStrand sets an intron's strand by its splice sites, and reports whether it has any that agree with the one given.
func settleStrand(bases dna.Seq, intron *evidence.Intron) bool {
	found := evidence.Unknown
	switch string((dna.Seq{bases[intron.Start], bases[intron.Start+1], bases[intron.End-2], bases[intron.End-1]}).Letters()) {
	case "GTAG", "GCAG", "ATAC":
		found = evidence.Forward
	case "CTAC", "CTGC", "GTAT":
		found = evidence.Reverse
	}
	agrees := found != evidence.Unknown && (intron.Strand == evidence.Unknown || intron.Strand == found)
	intron.Strand = found
	return agrees
}

// Tracks holds a track for each sequence. It is nil where there is no evidence.
type Tracks []*Track

// Lures returns the sites that the evidence speaks for, in each sequence.
func (tracks Tracks) Lures() (lures []parse.Lures) {
	for _, t := range tracks {
		lures = append(lures, t.lures)
	}
	return lures
}

// supports reports whether the intron after an exon of a gene has evidence.
func (t *Track) supports(g *gff.Gene, exon int) bool {
	return t.intron(g.Exons[exon].End, g.Exons[exon+1].Start) != nil
}

func (t *Track) intron(start, end int) *evidence.Intron {
	i, found := slices.BinarySearchFunc(t.introns, evidence.Intron{Start: start, End: end}, func(a, b evidence.Intron) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	if !found {
		return nil
	}
	return &t.introns[i]
}

// CountSupport tells a gene how many of its introns have evidence.
func (t *Track) CountSupport(g *gff.Gene) {
	g.HasEvidence, g.SupportedIntrons = true, 0
	for exon := range len(g.Exons) - 1 {
		if t.supports(g, exon) {
			g.SupportedIntrons++
		}
	}
}
