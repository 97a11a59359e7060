// Package binarize turns reads, peaks or signal into ChromHMM's binarized files. For reads it makes
// the same calls as ChromHMM 1.24 does by default.
package binarize

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/system/memory"
	"github.com/annotate/annotate/internal/system/parallel"
)

// maxBins is the limit on a genome's bins: wheat at 50 bases a bin. Each takes 4 bytes for each mark.
const maxBins = 1 << 29

// Kind is what a file's rows stand for.
type Kind string

// The kinds of file. Auto goes by each file's name.
const (
	Auto     Kind = "auto"
	Reads    Kind = "reads"
	Peaks    Kind = "peaks"
	BedGraph Kind = "bedgraph"
)

// Options say how rows become calls.
type Options struct {
	Kind    Kind
	BinSize int  // bases
	Shift   int  // bases from a read's 5' end to the point that is counted
	Center  bool // count each row's middle instead; for BAM pairs, each fragment's middle once
	// PValue is the Poisson tail at which a mark is present.
	PValue float64
	// Threshold, if above zero, replaces the Poisson test: the count or mean signal at which a mark is present.
	Threshold float64
	Threads   int
}

// Calls are one cell's marks, bin by bin.
type Calls struct {
	// Chromosomes are those with data. The others get no file.
	Chromosomes []Chromosome
	// Present is the share of bins that have each mark, or -1 if the cell lacks the mark.
	Present  []float64
	Warnings []string

	cell    string
	marks   []string
	binSize int
	called  []grid // by mark; nil if the cell lacks it
}

// Cell reads the files of one cell of the table and calls its marks.
func Cell(ctx context.Context, table *Table, cell string, chromosomes []Chromosome, options Options) (*Calls, error) {
	layout, err := newLayout(chromosomes, options)
	if err != nil {
		return nil, err
	}
	marks, controls, err := layout.readCell(ctx, table, cell)
	if err != nil {
		return nil, err
	}
	calls := &Calls{cell: cell, marks: table.Marks, binSize: options.BinSize, called: make([]grid, len(marks)), Present: make([]float64, len(marks))}
	controlled := slices.ContainsFunc(controls, func(t *tally) bool { return t != nil })
	var uncontrolled []string
	for _, c := range chromosomes {
		covers := func(t *tally) bool { return t != nil && t.counts[c.Name] != nil }
		if !slices.ContainsFunc(marks, covers) {
			continue
		}
		calls.Chromosomes = append(calls.Chromosomes, c)
		if controlled && !slices.ContainsFunc(controls, covers) {
			uncontrolled = append(uncontrolled, c.Name)
		}
	}
	if len(calls.Chromosomes) == 0 {
		return nil, fmt.Errorf("the files of %s have no row within the chromosomes' lengths", input.Excerpt(cell))
	}
	if len(uncontrolled) > 0 {
		calls.Warnings = append(calls.Warnings, fmt.Sprintf("The controls of %s have no read on %d of its chromosomes, such as %s. Marks are called too easily there.",
			cell, len(uncontrolled), uncontrolled[0]))
	}
	err = parallel.Each(ctx, options.Threads, len(marks), func(i int) {
		if calls.Present[i] = -1; marks[i] != nil {
			var control grid
			if controls[i] != nil {
				control = controls[i].counts
			}
			calls.Present[i] = layout.call(marks[i], control, controlled, calls.Chromosomes)
			calls.called[i] = marks[i].counts
		}
	})
	for _, t := range slices.Concat(marks, controls) {
		if t != nil {
			calls.warn(t.warnings)
		}
	}
	return calls, err
}

// warn adds the warnings that are new. Several marks may share a file.
func (c *Calls) warn(warnings []string) {
	for _, warning := range warnings {
		if !slices.Contains(c.Warnings, warning) {
			c.Warnings = append(c.Warnings, warning)
		}
	}
}

