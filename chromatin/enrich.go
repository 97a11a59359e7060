package chromatin

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annotate/annotate/internal/file/bed"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/names"
)

// Regions are landmarks, such as promoters, in which states may be enriched.
type Regions struct {
	file         string
	byChromosome bed.Regions
}

// ReadRegions reads a BED file. It refuses one that has no chromosome in common with some cell.
func ReadRegions(path string, tracks *Tracks) (*Regions, error) {
	regions, example, err := bed.ReadRegions(path)
	if err != nil {
		return nil, err
	}
	r := &Regions{input.Name(path), regions}
	if err := names.Check("file name", r.file); err != nil {
		return nil, err
	}
	for _, cell := range tracks.Cells() {
		if own := tracks.ofCell(cell); !slices.ContainsFunc(own, func(t *track) bool { return r.byChromosome[t.chromosome] != nil }) {
			return nil, fmt.Errorf("%s: none of its chromosomes is in the tracks: it has %s, and %s has %s",
				input.Name(path), input.Excerpt(example), cell, input.Excerpt(own[0].chromosome))
		}
	}
	return r, nil
}

// overlap returns how many bases of a segment lie in the regions.
func (r *Regions) overlap(s Segment) (bases int) {
	intervals := r.byChromosome[s.Chromosome]
	first, _ := slices.BinarySearchFunc(intervals, s.Start, func(i bed.Interval, start int) int { return cmp.Compare(i.End, start) })
	for _, i := range intervals[first:] {
		if i.Start >= s.End {
			break
		}
		bases += min(i.End, s.End) - max(i.Start, s.Start)
	}
	return bases
}
