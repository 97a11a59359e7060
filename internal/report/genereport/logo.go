package genereport

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/report"
)

// A logo's measures, in pixels.
const (
	columnWidth, logoHeight       = 18.0, 110.0
	logoLeft, logoTop, logoBottom = 46.0, 10.0, 24.0
)

// glyphs are A, C, G and T as outlines that fill a square of 100, so that no font decides their height.
var glyphs = [4]struct {
	outline string
	color   report.Color
}{
	{"M0 100 39 0h22l39 100H78l-9-26H31l-9 26zM37 58h26L50 21z", report.Green},
	{"M97 30A49 50 0 1 0 97 70L77 63A28 33 0 1 1 77 37z", report.Blue},
	{"M95 28A49 50 0 1 0 98 64V47H54v15h23A28 33 0 1 1 75 35z", report.Color{0xe6, 0x9f, 0x00}},
	{"M0 0h100v17H61v83H39V17H0z", report.Color{0xcc, 0x29, 0x36}},
}

// logo draws a motif as a sequence logo (Schneider and Stephens, 1990).
func logo(motif gene.Motif) report.Figure {
	most := 0.25 // bits at the top of the axis; doubled to fit, so that weak signals show too
	for _, column := range motif.Columns {
		for most < 2 && information(column) > most {
			most *= 2
		}
	}
	var canvas report.Canvas
	const base = logoTop + logoHeight
	width := columnWidth * float64(len(motif.Columns))
	for _, share := range []float64{0, 0.5, 1} {
		canvas.Rect(logoLeft, base-share*logoHeight, width, 1, report.Grid, "")
		canvas.Text(logoLeft-4, base-share*logoHeight, report.End, report.Ink, strconv.FormatFloat(share*most, 'g', 3, 64))
	}
	canvas.TurnedText(6, base-logoHeight/2, 90, report.Middle, report.Ink, "bits")
	for i, column := range motif.Columns {
		x, y := logoLeft+float64(i)*columnWidth, base
		rarestFirst := []int{0, 1, 2, 3}
		slices.SortStableFunc(rarestFirst, func(a, b int) int { return cmp.Compare(column[a], column[b]) })
		for _, letter := range rarestFirst {
			height := column[letter] * information(column) / most * logoHeight
			y -= height
			canvas.Add(`<path transform="translate(%.1f %.2f) scale(%.2f %.4f)" fill="%s" fill-rule="evenodd" d="%s"/>`,
				x+1, y, (columnWidth-2)/100, height/100, glyphs[letter].color, glyphs[letter].outline)
		}
		if position := motif.First + i; position%2 == 0 {
			canvas.Text(x+columnWidth/2, base+12, report.Middle, report.Ink, strconv.Itoa(position))
		}
	}
	return canvas.Figure(motif.Name, logoLeft+width+columnWidth/2, base+logoBottom)
}

// information is how far a column is from even frequencies, in bits.
func information(column [4]float64) float64 {
	bits := 2.0
	for _, p := range column {
		if p > 0 {
			bits += p * math.Log2(p)
		}
	}
	return max(0, bits)
}
