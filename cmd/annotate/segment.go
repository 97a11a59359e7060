package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/segment"
)

func segmentCommand() *cli.Command {
	return &cli.Command{
		Name:      "segment",
		Usage:     "learn chromatin states and segment the genome",
		ArgsUsage: "[INPUT...]",
		Description: `INPUT is a folder of binarized files, from 'annotate binarize' or ChromHMM, or the files
themselves. With --marks there is no INPUT: the states come straight from the reads or signal
that a cell-mark table lists, and can differ in how strong a mark is. The results are ChromHMM's
segments, browser tracks and tables, the states' lengths, the model and an HTML report.

Examples:
  annotate segment --states 10 --marks marks.tsv --sizes hg38.chrom.sizes --out states
  annotate segment --states 10 --out states binarized
  annotate segment --states 5-15 --enrich promoters.bed --out states binarized
  annotate segment --model states/model_10.json --out more_states more_binarized`,
		Flags: withCommonFlags(append([]cli.Flag{
			outFolderFlag(),
			&cli.StringFlag{Name: "states", Usage: "learn `K` states; a range such as 5-15 compares sizes and suggests one"},
			&cli.StringFlag{Name: "model", TakesFile: true, Usage: "apply the saved model in `FILE`, without training"},
			methodFlag(),
			regionsFlag(),
			&cli.IntFlag{Name: "bin-size", Usage: "the input's bins have `N` bases", DefaultText: "what binarize or the model recorded, or else 200"},
			&cli.StringSliceFlag{Name: "enrich", TakesFile: true, Usage: "give each state's fold enrichment in the regions of `FILE` (BED); may be repeated"},
			&cli.BoolFlag{Name: "posteriors", DisableDefaultText: true, Usage: "also write each state's probability in each bin"},
			&cli.StringFlag{Name: "marks", TakesFile: true, Usage: "segment the reads or signal of the cell-mark table `FILE`, which is as for 'annotate binarize'"},
		}, tableFlags()...)...),
		Action: action(segmentTracks, "model", "enrich", "marks", "sizes", "regions"),
	}
}

func checkSegmentUsage(c *cli.Context) error {
	if (c.NArg() > 0) == c.IsSet("marks") || c.String("out") == "" || c.IsSet("states") == c.IsSet("model") {
		return usageErrorf("segment takes binarized input or --marks, --out, and either --states or --model; see 'annotate segment --help'")
	}
	if c.IsSet("marks") && c.String("sizes") == "" {
		return usageErrorf("--marks needs --sizes")
	}
	for _, flag := range tableFlags() {
		if name := flag.Names()[0]; c.IsSet(name) && !c.IsSet("marks") {
			return usageErrorf("--%s is for a cell-mark table, and needs --marks", name)
		}
	}
	return nil
}

func segmentTracks(c *cli.Context, j *job) error {
	if err := checkSegmentUsage(c); err != nil {
		return err
	}
	plan, err := planSegmenting(c, j)
	if err != nil {
		return err
	}
	tracks, err := j.readTracks(c, &plan.binSize)
	if err != nil {
		return err
	}
	results := chromatin.Results{Options: j.decoding(), Posteriors: c.Bool("posteriors")}
	for _, path := range c.StringSlice("enrich") {
		regions, err := chromatin.ReadRegions(path, tracks)
		if err != nil {
			return err
		}
		results.Regions = append(results.Regions, regions)
	}
	folder, err := j.openFolder(c.String("out"))
	if err != nil {
		return err
	}
	results.Write = folder.write
	models := []*chromatin.Model{plan.saved}
	if plan.saved == nil {
		if models, err = j.trainStates(c, tracks, plan, folder); err != nil {
			return err
		}
	}
	if len(models) > 1 {
		if results.Comparison, err = j.compareSizes(c, tracks, models, folder); err != nil {
			return err
		}
	}
	for _, m := range models {
		warnings, err := m.WriteResults(c.Context, tracks, results)
		if err != nil {
			return err
		}
		j.warnAll(warnings)
	}
	j.log.Info().Msgf("segmented %s; the results are in %s", plural(len(tracks.Cells()), "cell"), folder.path)
	return nil
}

// segmentPlan is what the flags ask for: a saved model, or sizes to train.
type segmentPlan struct {
	saved        *chromatin.Model
	fewest, most int
	baumWelch    bool
	binSize      segment.BinSize
}

func planSegmenting(c *cli.Context, j *job) (plan segmentPlan, err error) {
	if c.IsSet("bin-size") {
		if err := cmp.Or(checkBinSize(c.Int("bin-size")), plan.binSize.Agree(c.Int("bin-size"), "--bin-size")); err != nil {
			return plan, err
		}
	}
	if c.IsSet("model") {
		if c.IsSet("method") {
			return plan, usageErrorf("--method is for training, and --model uses a trained model; give only one of them")
		}
		if plan.saved, err = input.Parse(c.String("model"), func(text *input.Reader) (*chromatin.Model, error) { return chromatin.Load(text) }); err != nil {
			return plan, err
		}
		j.log.Info().Msgf("loaded a model of %d states", plan.saved.States())
		return plan, plan.binSize.Agree(plan.saved.BinSize(), c.String("model"))
	}
	from, to, isRange := strings.Cut(c.String("states"), "-")
	if !isRange {
		to = from
	}
	fewest, fromErr := strconv.Atoi(from)
	most, toErr := strconv.Atoi(to)
	if cmp.Or(fromErr, toErr) != nil || fewest < 2 || most < fewest || most > chromatin.MaxStates {
		return plan, usageErrorf("--states must be a number from 2 to %d, or a range such as 5-15, not %q", chromatin.MaxStates, c.String("states"))
	}
	plan.fewest, plan.most = fewest, most
	plan.baumWelch, err = wantsBaumWelch(c)
	return plan, err
}

// trainStates trains and saves a model of each size.
func (j *job) trainStates(c *cli.Context, tracks *chromatin.Tracks, plan segmentPlan, out folder) ([]*chromatin.Model, error) {
	options := chromatin.Options{Options: j.decoding(), BinSize: plan.binSize.Bases(), BaumWelch: plan.baumWelch, Progress: j.logRounds("segments")}
	var models []*chromatin.Model
	for states := plan.fewest; states <= plan.most; states++ {
		j.log.Info().Int("states", states).Msgf("training %d states on bins of %d bases", states, options.BinSize)
		m, err := chromatin.Train(c.Context, tracks, states, options)
		if err != nil {
			return nil, err
		}
		if err := out.write(fmt.Sprintf("model_%d.json", states), m.Save); err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	return models, nil
}

func (j *job) compareSizes(c *cli.Context, tracks *chromatin.Tracks, models []*chromatin.Model, out folder) (*chromatin.Comparison, error) {
	comparison, err := chromatin.Compare(c.Context, tracks, models, j.decoding())
	if err != nil {
		return nil, err
	}
	j.log.Info().Int("suggested", comparison.Suggested).Msgf("%d states are suggested; comparison.txt has the figures", comparison.Suggested)
	if comparison.Suggested == models[len(models)-1].States() {
		j.warn("The largest size tried is the one suggested, so a larger one may be better still.")
	}
	return comparison, out.write("comparison.txt", comparison.Write)
}
