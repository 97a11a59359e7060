// Package chromatin finds chromatin states in ChromHMM's binarized files, or in reads and signal. Its
// model is a hidden semi-Markov model: each state has a law for each mark, and its own law of lengths.
package chromatin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/system/parallel"
)

// Tracks are the marks of some cells, bin by bin.
type Tracks struct {
	marks    []string // sorted
	scales   []scale  // by mark; nil if the tracks are binarized
	tracks   []*track // by cell, then chromosome
	warnings []string
}

// Read reads binarized files, each of one cell and chromosome. Marks are matched by name, and a
// mark that a file lacks counts as missing there. Zero threads means all that the process may use.
func Read(ctx context.Context, paths []string, threads int) (*Tracks, error) {
	tracks, failures := make([]*track, len(paths)), make([]error, len(paths))
	err := parallel.Each(ctx, threads, len(paths), func(i int) {
		text, err := input.Open(paths[i])
		if failures[i] = err; err == nil {
			defer text.Close()
			tracks[i], failures[i] = readTrack(text)
		}
	})
	if err := cmp.Or(err, cmp.Or(failures...)); err != nil {
		return nil, err
	}
	return joinTracks(tracks)
}

func joinTracks(tracks []*track) (*Tracks, error) {
	slices.SortStableFunc(tracks, compareTracks)
	t := &Tracks{tracks: tracks}
	for _, step := range []func() error{t.refuseTwins, t.joinPieces, t.refuseTwins} { // joining renames
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, track := range t.tracks {
		t.marks = append(t.marks, track.marks...)
	}
	slices.Sort(t.marks)
	switch t.marks = slices.Compact(t.marks); {
	case t.Bins() == 0:
		return nil, errors.New("the binarized files hold no bins")
	case len(t.marks) > maxMarks:
		return nil, fmt.Errorf("the files hold %d different marks, and the limit is %d", len(t.marks), maxMarks)
	}
	t.noteMissingMarks()
	t.noteMixedNames()
	return t, nil
}

func (t *Tracks) refuseTwins() error {
	for i, track := range t.tracks {
		if i > 0 && compareTracks(t.tracks[i-1], track) == 0 {
			return fmt.Errorf("%s and %s both hold %s of %s", t.tracks[i-1].file, track.file, track.chromosome, track.cell)
		}
	}
	return nil
}

// compareTracks sorts by cell, then by chromosome, with chr2 before chr10.
func compareTracks(a, b *track) int {
	stemA, stemB := strings.TrimRight(a.chromosome, "0123456789"), strings.TrimRight(b.chromosome, "0123456789")
	return cmp.Or(cmp.Compare(a.cell, b.cell), cmp.Compare(stemA, stemB),
		cmp.Compare(len(a.chromosome), len(b.chromosome)), cmp.Compare(a.chromosome, b.chromosome))
}

func (t *Tracks) noteMissingMarks() {
	for _, mark := range t.marks {
		if i := slices.IndexFunc(t.tracks, func(k *track) bool { return !slices.Contains(k.marks, mark) }); i >= 0 {
			t.warnings = append(t.warnings, fmt.Sprintf("Some files, such as %s, have no column %s. It counts as missing there.", t.tracks[i].file, mark))
		}
	}
}

func (t *Tracks) noteMixedNames() {
	first := map[string]*track{}
	for _, track := range t.tracks {
		bare := strings.TrimPrefix(strings.ToLower(track.chromosome), "chr")
		if other := first[bare]; other == nil {
			first[bare] = track
		} else if other.chromosome != track.chromosome {
			t.warnings = append(t.warnings, fmt.Sprintf("%s has %s where %s has %s. The results keep both spellings.",
				track.file, track.chromosome, other.file, other.chromosome))
			return
		}
	}
}

// Marks returns the marks' names, sorted.
func (t *Tracks) Marks() []string { return slices.Clone(t.marks) }

// Cells returns the cells' names, sorted.
func (t *Tracks) Cells() []string {
	var cells []string
	for _, track := range t.tracks {
		cells = append(cells, track.cell)
	}
	return slices.Compact(cells)
}

// Bins returns the number of bins in all cells together.
func (t *Tracks) Bins() (bins int) {
	for _, w := range windowsOf(t.tracks...) {
		bins += w.end - w.start
	}
	return bins
}

// Warnings are sentences on what looks wrong in the files.
func (t *Tracks) Warnings() []string { return slices.Clone(t.warnings) }

func (t *Tracks) ofCell(cell string) []*track {
	return slices.DeleteFunc(slices.Clone(t.tracks), func(k *track) bool { return k.cell != cell })
}
