package main

import (
	"bufio"
	"fmt"
	"iter"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/names"
	"github.com/annotate/annotate/internal/job/custom"
	"github.com/annotate/annotate/internal/job/hsmmcase"
	"github.com/annotate/annotate/train"
)

// This file holds 'train --model' and 'decode --model', which run users' own models.

// customTolerance is the share of positions that may still change state once training has converged.
const customTolerance = 1e-4

func customTrainingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "model", TakesFile: true, Usage: "train your own HSMM, starting from `FILE`, in place of a gene model"},
		methodFlag(),
		&cli.IntFlag{Name: "rounds", Value: 100, Usage: "train your own HSMM for at most `N` rounds"},
	}
}

func methodFlag() cli.Flag {
	return &cli.StringFlag{Name: "method", Value: "viterbi", Usage: "train the HSMM by `METHOD`: viterbi or baum-welch"}
}

func wantsBaumWelch(c *cli.Context) (bool, error) {
	method, err := choice(c, "method", "viterbi", "baum-welch")
	return method == "baum-welch", err
}

// trainAny sends 'annotate train' to a user's model or to the gene finder, and refuses the other's flags.
func trainAny(c *cli.Context, j *job) error {
	run, foreign, reason := trainAndSave, customTrainingFlags(), "is for your own models, and needs --model"
	if c.IsSet("model") {
		run, foreign, reason = trainCustom, trainingFlags(), "is for gene models, so it cannot go with --model"
	}
	for _, flag := range foreign {
		if name := flag.Names()[0]; c.IsSet(name) {
			return usageErrorf("--%s %s", name, reason)
		}
	}
	return run(c, j)
}

func trainCustom(c *cli.Context, j *job) error {
	baumWelch, err := wantsBaumWelch(c)
	if err != nil {
		return err
	}
	if c.Int("rounds") < 1 {
		return usageErrorf("--rounds must be 1 or more, not %d", c.Int("rounds"))
	}
	m, out, err := j.openCustom(c)
	if err != nil {
		return err
	}
	var sequences []custom.Sequence
	for batch, err := range j.observations(c, m) {
		if err != nil {
			return err
		}
		sequences = append(sequences, batch...)
	}
	history, unused, err := m.Train(c.Context, sequences, custom.Training{
		Options: j.decoding(), BaumWelch: baumWelch, Progress: j.logRounds("segments"),
		Schedule: train.Schedule{MaxRounds: c.Int("rounds"), Tolerance: customTolerance},
	})
	if err != nil {
		return err
	}
	if !history.Converged {
		j.warn(fmt.Sprintf("Training stopped after %s, before it converged; --rounds allows more.", plural(len(history.Rounds), "round")))
	}
	if len(unused) > 0 {
		j.warn(fmt.Sprintf("No position is in the states %q, so they keep their starting values.", unused))
	}
	return m.Save(out)
}

func decodeCustom(c *cli.Context, j *job) error {
	m, out, err := j.openCustom(c)
	if err != nil {
		return err
	}
	segments, score, bedName := 0, 0.0, j.bedNamer()
	written := map[string]bool{}
	for batch, err := range j.observations(c, m) {
		if err != nil {
			return err
		}
		paths, err := m.Decode(c.Context, batch, j.decoding())
		if err != nil {
			return err
		}
		for i, path := range paths {
			if written[batch[i].Name] {
				return fmt.Errorf("two files have a sequence called %s, whose rows could not be told apart; decode them one at a time", input.Excerpt(batch[i].Name))
			}
			if c.NArg() > 1 {
				written[batch[i].Name] = true
			}
			if err := hsmmcase.WritePath(out, bedName(batch[i].Name), path.Segments, m.States); err != nil {
				return err
			}
			segments, score = segments+len(path.Segments), score+path.Score
		}
	}
	j.logPath(segments, score)
	return nil
}

func (j *job) openCustom(c *cli.Context) (*custom.Model, *bufio.Writer, error) {
	if c.NArg() == 0 {
		return nil, nil, usageErrorf("no FASTA, or file of symbols or numbers, given; see '%s --help'", c.Command.HelpName)
	}
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return nil, nil, err
	}
	m, err := input.Parse(c.String("model"), func(text *input.Reader) (*custom.Model, error) { return custom.Load(text) })
	return m, out.Writer, err
}

// observations yields the sequences that the arguments hold, a batch at a time.
func (j *job) observations(c *cli.Context, m *custom.Model) iter.Seq2[[]custom.Sequence, error] {
	if m.ReadsAsGenome(c.Args().First()) {
		return j.dnaObservations(c, m)
	}
	return func(yield func([]custom.Sequence, error) bool) {
		unnamed := []string{hsmmcase.Sequence}
		if c.NArg() > 1 {
			unnamed = names.OfFiles(c.Args().Slice())
		}
		for i, path := range c.Args().Slice() {
			if !yield(input.Parse(path, func(text *input.Reader) ([]custom.Sequence, error) { return m.ReadColumn(text, unnamed[i]) })) {
				return
			}
		}
	}
}

func (j *job) dnaObservations(c *cli.Context, m *custom.Model) iter.Seq2[[]custom.Sequence, error] {
	return func(yield func([]custom.Sequence, error) bool) {
		g, err := j.readGenome(c, nil)
		if err != nil {
			yield(nil, err)
			return
		}
		defer g.Close()
		for records, err := range g.Batches(g.All(), j.threads*batchBases) {
			sequences := make([]custom.Sequence, len(records))
			for i, record := range records {
				sequences[i] = m.FromDNA(record.ID, record.Bases)
			}
			if !yield(sequences, err) {
				return
			}
		}
	}
}
