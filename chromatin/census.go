package chromatin

import (
	"github.com/annotate/annotate/internal/file/names"
	"github.com/annotate/annotate/internal/hsmm"
)

// chartedBins is the longest length that the report draws: the table, and as much of the tail.
const chartedBins = 2 * explicitBins

// census sums up segments, by state counted from 0.
type census struct {
	binSize         int
	regions         []*Regions
	segments, bases []float64
	lengths         [][]float64 // [state][bins-1], up to chartedBins
	overlaps        [][]float64 // [region][state], in bases
}

func (m *Model) newCensus(regions []*Regions) *census {
	states := m.States()
	return &census{
		binSize: m.p.BinSize, regions: regions, segments: make([]float64, states), bases: make([]float64, states),
		lengths: hsmm.NewMatrix(states, chartedBins), overlaps: hsmm.NewMatrix(len(regions), states),
	}
}

func (c *census) add(segments []Segment) {
	for _, s := range segments {
		state := s.State - 1
		c.segments[state]++
		c.bases[state] += float64(s.End - s.Start)
		if bins := (s.End - s.Start) / c.binSize; bins <= chartedBins {
			c.lengths[state][bins-1]++
		}
		for i, regions := range c.regions {
			c.overlaps[i][state] += float64(regions.overlap(s))
		}
	}
}

// percent returns the share of the segmented genome that so many bases make.
func (c *census) percent(bases float64) float64 { return ratio(100*bases, hsmm.Sum(c.bases)) }

// enrichments returns, as [state][region], the state's share of the regions over its share of the genome.
func (c *census) enrichments() [][]float64 {
	folds := hsmm.NewMatrix(len(c.bases), len(c.regions))
	for state, row := range folds {
		for i, overlaps := range c.overlaps {
			row[i] = ratio(ratio(overlaps[state], hsmm.Sum(overlaps)), ratio(c.bases[state], hsmm.Sum(c.bases)))
		}
	}
	return folds
}

func (c *census) regionNames() []string {
	var files []string
	for _, regions := range c.regions {
		files = append(files, regions.file)
	}
	return names.OfFiles(files)
}

// ratio is a over b, or zero if there is no b.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}
