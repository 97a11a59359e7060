package chromatin

import (
	"context"
	"fmt"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/system/memory"
)

// Most memory goes to tables with a score for each state and pattern. They are small with a dozen
// marks, but with several dozen nearly every bin may have a pattern of its own.

const symbolBytes = 4

// need is the memory to decode a track, by Viterbi or by forward-backward.
func (m *Model) need(t *track, allPaths bool) memory.Need {
	if t.signals != nil {
		symbols := 0
		for _, signal := range t.signals {
			symbols += len(signal.observations)
		}
		return hsmm.Need(m.p.Durations, symbols, t.bins, allPaths)
	}
	need := hsmm.Need(m.p.Durations, len(t.patterns), t.bins, allPaths)
	need.Shared += symbolBytes * t.bins
	return need
}

func (m *Model) tooLarge(t *track, err error) error {
	if t.signals != nil {
		return fmt.Errorf("decoding %d states over %s of %s %w; allow it more, or use fewer states", m.States(), t.chromosome, t.cell, err)
	}
	return fmt.Errorf("%s: decoding %d states over its %d combinations of marks %w; allow it more, or use fewer states or marks",
		t.file, m.States(), len(t.patterns), err)
}

// posteriorThreads returns how many tracks have room for forward-backward at once.
func (m *Model) posteriorThreads(ctx context.Context, tracks *Tracks, threads int) (int, error) {
	var largest *track
	most := 0
	for _, t := range tracks.tracks {
		if need := m.need(t, true); need.Shared+need.Each > most {
			largest, most = t, need.Shared+need.Each
		}
	}
	threads, err := memory.Need{Each: most}.Threads(ctx, threads)
	if err != nil {
		return 0, m.tooLarge(largest, err)
	}
	return threads, nil
}

// trainingThreads returns how many models have room to train on the sample at once.
func trainingThreads(ctx context.Context, s sample, states, threads int) (int, error) {
	need := hsmm.Need(startingChain(states).Durations, s.symbols(), s.bins(), false)
	// The counts of two rounds take as much again as the model's tables.
	threads, err := memory.Need{Each: 2*need.Shared + need.Each}.Threads(ctx, threads)
	if err != nil {
		return 0, fmt.Errorf("training %d states on %d combinations or strengths of marks %w; allow it more, or use fewer states or marks", states, s.symbols(), err)
	}
	return threads, nil
}
