package genereport

import (
	"fmt"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/evidence"
	"github.com/annotate/annotate/internal/report"
)

// Support counts how the genes and the evidence agree. An intron that several transcripts have counts for each,
// as in the gene file; a junction counts once.
type Support struct {
	Introns, Supported int
	Junctions, Used    int

	// The junctions, and the used ones, by the power of ten of their reads and proteins.
	byDepth, usedByDepth counts
}

// AddEvidence counts the evidence on a sequence against its genes.
func (t *Tally) AddEvidence(hints evidence.Hints, genes []gff.Gene) {
	if t.Support == nil {
		t.Support = &Support{}
	}
	s := t.Support
	type intron struct {
		start, end int
		reverse    bool
	}
	predicted := map[intron]bool{}
	for _, g := range genes {
		s.Introns, s.Supported = s.Introns+len(g.Exons)-1, s.Supported+g.SupportedIntrons
		for i := 1; i < len(g.Exons); i++ {
			predicted[intron{g.Exons[i-1].End, g.Exons[i].Start, g.Reverse}] = true
		}
	}
	for _, j := range hints.Introns {
		depth := 0
		for n := j.Reads + j.Proteins; n >= 10; n /= 10 {
			depth++
		}
		s.Junctions++
		s.byDepth.add(depth)
		if j.Strand != evidence.Reverse && predicted[intron{j.Start, j.End, false}] || j.Strand != evidence.Forward && predicted[intron{j.Start, j.End, true}] {
			s.Used++
			s.usedByDepth.add(depth)
		}
	}
}

func share(part, whole int, of string) string {
	return fmt.Sprintf("%.1f%% of %s (%d of %d)", 100*float64(part)/float64(max(whole, 1)), of, part, whole)
}

func (s *Support) section() report.Section {
	used := make(counts, len(s.byDepth))
	for depth, count := range s.usedByDepth {
		used[depth] = 100 * count / max(s.byDepth[depth], 1)
	}
	chart := func(caption, label string, c counts) report.Figure {
		return report.Chart{Caption: caption, XLabel: "reads and proteins, log10", YLabel: label, WholeX: true, Series: c.bars(0.5, 1)}.Figure()
	}
	return report.Section{
		Title:   "Evidence",
		Text:    "A junction is used if it is an intron of a predicted transcript. The others lie in untranslated regions, or are rare isoforms or errors.",
		Figures: []report.Figure{chart("Junctions by their support", "junctions", s.byDepth), chart("Junctions used", "%", used)},
	}
}
