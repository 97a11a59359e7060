package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/hsmmcase"
)

func decodeCommand() *cli.Command {
	return &cli.Command{
		Name:      "decode",
		Usage:     "find the best path through any hidden semi-Markov model",
		ArgsUsage: "CASE.json | --model FILE INPUT...",
		Description: `A case holds a model and its observations, in the JSON of the tensor-viterbi benchmarks:
pi, trans_mat, states (name, duration_probs, emission_probs) and obs_seq, counted from 1.
The result is BED: obs, start, end and state, a row for each segment.
With --model it decodes FASTA, or columns of symbols or numbers, under your own HSMM.

Examples:
  annotate decode case.json.gz > path.bed
  annotate decode --model trained.json genome.fa > path.bed`,
		Flags:  withCommonFlags(&cli.StringFlag{Name: "model", TakesFile: true, Usage: "decode the inputs under the HSMM in `FILE`"}),
		Action: action(decodeCase, "model"),
	}
}

func decodeCase(c *cli.Context, j *job) error {
	if c.IsSet("model") {
		return decodeCustom(c, j)
	}
	if c.NArg() != 1 {
		return usageErrorf("decode takes one case file; see 'annotate decode --help'")
	}
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return err
	}
	path := c.Args().First()
	given, err := hsmmcase.ReadFile(path)
	if err != nil {
		return err
	}
	best, err := given.Decode(c.Context, j.decoding())
	if err != nil {
		return fmt.Errorf("%s: %w", input.Name(path), err)
	}
	j.logPath(len(best.Segments), best.Score)
	return hsmmcase.WritePath(out, hsmmcase.Sequence, best.Segments, given.Names)
}

func (j *job) logPath(segments int, score float64) {
	j.log.Info().Int("segments", segments).Float64("score", score).Msgf("%s, log-probability %.4f", plural(segments, "segment"), score)
}
