package binarize

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
)

// grid holds a number for each bin of each chromosome that has data.
type grid map[string][]uint32

// layout is the genome, cut into bins. A last, partial bin is dropped.
type layout struct {
	Options
	chromosomes []Chromosome
	lengths     map[string]int // in bases
	total       int            // bins
}

func newLayout(chromosomes []Chromosome, options Options) (*layout, error) {
	l := &layout{Options: options, lengths: map[string]int{}, chromosomes: chromosomes}
	for _, c := range chromosomes {
		l.lengths[c.Name] = c.Length
		if l.total += min(l.bins(c.Name), maxBins+1); l.total > maxBins {
			return nil, fmt.Errorf("the genome has more bins than the limit of %d; use larger bins", maxBins)
		}
	}
	if l.total == 0 {
		return nil, fmt.Errorf("no chromosome is as long as one bin of %d bases", options.BinSize)
	}
	if l.Regions != nil && !slices.ContainsFunc(chromosomes, func(c Chromosome) bool { return len(l.ranges(c.Name)) > 0 }) {
		return nil, fmt.Errorf("no region lies on a chromosome of the sizes file, which has names such as %s", input.Excerpt(chromosomes[0].Name))
	}
	return l, nil
}

func (l *layout) bins(chromosome string) int { return l.lengths[chromosome] / l.BinSize }

// ranges returns the bins of a chromosome that count, each from a first up to an end.
func (l *layout) ranges(chromosome string) (ranges [][2]int) {
	bins, regions := l.bins(chromosome), l.Regions[chromosome]
	if l.Regions == nil {
		regions = [][2]int{{0, bins}}
	}
	for _, r := range regions {
		if r[0] < bins {
			ranges = append(ranges, [2]int{r[0], min(r[1], bins)})
		}
	}
	return ranges
}

// tally pools the rows of some files of one kind.
type tally struct {
	*layout
	paths     []string
	kind      Kind
	isControl bool
	counted   bool // its signal stands for counts
	strict    bool // signal that is not a number needs to be explained

	counts  grid
	decided bool                 // any count above zero is a call
	signal  map[string][]float64 // value times bases, and once the files are read each bin's mean
	rows    signalRows
	partial bool // bases without signal are missing, not zero

	file     census // of the file being read
	warnings []string
}

func (l *layout) newTally(paths []string) *tally {
	return &tally{layout: l, paths: paths, kind: l.kindOf(paths[0]), counted: l.Threshold == 0, counts: grid{}, signal: map[string][]float64{}}
}

func (l *layout) kindOf(path string) Kind {
	switch {
	case l.Kind != Auto:
		return l.Kind
	case hasEnding(path, "narrowpeak", "broadpeak", "gappedpeak"):
		return Peaks
	case hasEnding(path, "bedgraph", "bg", "bdg", "bigwig", "bw"), startsAsBigWig(path):
		return BedGraph
	}
	return Reads
}

// hasEnding looks at the last two endings of a name, since the last may be that of its compression.
func hasEnding(path string, endings ...string) bool {
	parts := strings.Split(strings.ToLower(filepath.Base(path)), ".")
	return slices.ContainsFunc(parts[max(len(parts)-2, 1):], func(part string) bool { return slices.Contains(endings, part) })
}

// read pools the files, and leaves signal as each bin's mean.
func (t *tally) read() error {
	for _, path := range t.paths {
		if kind := t.kindOf(path); kind != t.kind {
			return fmt.Errorf("%s holds %s and %s holds %s, so they cannot be pooled", t.paths[0], t.kind, path, kind)
		}
		t.file = census{}
		if err := t.readFile(path); err != nil {
			return err
		}
		if err := t.judgeFile(path); err != nil {
			return err
		}
	}
	if t.kind == BedGraph {
		t.average()
	}
	return nil
}

func (t *tally) readCounts() error {
	if err := t.read(); err != nil {
		return err
	}
	t.settle()
	return nil
}

// chromosome returns a chromosome's counts, which are empty if it is not listed.
func (t *tally) chromosome(name string) []uint32 {
	counts := t.counts[name]
	if counts == nil && t.bins(name) > 0 {
		counts = make([]uint32, t.bins(name))
		t.counts[name] = counts
	}
	return counts
}

// addRead counts a read over the bases from start up to end.
func (t *tally) addRead(name string, start, end int, reverse bool) {
	switch {
	case !t.listed(name, start):
	case t.Center:
		t.addPoint(name, (start+end-1)/2)
	default:
		t.addPoint(name, downstream(start, end, reverse, t.Shift))
	}
}

// downstream returns the position so many bases past a read's 5' end.
func downstream(start, end int, reverse bool, bases int) int {
	if reverse {
		return end - 1 - bases
	}
	return start + bases
}

func (t *tally) addPoint(name string, point int) {
	// Division rounds toward zero, so a point just before the chromosome falls in bin 0, as in ChromHMM.
	if bin := point / t.BinSize; bin >= 0 && bin < t.bins(name) {
		t.chromosome(name)[bin]++
	}
}

// addPeak marks the bins under a peak.
func (t *tally) addPeak(name string, start, end int) {
	if !t.listed(name, start) || start == end {
		return
	}
	counts := t.chromosome(name)
	for bin := start / t.BinSize; bin < len(counts) && bin*t.BinSize < end; bin++ {
		counts[bin] = 1
	}
}
