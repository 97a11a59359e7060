package binarize

import (
	"cmp"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/names"
)

// Table is a cell-mark table: which files hold each mark of each cell.
type Table struct {
	Cells, Marks []string // sorted
	sources      map[cellMark]source
}

type cellMark struct{ cell, mark string }

// source is the files that are pooled for one mark of one cell.
type source struct{ files, controls []string }

// ReadTable reads rows of cell, mark, file and optional control. Relative paths start from folder.
func ReadTable(text *input.Reader, folder string) (*Table, error) {
	table := &Table{sources: map[cellMark]source{}}
	cells, marks := map[string]bool{}, map[string]bool{}
	// A file named twice counts once, as in ChromHMM: replicates often share a control.
	pool := func(paths []string, field []byte) []string {
		path := string(field)
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		if slices.Contains(paths, path) {
			return paths
		}
		return append(paths, path)
	}
	for row := range rows(text) {
		if len(row) < 3 || len(row) > 4 || len(row[2]) == 0 {
			return nil, text.Errorf("expected a cell, a mark, a file and perhaps a control file, parted by tabs, but found %s", input.Excerpt(text.Bytes()))
		}
		key := cellMark{string(row[0]), string(row[1])}
		if err := cmp.Or(names.CheckFilePart("cell", key.cell), names.CheckList("cell", []string{key.cell}), names.CheckList("mark", []string{key.mark})); err != nil {
			return nil, text.Errorf("%w", err)
		}
		source := table.sources[key]
		source.files = pool(source.files, row[2])
		if len(row) == 4 {
			source.controls = pool(source.controls, row[3])
		}
		table.sources[key], cells[key.cell], marks[key.mark] = source, true, true
	}
	if len(cells) == 0 {
		return nil, cmp.Or[error](text.Err(), &input.Error{Name: text.Name(), Err: errors.New("the cell-mark table is empty")})
	}
	table.Cells, table.Marks = slices.Sorted(maps.Keys(cells)), slices.Sorted(maps.Keys(marks))
	return table, text.Err()
}

// Files returns every file that the table names.
func (t *Table) Files() []string {
	var files []string
	for _, source := range t.sources {
		files = append(append(files, source.files...), source.controls...)
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// Chromosome is a row of a chromosome sizes file.
type Chromosome struct {
	Name   string
	Length int
}

// ReadSizes reads rows of name and length. Further columns are ignored, so a FASTA index will do.
func ReadSizes(text *input.Reader) ([]Chromosome, error) {
	var chromosomes []Chromosome
	seen := map[string]bool{}
	for row := range rows(text) {
		if len(row) < 2 {
			return nil, text.Errorf("expected a chromosome and its length, parted by a tab, but found %s", input.Excerpt(text.Bytes()))
		}
		name := string(row[0])
		length, err := strconv.Atoi(string(row[1]))
		if err != nil || length < 0 {
			return nil, text.Errorf("the length %s is not a whole number of 0 or more", input.Excerpt(row[1]))
		}
		if err := names.CheckFilePart("chromosome", name); err != nil {
			return nil, text.Errorf("%w", err)
		}
		if seen[name] {
			return nil, text.Errorf("the chromosome %s is listed twice", input.Excerpt(name))
		}
		chromosomes, seen[name] = append(chromosomes, Chromosome{name, length}), true
	}
	if len(chromosomes) == 0 {
		return nil, cmp.Or[error](text.Err(), &input.Error{Name: text.Name(), Err: errors.New("the file lists no chromosome")})
	}
	return chromosomes, text.Err()
}

// rows yields the columns of each line that is neither blank nor a comment.
func rows(text *input.Reader) func(yield func([][]byte) bool) {
	return func(yield func([][]byte) bool) {
		var row [][]byte
		for text.Scan() {
			row = input.Fields(row[:0], text.Bytes())
			if len(row) == 0 || len(row[0]) > 0 && row[0][0] == '#' {
				continue
			}
			if !yield(row) {
				return
			}
		}
	}
}
