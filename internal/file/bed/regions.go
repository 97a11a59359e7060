package bed

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annotate/annotate/internal/file/input"
)

// Regions are each chromosome's intervals, sorted and apart from each other.
type Regions map[string][]Interval

// ReadRegions reads a file that holds at least one interval, and merges those that touch. Example is its first chromosome.
func ReadRegions(path string) (regions Regions, example string, err error) {
	intervals, err := ReadFile(path)
	if err != nil {
		return nil, "", err
	}
	if len(intervals) == 0 {
		return nil, "", fmt.Errorf("%s: the file holds no regions", input.Name(path))
	}
	regions, example = Regions{}, intervals[0].Chrom
	slices.SortFunc(intervals, func(a, b Interval) int { return cmp.Compare(a.Start, b.Start) })
	for _, next := range intervals {
		if merged := regions[next.Chrom]; len(merged) > 0 && next.Start <= merged[len(merged)-1].End {
			merged[len(merged)-1].End = max(merged[len(merged)-1].End, next.End)
		} else {
			regions[next.Chrom] = append(merged, next)
		}
	}
	return regions, example, nil
}

// Bins returns, for each chromosome, the ranges of the bins that lie wholly in a region: from a first up to an end.
func (r Regions) Bins(size int) map[string][][2]int {
	ranges := map[string][][2]int{}
	for chromosome, intervals := range r {
		for _, i := range intervals {
			if first, end := (i.Start+size-1)/size, i.End/size; first < end {
				ranges[chromosome] = append(ranges[chromosome], [2]int{first, end})
			}
		}
	}
	return ranges
}
