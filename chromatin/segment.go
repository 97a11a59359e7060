package chromatin

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
)

// Segment is a stretch of one state. Start and End are in bases, as in BED, and State counts from 1.
type Segment struct {
	Chromosome string
	Start, End int
	State      int
}

// Segment returns the most probable segmentation of one cell. Neighbours differ in state.
func (m *Model) Segment(ctx context.Context, tracks *Tracks, cell string, options decode.Options) ([]Segment, error) {
	if _, err := m.matchMarks(tracks); err != nil {
		return nil, err
	}
	chromosomes := tracks.ofCell(cell)
	if len(chromosomes) == 0 {
		return nil, fmt.Errorf("there is no cell %q", cell)
	}
	// A binarized chromosome has patterns of its own, while a cell's signals share one table of scores.
	together := 1
	if tracks.scales != nil {
		together = len(chromosomes)
	}
	var segments []Segment
	for group := range slices.Chunk(chromosomes, together) {
		windows, fitted := windowsOf(group...), options
		if len(windows) == 0 {
			continue
		}
		var err error
		if fitted.Threads, err = m.need(group[0], false).Threads(ctx, options.Threads); err != nil {
			return nil, m.tooLarge(group[0], err)
		}
		paths, err := m.over(windows).Viterbi(ctx, &m.p.Chain, fitted)
		if err != nil {
			return nil, m.locate(err, windows)
		}
		for i, path := range paths {
			segments = m.appendSegments(segments, windows[i], path)
		}
	}
	return segments, nil
}

func (m *Model) appendSegments(segments []Segment, w window, path decode.Path) []Segment {
	for i, s := range path.Segments {
		if i == 0 || segments[len(segments)-1].State != s.State+1 {
			segments = append(segments, Segment{Chromosome: w.track.chromosome, Start: (w.start + s.Start) * m.p.BinSize, State: s.State + 1})
		}
		segments[len(segments)-1].End = (w.start + s.End) * m.p.BinSize
	}
	return segments
}

// over returns windows as data for the model. Binarized ones must be of one track.
func (m *Model) over(windows []window) hsmm.Data {
	if m.p.Scales != nil {
		return newSignalSample(windows, m.p.Marks, m.p.Scales).data(&m.p)
	}
	t := windows[0].track
	s, symbols := &patternSample{patterns: t.patternsOver(m.p.Marks)}, t.symbols()
	for _, w := range windows {
		s.sequences = append(s.sequences, symbols[w.start:w.end])
	}
	return s.data(&m.p)
}

// locate says where the data is impossible, which only an edited model can find.
func (m *Model) locate(err error, windows []window) error {
	if at, ok := errors.AsType[*decode.ImpossibleError](err); ok {
		w := windows[at.Sequence]
		return fmt.Errorf("%s: the data is impossible under the model: no path reaches bin %d, at %s:%d",
			w.track.file, w.start+at.Position+1, w.track.chromosome, (w.start+at.Position)*m.p.BinSize)
	}
	return err
}
