package binarize

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
)

// grid holds a number for each bin of each chromosome that has data.
type grid map[string][]uint32

// layout is the genome, cut into bins. A last, partial bin is dropped.
type layout struct {
	Options
	lengths map[string]int // in bases
	total   int            // bins
	first   string         // a chromosome's name, to show in messages
}

func newLayout(chromosomes []Chromosome, options Options) (*layout, error) {
	l := &layout{Options: options, lengths: map[string]int{}, first: chromosomes[0].Name}
	for _, c := range chromosomes {
		l.lengths[c.Name] = c.Length
		if l.total += min(l.bins(c.Name), maxBins+1); l.total > maxBins {
			return nil, fmt.Errorf("the genome has more bins than the limit of %d; use larger bins", maxBins)
		}
	}
	if l.total == 0 {
		return nil, fmt.Errorf("no chromosome is as long as one bin of %d bases", options.BinSize)
	}
	return l, nil
}

func (l *layout) bins(chromosome string) int { return l.lengths[chromosome] / l.BinSize }

// tally pools the rows of some files of one kind.
type tally struct {
	*layout
	paths   []string
	kind    Kind
	counts  grid
	signal  map[string][]float64 // for bedGraph: value times bases, until the files are read
	decided bool                 // any count above zero is a call

	file     census // of the file being read
	warnings []string
}

func (l *layout) newTally(paths []string) *tally {
	return &tally{layout: l, paths: paths, kind: l.kindOf(paths[0]), counts: grid{}, signal: map[string][]float64{}}
}

func (l *layout) kindOf(path string) Kind {
	if l.Kind != Auto {
		return l.Kind
	}
	parts := strings.Split(strings.ToLower(filepath.Base(path)), ".")
	for _, ending := range parts[max(len(parts)-2, 1):] {
		switch ending {
		case "narrowpeak", "broadpeak", "gappedpeak":
			return Peaks
		case "bedgraph", "bg", "bdg":
			return BedGraph
		}
	}
	return Reads
}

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
	t.settle()
	return nil
}

// settle turns signal into counts, and applies a fixed threshold.
func (t *tally) settle() {
	t.decided = t.kind == Peaks || t.Threshold > 0
	for name, counts := range t.counts {
		signal := t.signal[name]
		for bin, count := range counts {
			value := float64(count)
			if signal != nil {
				value = signal[bin] / float64(t.BinSize)
			}
			switch {
			case t.kind == Peaks:
			case t.Threshold == 0:
				counts[bin] = uint32(min(max(math.Round(value), 0), math.MaxUint32))
			case value >= t.Threshold:
				counts[bin] = 1
			default:
				counts[bin] = 0
			}
		}
	}
	t.signal = nil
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

// addSpan marks the bins under a peak, or adds a stretch of signal to them.
func (t *tally) addSpan(name string, start, end int, value float64) {
	if !t.listed(name, start) || start == end {
		return
	}
	counts := t.chromosome(name)
	if t.kind == BedGraph && t.signal[name] == nil {
		t.signal[name] = make([]float64, len(counts))
	}
	signal := t.signal[name]
	for bin := start / t.BinSize; bin < len(counts) && bin*t.BinSize < end; bin++ {
		if t.kind == Peaks {
			counts[bin] = 1
		} else {
			signal[bin] += float64(value * float64(min(end, (bin+1)*t.BinSize)-max(start, bin*t.BinSize)))
		}
	}
}
