package report

import "fmt"

const (
	cellWidth, cellHeight = 38, 22 // pixels
	longestLabel          = 28     // letters; tooltips keep the whole label
)

// HeatMap draws a matrix with a number in each cell.
type HeatMap struct {
	Caption       string
	Rows, Columns []string
	Values        [][]float64
	// Shades runs from 0 (white) to 1 (dark). If nil, Values serve.
	Shades [][]float64
	// RowColors, unless nil, puts a swatch by each row's label.
	RowColors []Color
}

// Figure draws the heat map.
func (h HeatMap) Figure() Figure {
	var canvas Canvas
	left, top := widest(h.Rows)+24, widest(h.Columns)+14
	right := 0.0
	for j, label := range h.Columns {
		x := left + (float64(j)+0.5)*cellWidth
		if widest(h.Columns) < cellWidth {
			top = cellHeight
			canvas.Text(x, top/2, Middle, Ink, label)
		} else {
			right = top / 2
			canvas.TurnedText(x, top-6, 60, Start, Ink, shorten(label))
		}
	}
	shades := h.Shades
	if shades == nil {
		shades = h.Values
	}
	for i, label := range h.Rows {
		y := top + float64(i*cellHeight)
		canvas.Text(left-18, y+cellHeight/2, End, Ink, shorten(label))
		if h.RowColors != nil {
			canvas.Rect(left-14, y, 10, cellHeight-1, h.RowColors[i], "")
		}
		for j, value := range h.Values[i] {
			x, ink := left+float64(j*cellWidth), Ink
			if shades[i][j] > 0.55 {
				ink = White
			}
			canvas.Rect(x, y, cellWidth-1, cellHeight-1, shade(shades[i][j]), fmt.Sprintf("%s, %s: %.4g", label, h.Columns[j], value))
			canvas.Text(x+cellWidth/2, y+cellHeight/2, Middle, ink, cellText(value))
		}
	}
	return canvas.Figure(h.Caption, left+float64(len(h.Columns)*cellWidth)+right, top+float64(len(h.Rows)*cellHeight))
}

func shade(depth float64) Color {
	if !(depth > 0) {
		depth = 0
	}
	color := Color{0xf6, 0xf8, 0xfa}
	for i, light := range color {
		color[i] = light - uint8(min(depth, 1)*float64(light-Blue[i]))
	}
	return color
}

func cellText(value float64) string {
	switch {
	case value >= 100:
		return fmt.Sprintf("%.0f", value)
	case value >= 10:
		return fmt.Sprintf("%.1f", value)
	default:
		return fmt.Sprintf("%.2f", value)
	}
}

func shorten(label string) string {
	if letters := []rune(label); len(letters) > longestLabel {
		return string(letters[:longestLabel-1]) + "…"
	}
	return label
}

func widest(labels []string) (width float64) {
	for _, label := range labels {
		width = max(width, textWidth(shorten(label)))
	}
	return width
}
