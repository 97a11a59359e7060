package binarize

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"strings"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/system/memory"
	"github.com/annotate/annotate/internal/system/parallel"
)

// readingBytes is the most that the marks being read at once may take: eight human BAM files, or two of signal.
const readingBytes = 500 << 20

// leastBackground keeps a hole in a deep control from making a peak of noise.
const leastBackground = 1. / 16

// Measure reads the files of one cell of the table, and keeps how strong each mark is in each bin.
// It does not use the options PValue and Threshold.
func Measure(ctx context.Context, table *Table, cell string, chromosomes []Chromosome, options Options) (signals []*chromatin.Signal, warnings []string, err error) {
	l, err := newLayout(chromosomes, options)
	if err != nil {
		return nil, nil, err
	}
	c, err := l.planCell(table, cell)
	if err != nil {
		return nil, nil, err
	}
	threads, err := c.measuringThreads(ctx)
	if err != nil {
		return nil, nil, err
	}
	for _, t := range c.all {
		t.strict, t.counted = true, t.isControl
	}
	// Peaks are absent wherever another mark has data, so they wait for those. Controls are needed first.
	kept := slices.DeleteFunc(slices.Clone(c.all), func(t *tally) bool { return !t.isControl && t.kind != Peaks })
	if err := eachTally(ctx, threads, kept, (*tally).readCounts); err != nil {
		return nil, nil, err
	}
	signals = make([]*chromatin.Signal, len(c.marks))
	pack := func(t *tally, on []Chromosome) (err error) {
		i := slices.Index(c.marks, t)
		signals[i], err = t.measurement(cell, table.Marks[i], on, c.controls[i]).Pack()
		return err
	}
	strong := slices.DeleteFunc(slices.Clone(c.all), func(t *tally) bool { return slices.Contains(kept, t) })
	err = eachTally(ctx, threads, strong, func(t *tally) error {
		if err := t.read(); err != nil {
			return err
		}
		defer t.release()
		return pack(t, l.coveredBy(t))
	})
	if err != nil {
		return nil, nil, err
	}
	covered, err := c.covered()
	for _, t := range kept {
		if err == nil && !t.isControl {
			err = pack(t, covered)
		}
	}
	_, without := c.byControl(covered)
	warnings = append(c.uncontrolledWarning(without, "The background is taken to be flat there."), c.warnings()...)
	return slices.DeleteFunc(signals, func(s *chromatin.Signal) bool { return s == nil }), warnings, err
}

func eachTally(ctx context.Context, threads int, tallies []*tally, do func(*tally) error) error {
	failures := make([]error, len(tallies))
	err := parallel.Each(ctx, threads, len(tallies), func(i int) { failures[i] = do(tallies[i]) })
	return cmp.Or(err, cmp.Or(failures...))
}

func (c *cellFiles) measuringThreads(ctx context.Context) (int, error) {
	const packedBytes = 2
	need := memory.Need{Each: c.total * countBytes}
	for _, t := range c.all {
		if t.isControl || t.kind == Peaks {
			need.Shared += c.total * countBytes
		}
		if !t.isControl {
			need.Shared += c.total * packedBytes
		}
		if t.kind == BedGraph {
			need.Each = c.total * (countBytes + signalBytes)
		}
	}
	return c.fit(ctx, need, parallel.Workers(c.Threads, readingBytes/need.Each))
}

// release frees a mark's bins, and remembers only which chromosomes it had.
func (t *tally) release() {
	for name := range t.counts {
		t.counts[name] = []uint32{}
	}
	const worthCollecting = 1 << 20 // bins
	if t.signal = nil; t.total > worthCollecting {
		runtime.GC() // or the heap would grow to twice all that is packed
	}
}

func (t *tally) measurement(cell, mark string, on []Chromosome, control *tally) chromatin.Measurement {
	m := chromatin.Measurement{Cell: cell, Mark: mark, Ranges: t.Regions, Kind: map[Kind]chromatin.Kind{Reads: chromatin.Counts, BedGraph: chromatin.Continuous, Peaks: chromatin.Presence}[t.kind]}
	if t.partial {
		m.Level = t.rows.fullScale() // a share means the same at any depth
	}
	for _, c := range on {
		m.Chromosomes = append(m.Chromosomes, c.Name)
	}
	var usual float64
	if control != nil {
		m.Control, usual = strings.Join(control.paths, "\t"), control.usualBackground()
	}
	var counts, background []float64
	m.Read = func(name string) ([]float64, []float64) {
		values := t.signal[name]
		if values == nil {
			counts = counts[:0]
			for _, count := range t.chromosome(name) {
				counts = append(counts, float64(count))
			}
			values = counts
		}
		if control == nil || control.counts[name] == nil {
			return values, nil
		}
		background = slices.Grow(background[:0], len(values))[:len(values)]
		fillOutside(background, t.ranges(name), 1)
		for _, r := range t.ranges(name) {
			eachBackground(control.counts[name], r, func(bin int, window uint64, width int) {
				background[bin] = max(float64(window)/float64(width)/usual, leastBackground)
			})
		}
		return values, background
	}
	return m
}

// usualBackground returns a control's mean over the chromosomes that it has reads on.
func (t *tally) usualBackground() float64 {
	var reads, bins uint64
	for _, c := range t.chromosomes {
		if t.counts[c.Name] == nil {
			continue
		}
		for _, r := range t.ranges(c.Name) {
			for _, count := range t.counts[c.Name][r[0]:r[1]] {
				reads, bins = reads+uint64(count)+controlPseudocount, bins+1
			}
		}
	}
	return float64(reads) / float64(bins)
}
