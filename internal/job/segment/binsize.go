package segment

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/file/input"
)

// BinSizeFile lies beside binarized files and holds their bin size, which ChromHMM's format lacks.
const BinSizeFile = "bin_size.txt"

// BinSize is a bin size and what gave it. The zero value is unknown.
type BinSize struct {
	bases  int
	source string
}

// Bases returns the size, or the default if nothing gave one.
func (b *BinSize) Bases() int { return cmp.Or(b.bases, chromatin.DefaultBinSize) }

// Agree takes the size that a source gives, unless another source gave a different one.
func (b *BinSize) Agree(bases int, source string) error {
	if b.bases != 0 && b.bases != bases {
		return fmt.Errorf("%s has bins of %d bases, but %s says %d", source, bases, b.source, b.bases)
	}
	*b = BinSize{bases, source}
	return nil
}

// agreeWithFolder reads the folder's BinSizeFile, if there is one.
func (b *BinSize) agreeWithFolder(folder string) error {
	path := filepath.Join(folder, BinSizeFile)
	bases, err := parse(path, func(text *input.Reader) (int, error) {
		text.Scan()
		bases, err := strconv.Atoi(strings.TrimSpace(text.Text()))
		if err != nil || bases < 1 || bases > chromatin.MaxBinSize {
			return 0, text.Errorf("expected a bin size in bases, but found %s", input.Excerpt(text.Bytes()))
		}
		return bases, nil
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	return b.Agree(bases, path)
}

// CheckEarlierBins refuses a folder with binarized files of another bin size, since it records only one.
func CheckEarlierBins(folder string, bases int) error {
	if earlier, _ := binarizedFiles(folder); len(earlier) == 0 {
		return nil
	}
	var size BinSize
	if err := size.agreeWithFolder(folder); err != nil {
		return err
	}
	if size.Bases() != bases {
		return fmt.Errorf("%s already holds binarized files, whose bins are taken to have %d bases, not %d; choose another folder, or remove them", folder, size.Bases(), bases)
	}
	return nil
}
