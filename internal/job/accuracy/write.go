package accuracy

import (
	"encoding/json"
	"fmt"
	"io"
)

// WriteText writes a line of scores for each level.
func WriteText(out io.Writer, levels []Level) error {
	for _, l := range levels {
		if _, err := fmt.Fprintf(out, "%s  Sn %6.2f  Pr %6.2f  F1 %6.2f\n", l.Name, l.Sensitivity(), l.Precision(), l.F1()); err != nil {
			return err
		}
	}
	return nil
}

// WriteJSON writes the scores as one object, with a key for each level.
func WriteJSON(out io.Writer, levels []Level) error {
	type scores struct{ Sn, Pr, F1 json.Number }
	rounded := func(percent float64) json.Number { return json.Number(fmt.Sprintf("%.2f", percent)) }
	byLevel := map[string]scores{}
	for _, l := range levels {
		byLevel[l.Name] = scores{rounded(l.Sensitivity()), rounded(l.Precision()), rounded(l.F1())}
	}
	return json.NewEncoder(out).Encode(byLevel)
}
