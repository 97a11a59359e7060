package chromatin

import (
	"context"
	"errors"
	"fmt"

	"github.com/annotate/annotate/decode"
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
	var segments []Segment
	for _, track := range chromosomes {
		if track.bins == 0 {
			continue
		}
		fitted := options
		var err error
		if fitted.Threads, err = m.need(track, false).Threads(ctx, options.Threads); err != nil {
			return nil, m.tooLarge(track, err)
		}
		paths, err := decode.Viterbi(ctx, m.over(track), [][]uint32{track.symbols()}, fitted)
		if err != nil {
			return nil, m.locate(err, track)
		}
		for i, s := range paths[0].Segments {
			if i == 0 || segments[len(segments)-1].State != s.State+1 {
				segments = append(segments, Segment{Chromosome: track.chromosome, Start: s.Start * m.p.BinSize, State: s.State + 1})
			}
			segments[len(segments)-1].End = s.End * m.p.BinSize
		}
	}
	return segments, nil
}

// over returns the model for decoding a track's symbols.
func (m *Model) over(t *track) *decode.HSMM {
	return m.p.WithEmissions(bernoulli{m.p.Emissions, t.patternsOver(m.p.Marks)}.Scores())
}

// locate says where in a track the data is impossible, which only an edited model can find.
func (m *Model) locate(err error, t *track) error {
	if at, ok := errors.AsType[*decode.ImpossibleError](err); ok {
		return fmt.Errorf("%s: the data is impossible under the model: no path reaches bin %d, at %s:%d",
			t.file, at.Position+1, t.chromosome, at.Position*m.p.BinSize)
	}
	return err
}
