// Package binarize turns reads, peaks or signal into ChromHMM's binarized files. For reads it makes
// the same calls as ChromHMM 1.24 does by default. [Measure] bins the same files, and stops short of calling.
package binarize

import (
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
	BedGraph Kind = "bedgraph" // or bigWig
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
	Uncovered Uncovered
	// Regions, unless nil, are the only bins that count: for each chromosome, ranges in order and apart.
	Regions map[string][][2]int
	Threads int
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
	c, err := layout.planCell(table, cell)
	if err != nil {
		return nil, err
	}
	if err := c.readCounts(ctx); err != nil {
		return nil, err
	}
	covered, err := c.covered()
	if err != nil {
		return nil, err
	}
	covered, dropped := c.byControl(covered)
	if len(covered) == 0 {
		return nil, fmt.Errorf("the controls of %s have no read on any chromosome that its marks are on", input.Excerpt(cell))
	}
	calls := &Calls{Chromosomes: covered, Present: make([]float64, len(c.marks)), cell: cell, marks: table.Marks, binSize: options.BinSize, called: make([]grid, len(c.marks))}
	err = parallel.Each(ctx, options.Threads, len(c.marks), func(i int) {
		if calls.Present[i] = -1; c.marks[i] != nil {
			var control grid
			if c.controls[i] != nil {
				control = c.controls[i].counts
			}
			calls.Present[i], calls.called[i] = c.marks[i].call(control, c.isControlled(), covered), c.marks[i].counts
		}
	})
	calls.Warnings = append(c.uncontrolledWarning(dropped, "As in ChromHMM, those get no file."), c.warnings()...)
	return calls, err
}

// readCounts reads all the cell's files, if there is room for data on every chromosome.
func (c *cellFiles) readCounts(ctx context.Context) error {
	need := memory.Need{Shared: len(c.all) * c.total * countBytes}
	if slices.ContainsFunc(c.all, func(t *tally) bool { return t.kind == BedGraph }) {
		need.Each = c.total * signalBytes
	}
	threads, err := c.fit(ctx, need, c.Threads)
	if err != nil {
		return err
	}
	return eachTally(ctx, threads, c.all, (*tally).readCounts)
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
				row[2*mark] = '0' + byte(min(column[bin], 2)) // 2 if unknown
			}
		}
		if _, err := w.Write(row); err != nil {
			return err
		}
	}
	return nil
}
