// Package segment finds and reads the input of a segmentation: binarized files with their bin size,
// or the files of a cell-mark table.
package segment

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/file/bed"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/binarize"
)

// Binarized returns the files that some paths stand for, and has their folders agree on the bin size.
func Binarized(given []string, size *BinSize) (paths []string, err error) {
	var folders []string
	for _, path := range given {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			found, err := binarizedFiles(path)
			if err != nil {
				return nil, err
			}
			paths, folders = append(paths, found...), append(folders, path)
			continue
		}
		if paths = append(paths, path); path != input.Stdin {
			folders = append(folders, filepath.Dir(path))
		}
	}
	for _, folder := range slices.Compact(folders) {
		if err := size.agreeWithFolder(folder); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

// binarizedFiles goes by ChromHMM's rule: the name holds "_binary". Hidden files and backups are passed over.
func binarizedFiles(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); strings.Contains(name, "_binary") && !entry.IsDir() && !strings.HasPrefix(name, ".") && !strings.HasSuffix(name, "~") {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	if err == nil && len(paths) == 0 {
		err = fmt.Errorf("%s holds no file named like CELL_CHROM_binary.txt; 'annotate binarize' makes them", folder)
	}
	return paths, err
}

// Experiment is a cell-mark table, with its genome and how to bin it.
type Experiment struct {
	Table       *binarize.Table
	Chromosomes []binarize.Chromosome
	Options     binarize.Options
}

// OpenExperiment reads a table and a sizes file, and sees that the table's files are there: in folder or, if that is empty, beside it.
func OpenExperiment(table, sizes, folder string, options binarize.Options) (*Experiment, error) {
	e := &Experiment{Options: options}
	var err error
	if e.Chromosomes, err = parse(sizes, binarize.ReadSizes); err != nil {
		return nil, err
	}
	e.Table, err = parse(table, func(text *input.Reader) (*binarize.Table, error) {
		return binarize.ReadTable(text, cmp.Or(folder, filepath.Dir(table)))
	})
	if err != nil {
		return nil, err
	}
	for _, path := range e.Table.Files() {
		if _, err := os.Stat(path); err != nil {
			return nil, fmt.Errorf("%s names a file that cannot be read (--dir sets the folder): %w", input.Name(table), err)
		}
	}
	return e, nil
}

func parse[Content any](path string, read func(*input.Reader) (Content, error)) (content Content, err error) {
	text, err := input.Open(path)
	if err != nil {
		return content, err
	}
	defer text.Close()
	return read(text)
}

// Tracks reads every cell's files. It calls done after each cell, with what looks wrong in it.
func (e *Experiment) Tracks(ctx context.Context, done func(cell string, warnings []string)) (*chromatin.Tracks, error) {
	var all []*chromatin.Signal
	for _, cell := range e.Table.Cells {
		signals, warnings, err := binarize.Measure(ctx, e.Table, cell, e.Chromosomes, e.Options)
		if err != nil {
			return nil, err
		}
		all = append(all, signals...)
		done(cell, warnings)
	}
	return chromatin.Join(all)
}

// ReadRegions returns the ranges of bins that lie within the regions of a BED file, by chromosome.
func ReadRegions(path string, binSize int) (map[string][][2]int, error) {
	regions, _, err := bed.ReadRegions(path)
	if err != nil {
		return nil, err
	}
	ranges := regions.Bins(binSize)
	if len(ranges) == 0 {
		return nil, fmt.Errorf("%s: no region covers a whole bin of %d bases", input.Name(path), binSize)
	}
	return ranges, nil
}
