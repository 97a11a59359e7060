package main

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/accuracy"
)

func evalCommand() *cli.Command {
	return &cli.Command{
		Name:      "eval",
		Usage:     "score predicted genes against a reference",
		ArgsUsage: "REFERENCE PREDICTED",
		Description: `Both files are GFF3 or GTF. Sn is the share of the reference that was predicted, and
Pr the share of the predictions that are in the reference, in percent, at five levels:

  base        coding bases, by strand
  exon        distinct coding pieces with both ends right
  stop        genes whose last coding base is right
  gene        genes with a transcript that is right from start to stop
  transcript  distinct coding transcripts that are right from start to stop

Example:
  annotate eval reference.gff3 genes.gff`,
		Flags:  withCommonFlags(&cli.BoolFlag{Name: "json", DisableDefaultText: true, Usage: "write the scores as JSON"}),
		Action: action(evaluate),
	}
}

func evaluate(c *cli.Context, j *job) error {
	if c.NArg() != 2 {
		return usageErrorf("eval takes two files, the reference and the predicted genes; see 'annotate eval --help'")
	}
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return err
	}
	reference, err := readKnownGenes(c.Args().Get(0))
	if err != nil {
		return err
	}
	predicted, err := gff.ReadFile(c.Args().Get(1))
	if err != nil {
		return err
	}
	if len(predicted) > 0 && !shareSequence(reference, predicted) {
		return fmt.Errorf("the files have no sequence name in common: %s has %s, and %s has %s",
			input.Name(c.Args().Get(0)), input.Excerpt(reference[0].SeqID), input.Name(c.Args().Get(1)), input.Excerpt(predicted[0].SeqID))
	}
	levels := accuracy.Compare(reference, predicted)
	if c.Bool("json") {
		return writeScoresAsJSON(out, levels)
	}
	for _, l := range levels {
		if _, err := fmt.Fprintf(out, "%s  Sn %6.2f  Pr %6.2f  F1 %6.2f\n", l.Name, l.Sensitivity(), l.Precision(), l.F1()); err != nil {
			return err
		}
	}
	return nil
}

// readKnownGenes reads a file that is of no use without genes.
func readKnownGenes(path string) ([]gff.Gene, error) {
	genes, err := gff.ReadFile(path)
	if err == nil && len(genes) == 0 {
		err = fmt.Errorf("%s: the file has no CDS rows, so no coding genes", input.Name(path))
	}
	return genes, err
}

func shareSequence(a, b []gff.Gene) bool {
	names := map[string]bool{}
	for _, g := range a {
		names[g.SeqID] = true
	}
	return slices.ContainsFunc(b, func(g gff.Gene) bool { return names[g.SeqID] })
}

func writeScoresAsJSON(out io.Writer, levels []accuracy.Level) error {
	type scores struct{ Sn, Pr, F1 json.Number }
	rounded := func(percent float64) json.Number { return json.Number(fmt.Sprintf("%.2f", percent)) }
	byLevel := map[string]scores{}
	for _, l := range levels {
		byLevel[l.Name] = scores{rounded(l.Sensitivity()), rounded(l.Precision()), rounded(l.F1())}
	}
	return json.NewEncoder(out).Encode(byLevel)
}
