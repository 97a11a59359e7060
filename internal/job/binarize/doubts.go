package binarize

import (
	"errors"
	"fmt"

	"github.com/annotate/annotate/internal/file/input"
)

const (
	// oddShare is the share of a file's rows that may be odd unremarked: a few on unplaced scaffolds are normal.
	oddShare = 0.05
	// longestRead, in bases, is past nearly all ChIP-seq reads and fragments, and short of many peaks.
	longestRead = 1000
	// rarestMark is the least share of bins that a working experiment calls: 1,500 bins in a human genome.
	rarestMark = 1e-4
)

const peaksHint = "If these are peaks, name the file .narrowPeak or give --type peaks."

// census counts the rows of one file, and those that look wrong.
type census struct {
	rows         int
	long         int // reads over longestRead
	unpaired     int // rows of BEDPE that are no fragment; they are not among the rows
	strays, past oddRows
}

// oddRows are rows on chromosomes that are not listed, or past their ends.
type oddRows struct {
	count int
	first string // the chromosome of the first
}

func (o *oddRows) add(chromosome string) {
	if o.count++; o.count == 1 {
		o.first = chromosome
	}
}

// listed notes a row, and reports whether its chromosome is in the sizes file.
func (t *tally) listed(name string, start int) bool {
	t.file.rows++
	length, listed := t.lengths[name]
	if !listed {
		t.file.strays.add(name)
	} else if start >= length { // not its end: tools extend reads and peaks without clipping them
		t.file.past.add(name)
	}
	return listed
}

// judgeFile refuses the file just read if it is of no use, and warns if it looks wrong.
func (t *tally) judgeFile(path string) error {
	c := t.file
	warn := func(count int, what string) {
		t.warnings = append(t.warnings, fmt.Sprintf("%s: %d of %d rows %s", path, count, c.rows, what))
	}
	switch {
	case c.rows == 0 && c.unpaired > 0:
		return &input.Error{Name: path, Err: errors.New("no pair in the file has both mates on one chromosome")}
	case c.rows == 0 && t.kind != Peaks:
		return &input.Error{Name: path, Err: errors.New("the file holds no mapped reads or signal")}
	case c.rows == 0:
		t.warnings = append(t.warnings, path+" holds no peaks.")
	case c.strays.count == c.rows:
		return &input.Error{Name: path, Err: fmt.Errorf("none of its chromosomes is in the sizes file: it has %s where that has %s",
			input.Excerpt(c.strays.first), input.Excerpt(t.chromosomes[0].Name))}
	case float64(c.strays.count) > oddShare*float64(c.rows):
		warn(c.strays.count, fmt.Sprintf("are on chromosomes that the sizes file lacks, such as %s.", input.Excerpt(c.strays.first)))
	}
	if c.past.count > 0 {
		warn(c.past.count, fmt.Sprintf("start past the end of their chromosome, such as %s. The sizes file may be of another assembly.", input.Excerpt(c.past.first)))
	}
	if pairs := c.rows + c.unpaired; float64(c.unpaired) > oddShare*float64(pairs) {
		t.warnings = append(t.warnings, fmt.Sprintf("%s: %d of %d pairs are left out, since their mates are not on one chromosome.", path, c.unpaired, pairs))
	}
	if float64(c.long) > oddShare*float64(c.rows) {
		warn(c.long, fmt.Sprintf("are over %d bases long, yet each counts as one read. %s", longestRead, peaksHint))
	}
	return nil
}

// judgeCalls warns if a mark's calls can mean little, given their share and the mean count of a bin.
func (t *tally) judgeCalls(share, mean float64) {
	var doubt string
	switch {
	case t.kind == Peaks:
		return
	case share < rarestMark:
		doubt = fmt.Sprintf("its mark is called in under %g%% of the bins.", 100*rarestMark)
	case t.kind == Reads && !t.decided && poissonThreshold(mean, t.PValue) == 1:
		doubt = "there are so few reads that a single one calls the mark."
	default:
		return
	}
	if t.kind == Reads {
		doubt += " " + peaksHint
	}
	t.warnf("%s", doubt)
}

// warnf adds a warning on all the tally's files, under the name of the first.
func (t *tally) warnf(format string, args ...any) {
	t.warnings = append(t.warnings, t.paths[0]+": "+fmt.Sprintf(format, args...))
}

func otherAssembly(chromosome string, length, listed int) error {
	return fmt.Errorf("its chromosome %s has %d bases, and the sizes file says %d; give the sizes of the assembly that the reads were aligned to",
		input.Excerpt(chromosome), length, listed)
}
