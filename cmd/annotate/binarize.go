package main

import (
	"context"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/job/binarize"
	"github.com/annotate/annotate/internal/job/segment"
)

func binarizeCommand() *cli.Command {
	return &cli.Command{
		Name:      "binarize",
		Usage:     "turn reads, peaks or signal into the input of 'annotate segment'",
		ArgsUsage: "TABLE",
		Description: `TABLE has a row for each file: cell, mark, file and, optionally, a control file, parted
by tabs. Rows of one cell and mark are pooled. The files are reads (BAM, BED or BEDPE),
peaks, or signal (bedGraph or bigWig).
The result is ChromHMM's binarized files, one for each cell and chromosome.

Examples:
  annotate binarize --sizes hg38.chrom.sizes --out binarized marks.tsv
  annotate binarize --sizes genome.fa.fai --type peaks --out binarized peaks.tsv`,
		Flags: withCommonFlags(append(tableFlags(),
			outFolderFlag(),
			regionsFlag(),
			&cli.IntFlag{Name: "bin-size", Value: chromatin.DefaultBinSize, Usage: "make bins of `N` bases"},
			&cli.Float64Flag{Name: "p-value", Value: 1e-4, Usage: "call a mark at the Poisson tail `P`"},
			&cli.Float64Flag{Name: "threshold", Usage: "call a mark at a count or mean signal of `X` or more", DefaultText: "the Poisson test"},
			&cli.BoolFlag{Name: "gzip", DisableDefaultText: true, Usage: "compress the files written"},
		)...),
		Action: action(binarizeTable, "sizes", "regions"),
	}
}

func binarizeTable(c *cli.Context, j *job) error {
	if c.NArg() != 1 || c.String("sizes") == "" || c.String("out") == "" {
		return usageErrorf("binarize takes a cell-mark table, --sizes and --out; see 'annotate binarize --help'")
	}
	options := binarize.Options{BinSize: c.Int("bin-size"), PValue: c.Float64("p-value"), Threshold: c.Float64("threshold")}
	switch {
	case !(options.PValue >= 1e-100 && options.PValue <= 0.25):
		return usageErrorf("--p-value must be from 1e-100 to 0.25, not %v", options.PValue)
	case c.IsSet("threshold") && !(options.Threshold > 0):
		return usageErrorf("--threshold must be above 0, not %v", options.Threshold)
	}
	experiment, err := j.openExperiment(c, c.Args().First(), options)
	if err != nil {
		return err
	}
	if err := segment.CheckEarlierBins(c.String("out"), options.BinSize); err != nil {
		return err
	}
	folder, err := j.openFolder(c.String("out"))
	if err != nil {
		return err
	}
	if err := folder.write(segment.BinSizeFile, func(w io.Writer) error { _, err := fmt.Fprintln(w, options.BinSize); return err }); err != nil {
		return err
	}
	ending := "_binary.txt"
	if c.Bool("gzip") {
		ending += ".gz"
	}
	for _, cell := range experiment.Table.Cells {
		calls, err := binarizeCell(c.Context, j, experiment, cell)
		if err != nil {
			return err
		}
		for _, chromosome := range calls.Chromosomes {
			if err := folder.write(cell+"_"+chromosome.Name+ending, func(w io.Writer) error { return calls.Write(w, chromosome) }); err != nil {
				return err
			}
		}
	}
	return nil
}

func binarizeCell(ctx context.Context, j *job, e *segment.Experiment, cell string) (*binarize.Calls, error) {
	calls, err := binarize.Cell(ctx, e.Table, cell, e.Chromosomes, e.Options)
	if err != nil {
		return nil, err
	}
	j.warnAll(calls.Warnings)
	j.log.Info().Msgf("%s: data on %d of %d chromosomes", cell, len(calls.Chromosomes), len(e.Chromosomes))
	for i, mark := range e.Table.Marks {
		if share := calls.Present[i]; share < 0 {
			j.log.Warn().Msgf("%s has no file for %s, which is written as missing", cell, mark)
		} else {
			j.log.Info().Str("cell", cell).Str("mark", mark).Float64("present", share).Msgf("%s: %s in %.2f%% of bins", cell, mark, 100*share)
		}
	}
	return calls, nil
}
