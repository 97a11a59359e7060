// Package report writes self-contained HTML pages: tables and inline SVG, with no script and
// nothing fetched. Every string given to it is shown as text.
package report

import (
	_ "embed"
	"html/template"
	"io"
)

//go:embed page.html
var pageTemplate string

// Page is a whole report.
type Page struct {
	Title    string
	Facts    []Fact // the summary under the title
	Warnings []string
	Sections []Section
}

// Fact is one item of a page's summary.
type Fact struct{ Name, Value string }

// Section is a heading, a sentence or two on how to read it, figures that flow side by side, and a table.
type Section struct {
	Title   string
	Text    string
	Figures []Figure
	Table   *Table
}

// Table is a table of text.
type Table struct {
	Header []string
	Rows   [][]string
}

// Figure is a drawing with a caption. Charts, heat maps and a [Canvas] make one.
type Figure struct {
	Caption string
	svg     string
}

// SVG returns the drawing's markup, for the page's template.
func (f Figure) SVG() template.HTML {
	return template.HTML(f.svg) // Only a Canvas writes it, and that escapes all text.
}

// Write writes the page as HTML.
func (p *Page) Write(w io.Writer) error {
	parsed, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return parsed.Execute(w, p)
}
