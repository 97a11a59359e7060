// Package repeats reads the regions that repeat finders report: BED, GFF, RepeatMasker's .out
// and UCSC's table of it. The kind is told by content.
package repeats

import (
	"bytes"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/internal/file/bed"
	"github.com/annotate/annotate/internal/file/input"
)

// Each calls visit with each region, while text is on its line.
func Each(text *input.Reader, visit func(bed.Interval)) error {
	var fields [][]byte
	var kind *layout
	for text.Scan() {
		fields = input.Fields(fields[:0], text.Bytes())
		if kind == &gff && len(fields) > 0 && (string(fields[0]) == "##FASTA" || bytes.HasPrefix(fields[0], []byte(">"))) {
			break
		}
		if isRemark(fields) {
			continue
		}
		if kind == nil {
			if kind = layoutOf(fields); kind == nil {
				text.Unscan()
				return eachOfBED(text, visit)
			}
		}
		region, err := kind.parse(text, fields)
		if err != nil {
			return err
		}
		if region.End > 0 {
			visit(region)
		}
	}
	return text.Err()
}

func eachOfBED(text *input.Reader, visit func(bed.Interval)) error {
	scanner := bed.NewScanner(text)
	for scanner.Scan() {
		visit(scanner.Interval())
	}
	return scanner.Err()
}

// remarks are the first words of lines that hold no region. RepeatMasker's recur in files that have been joined.
var remarks = []string{"SW perc", "bit perc", "score div.", "score % div.", "There were", "track name", "browser position", "seqid source"}

func isRemark(fields [][]byte) bool {
	if len(fields) == 0 || bytes.HasPrefix(fields[0], []byte("#")) {
		return true
	}
	if len(fields) < 2 || isNumber(fields[1]) {
		return false
	}
	words := string(fields[0]) + " " + string(fields[1])
	return slices.ContainsFunc(remarks, func(remark string) bool { return strings.HasPrefix(words, remark) })
}

// layout says which columns of a table hold a region.
type layout struct {
	name                 string
	sequence, start, end int
	first                int // the number of a sequence's first base
}

var (
	gff          = layout{"GFF", 0, 3, 4, 1}
	repeatMasker = layout{"RepeatMasker's .out", 4, 5, 6, 1}
	ucsc         = layout{"UCSC's rmsk table", 5, 6, 7, 0}
)

// layoutOf tells the layout from the first row. It is nil for BED, and for anything unknown.
func layoutOf(row [][]byte) *layout {
	is := func(column int, values ...string) bool {
		return column < len(row) && slices.Contains(values, string(row[column]))
	}
	numbers := func(columns ...int) bool {
		return !slices.ContainsFunc(columns, func(column int) bool { return !isNumber(row[column]) })
	}
	const ucscColumns = 17
	switch {
	case is(8, "+", "C", "-") && bytes.HasPrefix(row[7], []byte("(")) && numbers(0, 5, 6):
		return &repeatMasker
	case len(row) == ucscColumns && is(9, "+", "-") && numbers(0, 1, 2, 3, 4, 6, 7, 8):
		return &ucsc
	case is(6, "+", "-", ".", "?", "C") && numbers(3, 4) && !numbers(1, 2):
		return &gff
	}
	return nil
}

func isNumber(field []byte) bool {
	_, err := strconv.ParseFloat(string(field), 64)
	return err == nil
}

// wholeSequences are the types of GFF rows that, from base 1, describe the sequence itself.
var wholeSequences = []string{"region", "chromosome", "contig", "supercontig", "scaffold", "source", "databank_entry"}

// parse returns a row's region, which is empty if the row is no repeat.
func (l *layout) parse(text *input.Reader, row [][]byte) (bed.Interval, error) {
	if len(row) <= l.end {
		return bed.Interval{}, text.Errorf("expected a row of %s, as above, but found %s", l.name, input.Excerpt(text.Bytes()))
	}
	start, startErr := strconv.Atoi(string(row[l.start]))
	end, endErr := strconv.Atoi(string(row[l.end]))
	if startErr != nil || endErr != nil || start < l.first || end < start {
		return bed.Interval{}, text.Errorf("in %s, the start %s and end %s must be whole numbers of %d or more, in that order",
			l.name, input.Excerpt(row[l.start]), input.Excerpt(row[l.end]), l.first)
	}
	name, _, _ := strings.Cut(string(row[l.sequence]), " ")
	if l == &gff {
		const typeColumn = 2
		switch kind := strings.ToLower(string(row[typeColumn])); {
		case kind == "cds" || kind == "mrna":
			return bed.Interval{}, text.Errorf("this row is part of a gene, which would be masked too; keep only the rows of repeats")
		case start == 1 && slices.Contains(wholeSequences, kind):
			return bed.Interval{}, nil
		}
		if unescaped, err := url.PathUnescape(name); err == nil {
			name = unescaped
		}
	}
	return bed.Interval{Chrom: name, Start: start - l.first, End: end}, nil
}
