package report

import (
	"fmt"
	"slices"

	"github.com/annotate/annotate/train"
)

// PerMegabase divides a total by the size of a round that has Bases.
func PerMegabase(total float64, r train.Round) float64 { return 1e6 * total / float64(r.Bases) }

// Convergence shows a training run. Segments says what the rounds counted, such as "genes".
func Convergence(history train.History, segments string) Section {
	chart := func(caption, label string, value func(train.Round) float64) Figure {
		var series Series
		for _, round := range history.Rounds {
			series.X, series.Y = append(series.X, float64(round.Number)), append(series.Y, value(round))
		}
		return Chart{Caption: caption, XLabel: "round", YLabel: label, Series: []Series{series}, WholeX: true}.Figure()
	}
	text := fmt.Sprintf("Training converged in round %d.", len(history.Rounds))
	if !history.Converged {
		text = fmt.Sprintf("Training reached its last round, %d, before it converged.", len(history.Rounds))
	}
	// Totals would jump whenever the sample grows.
	unit, scaled := "", func(total float64, _ train.Round) float64 { return total }
	if !slices.ContainsFunc(history.Rounds, func(r train.Round) bool { return r.Bases <= 0 }) {
		unit, scaled = " per Mb", PerMegabase
	}
	return Section{Title: "Convergence", Text: text, Figures: []Figure{
		chart("Score", "nats"+unit, func(r train.Round) float64 { return scaled(r.Score, r) }),
		chart("Found", segments+unit, func(r train.Round) float64 { return scaled(float64(r.Segments), r) }),
		chart("Changed since the round before", "%", func(r train.Round) float64 { return 100 * r.Changed }),
	}}
}
