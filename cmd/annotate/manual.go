package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

const exitCodesText = `Exit codes:
  0      success, perhaps with warnings
  1      failure: bad input, a failed write, no such back end
  2      a mistake on the command line
  128+N  ended by signal N: 130 for Ctrl-C, 141 for a closed pipe, 143 for kill`

func manCommand() *cli.Command {
	return &cli.Command{
		Name:        "man",
		Usage:       "write the manual page",
		Description: "Example:\n  annotate man | man -l -",
		Action:      func(c *cli.Context) error { return writeManPage(c.App.Writer, c.App) },
	}
}

// writeManPage sets the help texts in roff. The cli package's own page runs the examples
// together into paragraphs, and drops the commands' descriptions.
func writeManPage(w io.Writer, app *cli.App) error {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH ANNOTATE 1 \"\" \"annotate %s\" \"User Commands\"\n.SH NAME\nannotate \\- %s\n", app.Version, roff(app.Usage))
	fmt.Fprintf(&page, ".SH SYNOPSIS\n.nf\n%s\n.fi\n.SH DESCRIPTION\n", roff(app.UsageText))
	writeRoffText(&page, app.Description)
	page.WriteString(".SH OPTIONS\n")
	writeRoffFlags(&page, app.VisibleFlags(), nil)
	page.WriteString(".SH COMMANDS\nCommands that do work also take \\-\\-output, \\-\\-threads, \\-\\-backend, \\-\\-device, \\-\\-quiet and \\-\\-log\\-format.\n")
	for _, command := range app.VisibleCommands() {
		fmt.Fprintf(&page, ".SS \"annotate %s\"\n%s.\n", roff(strings.TrimSpace(command.Name+" "+command.ArgsUsage)), roff(strings.ToUpper(command.Usage[:1])+command.Usage[1:]))
		writeRoffText(&page, command.Description)
		writeRoffFlags(&page, command.VisibleFlags(), append(withCommonFlags(), cli.HelpFlag))
	}
	_, err := io.WriteString(w, page.String())
	return err
}

// writeRoffText fills paragraphs, and leaves indented lines as they are.
func writeRoffText(page *strings.Builder, text string) {
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		page.WriteString(".PP\n")
		for line := range strings.SplitSeq(paragraph, "\n") {
			if strings.HasPrefix(line, " ") {
				fmt.Fprintf(page, ".nf\n%s\n.fi\n", roff(line))
			} else {
				fmt.Fprintf(page, "%s\n", roff(line))
			}
		}
	}
}

func writeRoffFlags(page *strings.Builder, flags, omit []cli.Flag) {
	for _, flag := range flags {
		if findFlag(omit, "-"+flag.Names()[0]) == nil {
			names, usage, _ := strings.Cut(flag.String(), "\t")
			fmt.Fprintf(page, ".TP\n\\fB%s\\fR\n%s\n", roff(names), roff(usage))
		}
	}
}

func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n", "\n\\&").Replace(text)
}