// readCell returns a tally for each mark and for each mark's control, or nil where there is none.
// A control that several marks share is read once.
func (l *layout) readCell(ctx context.Context, table *Table, cell string) (marks, controls []*tally, err error) {
	marks, controls = make([]*tally, len(table.Marks)), make([]*tally, len(table.Marks))
	var all []*tally
	shared := map[string]*tally{}
	for i, mark := range table.Marks {
		source, listed := table.sources[cellMark{cell, mark}]
		if !listed {
			continue
		}
		marks[i] = l.newTally(source.files)
		all = append(all, marks[i])
		if len(source.controls) == 0 {
			continue
		}
		if marks[i].kind == Peaks || l.Threshold > 0 {
			return nil, nil, fmt.Errorf("%s of %s has a control, which peaks and a fixed threshold cannot use; take it out of the table", mark, cell)
		}
		key := strings.Join(source.controls, "\t")
		if shared[key] == nil {
			shared[key] = l.newTally(source.controls)
			all = append(all, shared[key])
		}
		controls[i] = shared[key]
	}
	threads, err := l.need(all).Threads(ctx, l.Threads)
	if err != nil {
		return nil, nil, fmt.Errorf("%s, with %d marks and controls over %d bins, %w; allow it more, use larger bins or list fewer chromosomes", cell, len(all), l.total, err)
	}
	failures := make([]error, len(all))
	err = parallel.Each(ctx, threads, len(all), func(i int) { failures[i] = all[i].read() })
	return marks, controls, cmp.Or(err, cmp.Or(failures...))
}

// need is the memory for the tallies, if they have data on every chromosome.
func (l *layout) need(tallies []*tally) memory.Need {
	const countBytes, signalBytes = 4, 8
	need := memory.Need{Shared: len(tallies) * l.total * countBytes}
	if slices.ContainsFunc(tallies, func(t *tally) bool { return t.kind == BedGraph }) {
		need.Each = l.total * signalBytes
	}
	return need
}

// call replaces a mark's counts by 0 or 1, and returns the share of ones.
func (l *layout) call(mark *tally, control grid, controlled bool, chromosomes []Chromosome) float64 {
	var bins, reads, background uint64
	for _, c := range chromosomes {
		counts := mark.chromosome(c.Name)
		bins += uint64(len(counts))
		eachBackground(control[c.Name], len(counts), func(bin int, window uint64) {
			reads, background = reads+uint64(counts[bin]), background+window
		})
	}
	thresholds := map[uint64]uint64{}
	threshold := func(window uint64) uint64 {
		if !controlled {
			window = 0
		}
		if thresholds[window] == 0 {
			mean := float64(reads) / float64(bins)
			if controlled {
				mean = mean * float64(window) / (float64(background) / float64(bins))
			}
			thresholds[window] = poissonThreshold(mean, l.PValue)
		}
		return thresholds[window]
	}
	present := 0
	for _, c := range chromosomes {
		counts := mark.counts[c.Name]
		eachBackground(control[c.Name], len(counts), func(bin int, window uint64) {
			if counts[bin] > 0 && (mark.decided || uint64(counts[bin]) >= threshold(window)) {
				counts[bin], present = 1, present+1
			} else {
				counts[bin] = 0
			}
		})
	}
	share := float64(present) / float64(bins)
	mark.judgeCalls(share, float64(reads)/float64(bins))
	return share
}

// Write writes the binarized file of one of the Chromosomes.
func (c *Calls) Write(w io.Writer, chromosome Chromosome) error {
	if _, err := fmt.Fprintf(w, "%s\t%s\n%s\n", c.cell, chromosome.Name, strings.Join(c.marks, "\t")); err != nil {
		return err
	}
	row := []byte(strings.Repeat("2\t", len(c.marks)))
	row[len(row)-1] = '\n'
	columns := make([][]uint32, len(c.marks))
	for mark, called := range c.called {
		columns[mark] = called[chromosome.Name]
	}
	for bin := range chromosome.Length / c.binSize {
		for mark, column := range columns {
			if column != nil {
				row[2*mark] = '0' + byte(column[bin]&1)
			}
		}
		if _, err := w.Write(row); err != nil {
			return err
		}
	}
	return nil
}
