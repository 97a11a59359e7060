package chromatin

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Join makes tracks of signals. A mark is missing in a cell that lacks it. On a chromosome that it lacks,
// it is missing too, or has no reads.
func Join(signals []*Signal) (*Tracks, error) {
	t, cells, kinds := &Tracks{}, map[string]map[string]*Signal{}, map[string]*Signal{}
	for _, s := range signals {
		if other := kinds[s.mark]; other != nil && other.kind != s.kind {
			return nil, fmt.Errorf("%s is given as %s for %s and as %s for %s; a mark needs one kind of file in all cells", s.mark, other.kind, other.cell, s.kind, s.cell)
		}
		if cells[s.cell] == nil {
			cells[s.cell] = map[string]*Signal{}
		}
		if cells[s.cell][s.mark] != nil {
			return nil, fmt.Errorf("%s of %s is given twice", s.mark, s.cell)
		}
		cells[s.cell][s.mark], kinds[s.mark] = s, s
		if s.cut > 0 {
			t.warnings = append(t.warnings, fmt.Sprintf("%s of %s is far higher in %d of its bins than in any other, and is cut down there. They may be repeats that a blacklist would leave out.", s.mark, s.cell, s.cut))
		}
		if len(s.observations) <= 2 {
			t.warnings = append(t.warnings, fmt.Sprintf("%s of %s is the same in every bin, so it tells no states apart.", s.mark, s.cell))
		}
	}
	if t.marks = slices.Sorted(maps.Keys(kinds)); len(t.marks) > maxMarks {
		return nil, fmt.Errorf("there are %d different marks, and the limit is %d", len(t.marks), maxMarks)
	}
	for _, cell := range slices.Sorted(maps.Keys(cells)) {
		if err := t.addCell(cell, cells[cell]); err != nil {
			return nil, err
		}
	}
	if t.Bins() == 0 {
		return nil, errors.New("the signals hold no bins")
	}
	slices.SortFunc(t.tracks, compareTracks)
	for _, mark := range t.marks {
		t.scales = append(t.scales, commonScale(slices.DeleteFunc(slices.Clone(signals), func(s *Signal) bool { return s.mark != mark })))
	}
	return t, nil
}

func (t *Tracks) addCell(cell string, signals map[string]*Signal) error {
	bins := map[string]int{}
	for _, mark := range t.marks {
		if signals[mark] == nil {
			t.warnings = append(t.warnings, fmt.Sprintf("%s has no %s. It counts as missing there.", cell, mark))
			continue
		}
		for chromosome, codes := range signals[mark].codes {
			if known, seen := bins[chromosome]; seen && known != len(codes) {
				return fmt.Errorf("the marks of %s differ on how many bins %s has", cell, chromosome)
			}
			bins[chromosome] = len(codes)
		}
	}
	for chromosome, count := range bins {
		t.tracks = append(t.tracks, &track{file: cell, cell: cell, chromosome: chromosome, bins: count, signals: signals})
	}
	return nil
}

// scale is what a model knows of a mark, besides its law in each state.
type scale struct {
	Kind Kind `json:"kind"`
	// Level is the mean size of a value, over the cells trained on. Every cell is scaled to it.
	Level float64 `json:"level"`

	noise noise // for training alone
}

// The limits of a level, far beyond any unit of signal.
const minLevel, maxLevel = 1e-30, 1e30

// commonScale is the mean of those of a mark's cells.
func commonScale(signals []*Signal) scale {
	slices.SortFunc(signals, func(a, b *Signal) int { return cmp.Compare(a.cell, b.cell) })
	var level, deviation, ties, cells float64
	for _, s := range signals {
		if s.level > 0 {
			level, deviation, ties, cells = level+s.level, deviation+s.noise.deviation, ties+s.noise.ties, cells+1
		}
	}
	return scale{signals[0].kind, max(cmp.Or(ratio(level, cells), 1), minLevel), noise{max(ratio(deviation, cells), leastNoise), ratio(ties, cells)}}
}
