package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A chart's default size and its margins, in pixels. Three fit across a page.
const (
	chartWidth, chartHeight = 360, 210
	marginLeft, marginRight = 62, 16
	marginTop, marginBottom = 22, 38
	letterWidth             = 6.5 // of the average letter, for leaving room
)

// Chart draws lines and bars on shared axes.
type Chart struct {
	Caption, XLabel, YLabel string
	Series                  []Series
	Width, Height           float64 // pixels; zero for the default
	WholeX                  bool    // put x ticks on whole numbers only
}

// Series is a line through points, or with BarWidth a histogram. Points that are not finite are left out.
type Series struct {
	Name     string // for the legend, if any
	X, Y     []float64
	BarWidth float64 // in the units of X; bars are centred on X
	Color    Color   // zero for the default
}

// Figure draws the chart.
func (c Chart) Figure() Figure {
	width, height := cmp.Or(c.Width, chartWidth), cmp.Or(c.Height, chartHeight)
	var xs, ys []float64
	for _, series := range c.Series {
		for x, y := range series.points {
			xs, ys = append(xs, x-series.BarWidth/2, x+series.BarWidth/2), append(ys, y)
			if series.BarWidth > 0 {
				ys = append(ys, 0)
			}
		}
	}
	y, left := newAxis(ys, height-marginBottom, marginTop), float64(marginLeft)
	for _, label := range y.ticks(false) {
		left = max(left, textWidth(label)+26) // leaves room for the axis's name
	}
	x := newAxis(xs, left, width-marginRight)
	var canvas Canvas
	for tick, label := range y.ticks(false) {
		canvas.Rect(x.from, tick, x.to-x.from, 1, Grid, "")
		canvas.Text(x.from-5, tick, End, Ink, label)
	}
	for tick, label := range x.ticks(c.WholeX) {
		canvas.Rect(tick, y.to, 1, y.from-y.to+4, Grid, "")
		canvas.Text(tick, y.from+12, Middle, Ink, label)
	}
	canvas.Text((x.from+x.to)/2, height-9, Middle, Ink, c.XLabel)
	canvas.TurnedText(8, (y.from+y.to)/2, 90, Middle, Ink, c.YLabel)
	legend := x.from
	for i, series := range c.Series {
		series.Color = cmp.Or(series.Color, [...]Color{Blue, Orange, Green, Ink}[i%4])
		series.draw(&canvas, x, y)
		if series.Name != "" {
			canvas.Rect(legend, 5, 10, 10, series.Color, "")
			canvas.Text(legend+14, 10, Start, Ink, series.Name)
			legend += 26 + textWidth(series.Name)
		}
	}
	return canvas.Figure(c.Caption, width, height)
}

func (s Series) points(yield func(x, y float64) bool) {
	for i, x := range s.X {
		if sum := x + s.Y[i]; !math.IsNaN(sum) && !math.IsInf(sum, 0) && !yield(x, s.Y[i]) {
			return
		}
	}
}

func (s Series) draw(canvas *Canvas, xAxis, yAxis axis) {
	if s.BarWidth > 0 {
		for x, y := range s.points {
			left, right := xAxis.pixel(x-s.BarWidth/2), xAxis.pixel(x+s.BarWidth/2)
			top, bottom := yAxis.pixel(max(y, 0)), yAxis.pixel(min(y, 0))
			canvas.Rect(left, top, max(right-left-0.5, 0.5), bottom-top, s.Color, "")
		}
		return
	}
	canvas.Add(`<polyline fill="none" stroke="%s" stroke-width="2" stroke-linecap="round" stroke-linejoin="round" points="`, s.Color)
	for x, y := range s.points {
		// Each point goes in twice, so that a lone one shows as a dot.
		canvas.Add(`%.1[1]f,%.1[2]f %.1[1]f,%.1[2]f `, xAxis.pixel(x), yAxis.pixel(y))
	}
	canvas.Add(`"/>`)
}

// axis maps the values low to high onto the pixels from to to.
type axis struct{ low, high, from, to float64 }

func newAxis(values []float64, from, to float64) axis {
	if len(values) == 0 {
		return axis{0, 1, from, to}
	}
	low, high := slices.Min(values), slices.Max(values)
	if pad := max(math.Abs(low)*1e-9, 1e-12); high-low < pad {
		high = low + max(pad, 1)
	}
	return axis{low, high, from, to}
}

func (a axis) pixel(value float64) float64 {
	return a.from + float64((value-a.low)/(a.high-a.low)*(a.to-a.from))
}

// ticks yields the pixel and label of round values: multiples of 1, 2 or 5 times a power of ten.
func (a axis) ticks(whole bool) func(yield func(float64, string) bool) {
	const mostTicks = 6
	step := 1e-13
	for i := 0; (a.high-a.low)/step > mostTicks || whole && step < 0.9; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	unit, suffix := 1.0, ""
	if largest := max(-a.low, a.high); largest >= 1e6 {
		unit, suffix = 1e6, "M"
	} else if largest >= 1e4 {
		unit, suffix = 1e3, "k"
	}
	return func(yield func(float64, string) bool) {
		for n := int64(math.Ceil(a.low/step - 1e-6)); float64(n) <= a.high/step+1e-6; n++ {
			label := strconv.FormatFloat(float64(n)*step/unit, 'g', 8, 64)
			if n != 0 {
				label += suffix
			}
			if !yield(a.pixel(float64(float64(n)*step)), strings.Replace(label, "-", "−", 1)) {
				return
			}
		}
	}
}

func textWidth(text string) float64 {
	return float64(letterWidth * float64(len([]rune(text))))
}
