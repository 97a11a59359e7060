package report

import (
	"fmt"

	"github.com/annotate/annotate/train"
)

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
	return Section{Title: "Convergence", Text: text, Figures: []Figure{
		chart("Score", "nats", func(r train.Round) float64 { return r.Score }),
		chart("Found", segments, func(r train.Round) float64 { return float64(r.Segments) }),
		chart("Changed since the round before", "%", func(r train.Round) float64 { return 100 * r.Changed }),
	}}
}
