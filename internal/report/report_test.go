package report

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTextStaysText(t *testing.T) {
	const hostile = `"></svg><script>alert(1)</script>`
	labels := []string{hostile}
	series := Series{Name: hostile, X: []float64{1, 2, 3}, Y: []float64{5, math.Inf(-1), math.NaN()}}
	figures := []Figure{
		Chart{Caption: hostile, XLabel: hostile, YLabel: hostile, Series: []Series{series}}.Figure(),
		Chart{}.Figure(),
		HeatMap{Caption: hostile, Rows: labels, Columns: labels, Values: [][]float64{{0.5}}}.Figure(),
	}
	for _, figure := range figures {
		if err := xml.Unmarshal([]byte(figure.svg), new(struct{})); err != nil {
			t.Errorf("%v in %s", err, figure.svg)
		}
	}
	page := Page{hostile, []Fact{{hostile, hostile}}, labels, []Section{{hostile, hostile, figures, &Table{labels, [][]string{labels}}}}}
	var out strings.Builder
	if err := page.Write(&out); err != nil {
		t.Fatal(err)
	}
	for _, unwanted := range []string{"<script", "NaN", "Inf", "%!"} {
		if strings.Contains(out.String(), unwanted) {
			t.Errorf("the page holds %q", unwanted)
		}
	}
	if !strings.Contains(out.String(), "&lt;script&gt;alert(1)") {
		t.Error("the text is lost")
	}
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		values []float64
		whole  bool
		want   []string
	}{
		{[]float64{0, 0.31}, false, []string{"0", "0.1", "0.2", "0.3"}},
		{[]float64{1, 3}, true, []string{"1", "2", "3"}},
		{[]float64{-1.26e6, -1.12e6}, false, []string{"−1.25M", "−1.2M", "−1.15M"}},
	} {
		var got []string
		for _, label := range newAxis(c.values, 0, 100).ticks(c.whole) {
			got = append(got, label)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%v: got %q, want %q", c.values, got, c.want)
		}
	}
}
