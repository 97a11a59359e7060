package chromatin

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/report"
)

func (m *Model) report(tracks *Tracks, all *census, comparison *Comparison, warnings []string) *report.Page {
	const mostNamed = 6
	cells := strings.Join(tracks.Cells(), ", ")
	if len(tracks.Cells()) > mostNamed {
		cells = strconv.Itoa(len(tracks.Cells()))
	}
	page := &report.Page{
		Title: fmt.Sprintf("Chromatin segmentation with %d states", m.States()),
		Facts: []report.Fact{
			{Name: "Cells", Value: cells},
			{Name: "Marks", Value: strconv.Itoa(len(m.p.Marks))},
			{Name: "Bins", Value: fmt.Sprintf("%d of %d bases", tracks.Bins(), m.p.BinSize)},
			{Name: "Segments", Value: fmt.Sprintf("%.0f", hsmm.Sum(all.segments))},
		},
		Warnings: warnings,
		Sections: []report.Section{m.statesSection(all)},
	}
	if len(all.regions) > 0 {
		page.Sections = append(page.Sections, m.enrichmentSection(all))
	}
	page.Sections = append(page.Sections, m.lengthsSection(all))
	if len(m.p.History.Rounds) > 0 {
		page.Sections = append(page.Sections, report.Convergence(m.p.History, "segments"))
	}
	if comparison != nil {
		page.Sections = append(page.Sections, comparison.section())
	}
	return page
}

func (m *Model) heatMap(caption string, columns []string, values, shades [][]float64) report.Figure {
	return report.HeatMap{
		Caption: caption, Rows: numbered("E", m.States()), RowColors: stateColors(m.States()),
		Columns: columns, Values: values, Shades: shades,
	}.Figure()
}

func (m *Model) statesSection(all *census) report.Section {
	table := &report.Table{Header: []string{"State", "Genome %", "Segments", "Mean length (bases)", "Chief marks"}}
	labels, shades := numbered("E", m.States()), m.p.strengths()
	meaning := "Emissions are the chance that a bin of each state has each mark."
	if m.p.Scales != nil {
		meaning = "Emissions are each mark's mean count or signal in a bin of each state, shaded by its ratio to the mark's overall mean."
	}
	for state, row := range shades {
		chief := m.chiefMarks(row)
		for mark, p := range row {
			if m.p.Scales == nil {
				row[mark] = math.Sqrt(p) // or broad, weak marks would not show
			}
		}
		table.Rows = append(table.Rows, []string{
			labels[state], fmt.Sprintf("%.2f", all.percent(all.bases[state])), fmt.Sprintf("%.0f", all.segments[state]),
			fmt.Sprintf("%.0f", ratio(all.bases[state], all.segments[state])), chief,
		})
	}
	return report.Section{
		Title: "States",
		Text: meaning + " Transitions are the chance of " +
			"each state (column) coming next, when a segment of one (row) ends. The colours are those of the browser tracks.",
		Figures: []report.Figure{m.heatMap("Emissions", m.p.Marks, m.p.means(), shades), m.heatMap("Transitions", labels, m.p.Transitions, nil)},
		Table:   table,
	}
}

// chiefMarks names the marks that are at least half as strong in a state as its strongest, strongest first.
func (m *Model) chiefMarks(probs []float64) string {
	faintest := 0.02 // about the level of noise in binarized data
	if m.p.Scales != nil {
		faintest = 0.25 // a third above the mark's mean
	}
	probability := func(mark string) float64 { return probs[slices.Index(m.p.Marks, mark)] }
	marks := slices.DeleteFunc(slices.Clone(m.p.Marks), func(mark string) bool { return probability(mark) < max(slices.Max(probs)/2, faintest) })
	slices.SortStableFunc(marks, func(a, b string) int { return cmp.Compare(probability(b), probability(a)) })
	return cmp.Or(strings.Join(marks, ", "), "none")
}

func (m *Model) enrichmentSection(all *census) report.Section {
	folds, shades := all.enrichments(), all.enrichments()
	for region := range all.regions {
		highest := 0.0
		for _, row := range folds {
			highest = max(highest, row[region])
		}
		for _, row := range shades {
			row[region] = ratio(row[region], highest)
		}
	}
	return report.Section{
		Title:   "Enrichment",
		Text:    "A state's share of the regions, over its share of the genome, in all cells together. Each column is shaded on its own scale.",
		Figures: []report.Figure{m.heatMap("Fold enrichment", all.regionNames(), folds, shades)},
	}
}

func (m *Model) lengthsSection(all *census) report.Section {
	section := report.Section{
		Title: "Lengths",
		Text: fmt.Sprintf("Bars are the segments found, and the line is the model: explicit up to %d bins, and geometric after that.",
			len(m.p.Durations[0].Probs)),
	}
	kilobases := float64(m.p.BinSize) / 1000
	for state, color := range stateColors(m.States()) {
		found, law := report.Series{BarWidth: kilobases, Color: color}, report.Series{Color: report.Ink}
		for k, count := range all.lengths[state] {
			found.X = append(found.X, float64(k+1)*kilobases)
			found.Y, law.Y = append(found.Y, ratio(100*count, all.segments[state])), append(law.Y, 100*hsmm.Exactly(m.p.Durations[state], k+1))
		}
		law.X = found.X
		longer := ratio(100*(all.segments[state]-hsmm.Sum(all.lengths[state])), all.segments[state])
		section.Figures = append(section.Figures, report.Chart{
			Caption: fmt.Sprintf("E%d (%.0f%% are longer)", state+1, longer), XLabel: "kb", YLabel: "% of segments",
			Series: []report.Series{found, law}, Width: 265, Height: 170,
		}.Figure())
	}
	return section
}

func (c *Comparison) section() report.Section {
	chart := func(caption, label string, values []float64) report.Figure {
		return report.Chart{Caption: caption, XLabel: "states", YLabel: label, WholeX: true, Series: []report.Series{{X: c.states, Y: values}}}.Figure()
	}
	return report.Section{
		Title: "Number of states",
		Text: fmt.Sprintf("%d states are suggested. Past that, a state adds under %.0f%% of the gain over a single state, or BIC rises.",
			c.Suggested, 100*worthAState),
		Figures: []report.Figure{chart("Gain in log-likelihood", "share of the best", c.gains), chart("BIC (lower is better)", "BIC", c.bics)},
	}
}
