package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/file/output"
	"github.com/annotate/annotate/internal/report/genereport"
)

// sumUp ends a run of the gene finder: it writes the report unless page is nil, commits the
// outputs, and only then says that all is done. The tally is nil if the run only trained.
func (j *job) sumUp(c *cli.Context, page *output.File, m *gene.Model, tally *genereport.Tally) error {
	if page != nil {
		if err := genereport.Page("Genes of "+genomeName(c), m, tally, j.warnings).Write(page); err != nil {
			return err
		}
	}
	if err := j.outputs.Commit(); err != nil {
		return err
	}
	event := j.log.Info().Str("domain", string(m.Domain())).Int("code", m.Code()).
		Int("rounds", len(m.History().Rounds)).Int("warnings", len(j.warnings))
	if tally != nil {
		event.Int("sequences", tally.Sequences).Int("bases", tally.Bases).Int("genes", tally.Genes).Float64("coding_share", tally.CodingShare())
		event.Int("transcripts", tally.Transcripts)
		if s := tally.Support; s != nil {
			event.Int("introns", s.Introns).Int("supported_introns", s.Supported).Int("junctions", s.Junctions).Int("used_junctions", s.Used)
		}
	}
	start, format, separator := "done: ", "%s %v", ", "
	if j.console.interactive {
		start, format, separator = "done\n", "  %-13s %v", "\n"
	}
	var items []string
	for _, fact := range genereport.Facts(m, tally) {
		items = append(items, fmt.Sprintf(format, fact.Name, fact.Value))
	}
	items = append(items, fmt.Sprintf(format, "warnings", len(j.warnings)))
	event.Msg(start + strings.Join(items, separator))
	return nil
}
