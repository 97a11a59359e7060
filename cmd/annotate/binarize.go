package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/binarize"
)

func binarizeCommand() *cli.Command {
	return &cli.Command{
		Name:      "binarize",
		Usage:     "turn reads, peaks or signal into the input of 'annotate segment'",
		ArgsUsage: "TABLE",
		Description: `TABLE has a row for each file: cell, mark, file and, optionally, a control file, parted
by tabs. Rows of one cell and mark are pooled. The files are BAM or BED reads, peaks or bedGraph.
The result is ChromHMM's binarized files, one for each cell and chromosome.

Examples:
  annotate binarize --sizes hg38.chrom.sizes --out binarized marks.tsv
  annotate binarize --sizes genome.fa.fai --type peaks --out binarized peaks.tsv`,
		Flags: withCommonFlags(
			outFolderFlag(),
			&cli.StringFlag{Name: "sizes", TakesFile: true, Usage: "take chromosome names and lengths from `FILE`; a .fai will do (required)"},
			&cli.StringFlag{Name: "dir", TakesFile: true, Usage: "look for the table's files in `DIR`", DefaultText: "the table's folder"},
			&cli.StringFlag{Name: "type", Value: "auto", Usage: "read the files as `TYPE`: reads, peaks, bedgraph, or auto to go by their names"},
			&cli.IntFlag{Name: "bin-size", Value: chromatin.DefaultBinSize, Usage: "make bins of `N` bases"},
			&cli.IntFlag{Name: "shift", Value: 100, Usage: "count a read `N` bases downstream of its 5' end"},
			&cli.BoolFlag{Name: "center", DisableDefaultText: true, Usage: "count the middle of each BED row or BAM fragment, without a shift"},
			&cli.Float64Flag{Name: "p-value", Value: 1e-4, Usage: "call a mark at the Poisson tail `P`"},
			&cli.Float64Flag{Name: "threshold", Usage: "call a mark at a count or mean signal of `X` or more", DefaultText: "the Poisson test"},
			&cli.BoolFlag{Name: "gzip", DisableDefaultText: true, Usage: "compress the files written"},
		),
		Action: action(binarizeTable, "sizes"),
	}
}

func binarizeTable(c *cli.Context, j *job) error {
	if c.NArg() != 1 || c.String("sizes") == "" || c.String("out") == "" {
		return usageErrorf("binarize takes a cell-mark table, --sizes and --out; see 'annotate binarize --help'")
	}
	options, err := binarizeOptions(c, j)
	if err != nil {
		return err
	}
	chromosomes, err := parseFile(c.String("sizes"), binarize.ReadSizes)
	if err != nil {
		return err
	}
	table, err := parseFile(c.Args().First(), func(text *input.Reader) (*binarize.Table, error) {
		return binarize.ReadTable(text, cmp.Or(c.String("dir"), filepath.Dir(c.Args().First())))
	})
	if err != nil {
		return err
	}
	for _, path := range table.Files() {
		if _, err := os.Stat(path); err != nil {
			return fmt.Errorf("%s names a file that cannot be read (--dir sets the folder): %w", input.Name(c.Args().First()), err)
		}
	}
	if err := checkEarlierBins(c.String("out"), options.BinSize); err != nil {
		return err
	}
	j.outputs.Protect(table.Files()...)
	folder, err := j.openFolder(c.String("out"))
	if err != nil {
		return err
	}
	if err := folder.write(binSizeFile, func(w io.Writer) error { _, err := fmt.Fprintln(w, options.BinSize); return err }); err != nil {
		return err
	}
	ending := "_binary.txt"
	if c.Bool("gzip") {
		ending += ".gz"
	}
	for _, cell := range table.Cells {
		calls, err := binarizeCell(c.Context, j, table, cell, chromosomes, options)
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

// checkEarlierBins refuses a folder with binarized files of another bin size, since it records only one.
func checkEarlierBins(folder string, bases int) error {
	if earlier, _ := binarizedFiles(folder); len(earlier) == 0 {
		return nil
	}
	var size binSize
	if err := size.agreeWithFolder(folder); err != nil {
		return err
	}
	if earlier := cmp.Or(size.bases, chromatin.DefaultBinSize); earlier != bases {
		return fmt.Errorf("%s already holds binarized files, whose bins are taken to have %d bases, not %d; choose another folder, or remove them", folder, earlier, bases)
	}
	return nil
}

func binarizeOptions(c *cli.Context, j *job) (binarize.Options, error) {
	kind, err := choice(c, "type", string(binarize.Auto), string(binarize.Reads), string(binarize.Peaks), string(binarize.BedGraph))
	o := binarize.Options{
		Kind: binarize.Kind(kind), BinSize: c.Int("bin-size"), Shift: c.Int("shift"), Center: c.Bool("center"),
		PValue: c.Float64("p-value"), Threshold: c.Float64("threshold"), Threads: j.threads,
	}
	switch {
	case !(o.PValue >= 1e-100 && o.PValue <= 0.25):
		return o, usageErrorf("--p-value must be from 1e-100 to 0.25, not %v", o.PValue)
	case c.IsSet("threshold") && !(o.Threshold > 0):
		return o, usageErrorf("--threshold must be above 0, not %v", o.Threshold)
	}
	return o, cmp.Or(err, checkBinSize(o.BinSize))
}

func binarizeCell(ctx context.Context, j *job, table *binarize.Table, cell string, chromosomes []binarize.Chromosome, options binarize.Options) (*binarize.Calls, error) {
	calls, err := binarize.Cell(ctx, table, cell, chromosomes, options)
	if err != nil {
		return nil, err
	}
	j.warnAll(calls.Warnings)
	j.log.Info().Msgf("%s: data on %d of %d chromosomes", cell, len(calls.Chromosomes), len(chromosomes))
	for i, mark := range table.Marks {
		if share := calls.Present[i]; share < 0 {
			j.log.Warn().Msgf("%s has no file for %s, which is written as missing", cell, mark)
		} else {
			j.log.Info().Str("cell", cell).Str("mark", mark).Float64("present", share).Msgf("%s: %s in %.2f%% of bins", cell, mark, 100*share)
		}
	}
	return calls, nil
}
