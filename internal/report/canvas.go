package report

import (
	"fmt"
	"html"
	"strings"
)

// Color is red, green and blue.
type Color [3]uint8

// The colours of text, grid lines and data.
var (
	Ink    = Color{0x1f, 0x23, 0x28}
	Grid   = Color{0xe4, 0xe8, 0xec}
	White  = Color{0xff, 0xff, 0xff}
	Blue   = Color{0x09, 0x55, 0xb0}
	Orange = Color{0xd5, 0x5e, 0x00}
	Green  = Color{0x00, 0x8a, 0x63}
)

func (c Color) String() string { return fmt.Sprintf("#%02x%02x%02x", c[0], c[1], c[2]) }

// Anchor says which part of a text lies at its position.
type Anchor int

// The anchors.
const (
	Start Anchor = iota
	Middle
	End
)

// Canvas is an SVG drawing, in pixels from the top left. The zero value is empty and ready.
type Canvas struct {
	body strings.Builder
}

// Add appends markup for a shape that has no method here. String arguments are escaped.
func (c *Canvas) Add(format string, args ...any) {
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			args[i] = html.EscapeString(strings.ToValidUTF8(text, "\ufffd"))
		}
	}
	fmt.Fprintf(&c.body, format, args...)
}

// Rect fills a rectangle, which shows the tooltip, if any, under the pointer.
func (c *Canvas) Rect(x, y, width, height float64, fill Color, tooltip string) {
	c.Add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s">`, x, y, width, height, fill)
	if tooltip != "" {
		c.Add(`<title>%s</title>`, tooltip)
	}
	c.Add(`</rect>`)
}

// Text writes a line of text, centred vertically on y.
func (c *Canvas) Text(x, y float64, anchor Anchor, fill Color, text string) {
	c.TurnedText(x, y, 0, anchor, fill, text)
}

// TurnedText is [Canvas.Text], turned anticlockwise about its position.
func (c *Canvas) TurnedText(x, y float64, degrees int, anchor Anchor, fill Color, text string) {
	c.Add(`<text transform="translate(%.1f %.1f) rotate(%d)" dy=".35em" text-anchor="%s" fill="%s" pointer-events="none">%s</text>`,
		x, y, -degrees, [...]string{"start", "middle", "end"}[anchor], fill, text)
}

// Figure finishes the drawing.
func (c *Canvas) Figure(caption string, width, height float64) Figure {
	return Figure{caption, fmt.Sprintf(`<svg role="img" width="%.0f" height="%.0f">%s</svg>`, width, height, &c.body)}
}
