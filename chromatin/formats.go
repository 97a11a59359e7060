package chromatin

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/report"
)

// stateColumn heads the first column of ChromHMM's tables. Scripts look it up by this name.
const stateColumn = "State (Emission order)"

func writeSegments(w io.Writer, segments []Segment) error {
	out := bufio.NewWriter(w)
	for _, s := range segments {
		fmt.Fprintf(out, "%s\t%d\t%d\tE%d\n", s.Chromosome, s.Start, s.End, s.State)
	}
	return out.Flush()
}

func writeDense(w io.Writer, name string, segments []Segment, colors []report.Color) error {
	out := bufio.NewWriter(w)
	name = strings.ReplaceAll(name, `"`, "'") // track lines have no escape for a quote
	fmt.Fprintf(out, "track name=\"%s\" description=\"%[1]s (Emission ordered)\" visibility=1 itemRgb=\"On\"\n", name)
	for _, s := range segments {
		color := colors[s.State-1]
		fmt.Fprintf(out, "%s\t%d\t%d\t%d\t0\t.\t%[2]d\t%[3]d\t%[5]d,%d,%d\n", s.Chromosome, s.Start, s.End, s.State, color[0], color[1], color[2])
	}
	return out.Flush()
}

// stateColors runs from red through green to violet, with the last, emptiest state in pale grey.
func stateColors(states int) []report.Color {
	ramp := []report.Color{{200, 0, 30}, {255, 130, 0}, {245, 215, 0}, {40, 160, 60}, {0, 190, 210}, {30, 80, 210}, {140, 80, 190}}
	colors := make([]report.Color, states)
	span := max(states-2, 1)
	for state := range states - 1 {
		at, part := state*(len(ramp)-1)/span, state*(len(ramp)-1)%span
		for i := range colors[state] {
			colors[state][i] = uint8((int(ramp[at][i])*(span-part) + int(ramp[min(at+1, len(ramp)-1)][i])*part) / span)
		}
	}
	colors[states-1] = report.Color{225, 225, 225}
	return colors
}

func (m *Model) writeEmissions(w io.Writer) error {
	return writeTable(w, append([]string{stateColumn}, m.p.Marks...), numbered("", m.States()), m.p.means())
}

// writeTransitions gives the chance of each state in the next bin, as ChromHMM means it: the diagonal
// is what a geometric length of the same mean would have.
func (m *Model) writeTransitions(w io.Writer) error {
	rows := hsmm.CloneMatrix(m.p.Transitions)
	for from, row := range rows {
		mean := hsmm.MeanLength(m.p.Durations[from])
		for to := range row {
			row[to] /= mean
		}
		row[from] += 1 - 1/mean
	}
	states := numbered("", m.States())
	return writeTable(w, append([]string{`State (from\to) (Emission order)`}, states...), states, rows)
}

func (m *Model) writeLengths(w io.Writer) error {
	header := slices.Concat([]string{stateColumn, "Mean (bases)"}, numbered("Bins=", explicitBins), []string{"Longer"})
	rows := make([][]float64, m.States())
	for state, law := range m.p.Durations {
		rows[state] = []float64{hsmm.MeanLength(law) * float64(m.p.BinSize)}
		for bins := 1; bins <= explicitBins; bins++ {
			rows[state] = append(rows[state], hsmm.Exactly(law, bins))
		}
		rows[state] = append(rows[state], hsmm.AtLeast(law, explicitBins+1))
	}
	return writeTable(w, header, numbered("", m.States()), rows)
}

// writeOverlap follows ChromHMM's OverlapEnrichment, whose last row is each file's share of the genome.
func (c *census) writeOverlap(w io.Writer) error {
	rows, base := c.enrichments(), []float64{100}
	for state, row := range rows {
		rows[state] = slices.Insert(row, 0, c.percent(c.bases[state]))
	}
	for _, overlaps := range c.overlaps {
		base = append(base, c.percent(hsmm.Sum(overlaps)))
	}
	return writeTable(w, append([]string{stateColumn, "Genome %"}, c.regionNames()...), append(numbered("", len(rows)), "Base"), append(rows, base))
}

func writeTable(w io.Writer, header, labels []string, rows [][]float64) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, strings.Join(header, "\t"))
	for i, row := range rows {
		out.WriteString(labels[i])
		for _, value := range row {
			fmt.Fprintf(out, "\t%.10g", value)
		}
		out.WriteByte('\n')
	}
	return out.Flush()
}

// numbered returns prefix1, prefix2 and so on.
func numbered(prefix string, count int) []string {
	labels := make([]string, count)
	for i := range labels {
		labels[i] = prefix + strconv.Itoa(i+1)
	}
	return labels
}

// writePosteriors writes a row for every bin, so that its number gives its place. One outside the regions is all zeros.
func (m *Model) writePosteriors(ctx context.Context, w io.Writer, t *track, options decode.Options) error {
	if _, err := fmt.Fprintf(w, "%s\t%s\n%s\n", t.cell, t.chromosome, strings.Join(numbered("E", m.States()), "\t")); err != nil || t.bins == 0 {
		return err
	}
	var text []byte
	windows, written, outside := windowsOf(t), 0, []byte(strings.Repeat("0\t", m.States()-1)+"0\n")
	skipTo := func(bin int) (err error) {
		for ; written < bin && err == nil; written++ {
			_, err = w.Write(outside)
		}
		return err
	}
	err := m.over(windows).Posteriors(ctx, &m.p.Chain, options, func(sequence, _ int, rows []float64) error {
		if err := skipTo(windows[sequence].start); err != nil {
			return err
		}
		text, written = text[:0], written+len(rows)/m.States()
		for row := range slices.Chunk(rows, m.States()) {
			for _, p := range row {
				// Four decimals, by hand: strconv would take longer than forward-backward.
				n := int(math.Round(p * 1e4))
				text = append(text, '0'+byte(n/1e4), '.', '0'+byte(n/1e3%10), '0'+byte(n/100%10), '0'+byte(n/10%10), '0'+byte(n%10), '\t')
			}
			text[len(text)-1] = '\n'
		}
		_, err := w.Write(text)
		return err
	})
	if err != nil {
		return err
	}
	return skipTo(t.bins)
}
