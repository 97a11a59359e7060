package chromatin

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/system/parallel"
)

// Results say what [Model.WriteResults] writes, and where.
type Results struct {
	decode.Options
	// Write stores what fill writes, as a file of the given name, which may start with a folder and a
	// slash. It is called from several goroutines at once.
	Write      func(name string, fill func(io.Writer) error) error
	Posteriors bool
	Regions    []*Regions
	Comparison *Comparison // shown in the report, unless nil
}

// WriteResults segments every cell, and writes ChromHMM's files, the states' lengths and a report.
// It returns sentences on what looks wrong, such as a state that no segment has.
func (m *Model) WriteResults(ctx context.Context, tracks *Tracks, results Results) (warnings []string, err error) {
	if warnings, err = m.matchMarks(tracks); err != nil {
		return nil, err
	}
	all := m.newCensus(results.Regions)
	for _, cell := range tracks.Cells() {
		segments, err := m.Segment(ctx, tracks, cell, results.Options)
		if err != nil {
			return nil, err
		}
		all.add(segments)
		if err := m.writeCell(cell, segments, results); err != nil {
			return nil, err
		}
	}
	if results.Posteriors {
		if err := m.writeAllPosteriors(ctx, tracks, results); err != nil {
			return nil, err
		}
	}
	warnings = append(warnings, m.doubts(all)...)
	page := m.report(tracks, all, results.Comparison, append(tracks.Warnings(), warnings...))
	return warnings, results.writeFiles([]file{
		{fmt.Sprintf("emissions_%d.txt", m.States()), m.writeEmissions},
		{fmt.Sprintf("transitions_%d.txt", m.States()), m.writeTransitions},
		{fmt.Sprintf("lengths_%d.txt", m.States()), m.writeLengths},
		{fmt.Sprintf("report_%d.html", m.States()), page.Write},
	})
}

type file struct {
	name string
	fill func(io.Writer) error
}

func (r Results) writeFiles(files []file) error {
	for _, f := range files {
		if err := r.Write(f.name, f.fill); err != nil {
			return err
		}
	}
	return nil
}

func (m *Model) writeCell(cell string, segments []Segment, results Results) error {
	stem := fmt.Sprintf("%s_%d", cell, m.States())
	files := []file{
		{stem + "_segments.bed", func(w io.Writer) error { return writeSegments(w, segments) }},
		{stem + "_dense.bed", func(w io.Writer) error { return writeDense(w, stem, segments, stateColors(m.States())) }},
	}
	if len(results.Regions) > 0 {
		own := m.newCensus(results.Regions)
		own.add(segments)
		files = append(files, file{stem + "_overlap.txt", own.writeOverlap})
	}
	return results.writeFiles(files)
}

func (m *Model) writeAllPosteriors(ctx context.Context, tracks *Tracks, results Results) error {
	threads, err := m.posteriorThreads(ctx, tracks, results.Threads)
	if err != nil {
		return err
	}
	failures := make([]error, len(tracks.tracks))
	err = parallel.Each(ctx, threads, len(tracks.tracks), func(i int) {
		t := tracks.tracks[i]
		failures[i] = results.Write(fmt.Sprintf("POSTERIOR/%s_%d_%s_posterior.txt", t.cell, m.States(), t.chromosome),
			func(w io.Writer) error { return m.writePosteriors(ctx, w, t, results.Options) })
	})
	return cmp.Or(err, cmp.Or(failures...))
}

func (m *Model) doubts(all *census) (warnings []string) {
	var unused []int
	for state, segments := range all.segments {
		if segments == 0 {
			unused = append(unused, state+1)
		}
	}
	if len(unused) > 0 {
		warnings = append(warnings, fmt.Sprintf("No segment is in the states %v of %d. This input may hold fewer states than that.", unused, m.States()))
	}
	if m.thinnedTo > 0 {
		warnings = append(warnings, fmt.Sprintf("The marks combine in so many ways that %d states were trained on a sample of only %d bins.", m.States(), m.thinnedTo))
	}
	if rounds := len(m.p.History.Rounds); rounds > 0 && !m.p.History.Converged {
		warnings = append(warnings, fmt.Sprintf("Training of %d states stopped after %d rounds, before it converged.", m.States(), rounds))
	}
	return warnings
}
