package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/file/input"
)

// binSizeFile lies beside binarized files and holds their bin size, which ChromHMM's format lacks.
const binSizeFile = "bin_size.txt"

// binSize is a bin size and what gave it. The zero value is unknown.
type binSize struct {
	bases  int
	source string
}

// agree takes the size that a source gives, unless another source gave a different one.
func (b *binSize) agree(bases int, source string) error {
	if b.bases != 0 && b.bases != bases {
		return fmt.Errorf("%s has bins of %d bases, but %s says %d", source, bases, b.source, b.bases)
	}
	*b = binSize{bases, source}
	return nil
}

// agreeWithFolder reads the folder's binSizeFile, if there is one.
func (b *binSize) agreeWithFolder(folder string) error {
	path := filepath.Join(folder, binSizeFile)
	bases, err := parseFile(path, func(text *input.Reader) (int, error) {
		text.Scan()
		bases, err := strconv.Atoi(strings.TrimSpace(text.Text()))
		if err != nil || checkBinSize(bases) != nil {
			return 0, text.Errorf("expected a bin size in bases, but found %s", input.Excerpt(text.Bytes()))
		}
		return bases, nil
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	return b.agree(bases, path)
}

func checkBinSize(bases int) error {
	if bases < 1 || bases > chromatin.MaxBinSize {
		return usageErrorf("--bin-size must be from 1 to %d, not %d", chromatin.MaxBinSize, bases)
	}
	return nil
}

// readTracks reads the binarized files and folders that the arguments name, and settles their bin size.
func (j *job) readTracks(c *cli.Context, size *binSize) (*chromatin.Tracks, error) {
	var paths, folders []string
	for _, path := range c.Args().Slice() {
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
	j.outputs.Protect(paths...)
	tracks, err := chromatin.Read(c.Context, paths, j.threads)
	if err != nil {
		return nil, err
	}
	j.log.Info().Int("bins", tracks.Bins()).Strs("cells", tracks.Cells()).Strs("marks", tracks.Marks()).
		Msgf("read %s of %s in %s", plural(tracks.Bins(), "bin"), plural(len(tracks.Marks()), "mark"), plural(len(tracks.Cells()), "cell"))
	j.warnAll(tracks.Warnings())
	return tracks, nil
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
