package main

import (
	"fmt"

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
	var files [2]accuracy.File
	for i, read := range []func(string) ([]gff.Gene, error){j.readKnownGenes, j.readGenes} {
		files[i].Name = input.Name(c.Args().Get(i))
		if files[i].Genes, err = read(c.Args().Get(i)); err != nil {
			return err
		}
	}
	if err := accuracy.Reconcile(files[0], files[1], j.warn); err != nil {
		return err
	}
	levels := accuracy.Compare(files[0].Genes, files[1].Genes)
	if c.Bool("json") {
		return accuracy.WriteJSON(out, levels)
	}
	return accuracy.WriteText(out, levels)
}

func (j *job) readGenes(path string) ([]gff.Gene, error) {
	genes, warnings, err := gff.ReadFileWithWarnings(path)
	j.warnAll(warnings)
	return genes, err
}

// readKnownGenes reads a file that is of no use without genes.
func (j *job) readKnownGenes(path string) ([]gff.Gene, error) {
	genes, err := j.readGenes(path)
	if err == nil && len(genes) == 0 {
		err = fmt.Errorf("%s: the file has no CDS rows that can be used, so no coding genes", input.Name(path))
	}
	return genes, err
}
