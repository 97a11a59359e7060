package binarize

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/system/memory"
)

// What a tally takes for each bin: always, and while it holds signal.
const countBytes, signalBytes = 4, 8

// cellFiles is the tallies of one cell.
type cellFiles struct {
	*layout
	cell            string
	marks, controls []*tally // by mark; nil where there is none
	all             []*tally // a control that several marks share is here once
}

func (l *layout) planCell(table *Table, cell string) (*cellFiles, error) {
	c := &cellFiles{layout: l, cell: cell, marks: make([]*tally, len(table.Marks)), controls: make([]*tally, len(table.Marks))}
	shared := map[string]*tally{}
	for i, mark := range table.Marks {
		source, listed := table.sources[cellMark{cell, mark}]
		if !listed {
			continue
		}
		c.marks[i] = l.newTally(source.files)
		c.all = append(c.all, c.marks[i])
		if len(source.controls) == 0 {
			continue
		}
		if c.marks[i].kind == Peaks || l.Threshold > 0 {
			return nil, fmt.Errorf("%s of %s has a control, which peaks and a fixed threshold cannot use; take it out of the table", mark, cell)
		}
		key := strings.Join(source.controls, "\t")
		if shared[key] == nil {
			shared[key] = l.newTally(source.controls)
			shared[key].isControl = true
			c.all = append(c.all, shared[key])
		}
		c.controls[i] = shared[key]
	}
	return c, nil
}

// fit returns how many of the threads have room.
func (c *cellFiles) fit(ctx context.Context, need memory.Need, threads int) (int, error) {
	threads, err := need.Threads(ctx, threads)
	if err != nil {
		return 0, fmt.Errorf("%s, with %d marks and controls over %d bins, %w; allow it more, use larger bins or list fewer chromosomes", c.cell, len(c.all), c.total, err)
	}
	return threads, nil
}

// coveredBy returns the chromosomes that have a region, and on which one of the tallies has data.
func (l *layout) coveredBy(tallies ...*tally) []Chromosome {
	return slices.DeleteFunc(slices.Clone(l.chromosomes), func(c Chromosome) bool {
		return len(l.ranges(c.Name)) == 0 || !slices.ContainsFunc(tallies, func(t *tally) bool { return t != nil && t.counts[c.Name] != nil })
	})
}

// covered returns the chromosomes on which a mark has data, or an error if there are none.
func (c *cellFiles) covered() ([]Chromosome, error) {
	covered := c.coveredBy(c.marks...)
	switch {
	case len(covered) > 0:
		return covered, nil
	case c.Regions != nil:
		return nil, fmt.Errorf("the files of %s have no row on a chromosome that has a region", input.Excerpt(c.cell))
	}
	return nil, fmt.Errorf("the files of %s have no row within the chromosomes' lengths", input.Excerpt(c.cell))
}

// byControl parts chromosomes into those on which the cell's controls have reads, if it has any, and the rest.
func (c *cellFiles) byControl(chromosomes []Chromosome) (with, without []Chromosome) {
	for _, chromosome := range chromosomes {
		if c.isControlled() && !slices.ContainsFunc(c.controls, func(t *tally) bool { return t != nil && t.counts[chromosome.Name] != nil }) {
			without = append(without, chromosome)
		} else {
			with = append(with, chromosome)
		}
	}
	return with, without
}

func (c *cellFiles) isControlled() bool {
	return slices.ContainsFunc(c.controls, func(t *tally) bool { return t != nil })
}

func (c *cellFiles) uncontrolledWarning(without []Chromosome, consequence string) []string {
	if len(without) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("The controls of %s have no read on %d of its chromosomes, such as %s. %s", c.cell, len(without), without[0].Name, consequence)}
}

// warnings returns those of the tallies, each once: several marks may share a file.
func (c *cellFiles) warnings() (warnings []string) {
	for _, t := range c.all {
		for _, warning := range t.warnings {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	return warnings
}
