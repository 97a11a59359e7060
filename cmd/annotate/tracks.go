package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/job/binarize"
	"github.com/annotate/annotate/internal/job/segment"
)

// tableFlags say how to read the files of a cell-mark table, for 'binarize' and 'segment --marks'.
func tableFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "sizes", TakesFile: true, Usage: "take chromosome names and lengths from `FILE`; a .fai will do (required with a table)"},
		&cli.StringFlag{Name: "dir", TakesFile: true, Usage: "look for the table's files in `DIR`", DefaultText: "the table's folder"},
		&cli.StringFlag{Name: "type", Value: "auto", Usage: "read the files as `TYPE`: reads, peaks, bedgraph, or auto to go by their names"},
		&cli.IntFlag{Name: "shift", Value: 100, Usage: "count a read `N` bases downstream of its 5' end"},
		&cli.BoolFlag{Name: "center", DisableDefaultText: true, Usage: "count the middle of each BED row or BAM fragment, without a shift"},
		&cli.StringFlag{Name: "uncovered", Value: "auto", Usage: "take bases without signal `AS`: zero, missing, or auto to go by the rows"},
	}
}

func regionsFlag() cli.Flag {
	return &cli.StringFlag{Name: "regions", TakesFile: true, Usage: "keep to the bins within the regions of `FILE` (BED)"}
}

func checkBinSize(bases int) error {
	if bases < 1 || bases > chromatin.MaxBinSize {
		return usageErrorf("--bin-size must be from 1 to %d, not %d", chromatin.MaxBinSize, bases)
	}
	return nil
}

// regionBins returns the bins that --regions keeps, or nil if it is not given.
func regionBins(c *cli.Context, binSize int) (map[string][][2]int, error) {
	if !c.IsSet("regions") {
		return nil, nil
	}
	return segment.ReadRegions(c.String("regions"), binSize)
}

// openExperiment adds the tableFlags and --regions to the options, and opens a table.
func (j *job) openExperiment(c *cli.Context, table string, o binarize.Options) (*segment.Experiment, error) {
	kind, kindErr := choice(c, "type", string(binarize.Auto), string(binarize.Reads), string(binarize.Peaks), string(binarize.BedGraph))
	uncovered, err := choice(c, "uncovered", string(binarize.Guess), string(binarize.Zero), string(binarize.Missing))
	if err := cmp.Or(kindErr, err, checkBinSize(o.BinSize)); err != nil {
		return nil, err
	}
	o.Kind, o.Uncovered, o.Shift, o.Center, o.Threads = binarize.Kind(kind), binarize.Uncovered(uncovered), c.Int("shift"), c.Bool("center"), j.threads
	if o.Regions, err = regionBins(c, o.BinSize); err != nil {
		return nil, err
	}
	experiment, err := segment.OpenExperiment(table, c.String("sizes"), c.String("dir"), o)
	if err == nil {
		j.outputs.Protect(experiment.Table.Files()...)
	}
	return experiment, err
}

// readTracks reads the table of --marks, or else the binarized input, and settles the bin size.
func (j *job) readTracks(c *cli.Context, size *segment.BinSize) (*chromatin.Tracks, error) {
	read := j.readBinarized
	if c.IsSet("marks") {
		read = j.readMarks
	}
	tracks, regions, err := read(c, size)
	if err == nil && regions != nil {
		tracks, err = tracks.Within(regions)
	}
	if err != nil {
		return nil, err
	}
	j.log.Info().Int("bins", tracks.Bins()).Strs("cells", tracks.Cells()).Strs("marks", tracks.Marks()).
		Msgf("read %s of %s in %s", plural(tracks.Bins(), "bin"), plural(len(tracks.Marks()), "mark"), plural(len(tracks.Cells()), "cell"))
	j.warnAll(tracks.Warnings())
	return tracks, nil
}

func (j *job) readMarks(c *cli.Context, size *segment.BinSize) (tracks *chromatin.Tracks, regions map[string][][2]int, err error) {
	experiment, err := j.openExperiment(c, c.String("marks"), binarize.Options{BinSize: size.Bases()})
	if err != nil {
		return nil, nil, err
	}
	tracks, err = experiment.Tracks(c.Context, func(cell string, warnings []string) {
		j.log.Info().Str("cell", cell).Msgf("read the files of %s", cell)
		j.warnAll(warnings)
	})
	return tracks, experiment.Options.Regions, err
}

func (j *job) readBinarized(c *cli.Context, size *segment.BinSize) (tracks *chromatin.Tracks, regions map[string][][2]int, err error) {
	paths, err := segment.Binarized(c.Args().Slice(), size)
	if err != nil {
		return nil, nil, err
	}
	if regions, err = regionBins(c, size.Bases()); err != nil {
		return nil, nil, err
	}
	j.outputs.Protect(paths...)
	tracks, err = chromatin.Read(c.Context, paths, j.threads)
	return tracks, regions, err
}
