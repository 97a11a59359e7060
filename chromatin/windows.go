package chromatin

import (
	"fmt"
	"slices"

	"github.com/annotate/annotate/internal/file/input"
)

// window is the bins of a track from start up to end.
type window struct {
	track      *track
	start, end int
}

// Within returns the tracks with only some of their bins: for each chromosome, ranges from a first
// bin up to an end, in order and apart. Each range is then a sequence of its own, in training and decoding.
func (t *Tracks) Within(ranges map[string][][2]int) (*Tracks, error) {
	kept := *t
	kept.tracks = nil
	for _, whole := range t.tracks {
		part, own := *whole, ranges[whole.chromosome]
		for i := 1; i < len(own); i++ {
			if own[i][0] < own[i-1][1] {
				return nil, fmt.Errorf("the ranges of %s are not in order and apart", whole.chromosome)
			}
		}
		part.ranges = clipped(own, whole.bins)
		if part.ranges != nil {
			kept.tracks = append(kept.tracks, &part)
		}
	}
	for _, cell := range t.Cells() {
		if !slices.Contains(kept.Cells(), cell) {
			return nil, fmt.Errorf("no region covers a whole bin of %s, whose chromosomes have names such as %s", cell, input.Excerpt(t.ofCell(cell)[0].chromosome))
		}
	}
	return &kept, nil
}

// clipped returns what lies of some ranges within so many bins.
func clipped(ranges [][2]int, bins int) (within [][2]int) {
	for _, r := range ranges {
		if first, end := max(r[0], 0), min(r[1], bins); first < end {
			within = append(within, [2]int{first, end})
		}
	}
	return within
}

// windowsOf returns all of some tracks that is to be segmented.
func windowsOf(tracks ...*track) (windows []window) {
	for _, t := range tracks {
		if t.ranges == nil && t.bins > 0 {
			windows = append(windows, window{t, 0, t.bins})
		}
		for _, r := range t.ranges {
			windows = append(windows, window{t, r[0], r[1]})
		}
	}
	return windows
}
