package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/job/hsmmcase"
)

// caseSequence is the BED name of observations that have none of their own.
const caseSequence = "obs"

func decodeCommand() *cli.Command {
	return &cli.Command{
		Name:      "decode",
		Usage:     "find the best path through any hidden semi-Markov model",
		ArgsUsage: "CASE.json | --model FILE INPUT...",
		Description: `A case holds a model and its observations, in the JSON of the tensor-viterbi benchmarks:
pi, trans_mat, states (name, duration_probs, emission_probs) and obs_seq, counted from 1.
The result is BED: obs, start, end and state, a row for each segment.
With --model it decodes FASTA, or a column of symbols, under your own HSMM.

Examples:
  annotate decode case.json.gz > path.bed
  annotate decode --model trained.json genome.fa > path.bed`,
		Flags:  withCommonFlags(&cli.StringFlag{Name: "model", TakesFile: true, Usage: "decode the inputs under the HSMM in `FILE`"}),
		Action: action(decodeCase, "model"),
	}
}

// briefHeap is about the bytes that the command needs if it is to decode a small case, and otherwise 0.
func briefHeap(c *cli.Context) int {
	const smallCase, leastHeap, heapPerByte = 4 << 20, 8 << 20, 6
	if c.Command.Name != "decode" || c.IsSet("model") || filepath.Ext(c.Args().First()) != ".json" {
		return 0 // a compressed case may be large
	}
	if size := totalSize(c.Args().Slice()); size > 0 && size < smallCase {
		return leastHeap + heapPerByte*size
	}
	return 0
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
	sequences := [][]uint16{given.Symbols}
	options, err := hsmm.Fit(c.Context, given.Model.Durations, len(given.Model.Emissions[0]), sequences, false, j.decoding())
	if err != nil {
		return fmt.Errorf("%s: %w", input.Name(path), err)
	}
	paths, err := decode.Viterbi(c.Context, given.Model, sequences, options)
	if impossible, ok := errors.AsType[*decode.ImpossibleError](err); ok {
		at := impossible.Position
		err = fmt.Errorf("the data is impossible under the model: no path reaches obs_seq[%d], which is symbol %d", at, int(given.Symbols[at])+1)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", input.Name(path), err)
	}
	best := paths[0]
	j.logPath(len(best.Segments), best.Score)
	return writePath(out, caseSequence, best.Segments, given.Names)
}

func (j *job) logPath(segments int, score float64) {
	j.log.Info().Int("segments", segments).Float64("score", score).Msgf("%s, log-probability %.4f", plural(segments, "segment"), score)
}

func writePath(out io.Writer, sequence string, segments []decode.Segment, names []string) error {
	var row []byte
	for _, segment := range segments {
		row = strconv.AppendInt(append(append(row[:0], sequence...), '\t'), int64(segment.Start), 10)
		row = strconv.AppendInt(append(row, '\t'), int64(segment.End), 10)
		row = append(append(append(row, '\t'), names[segment.State]...), '\n')
		if _, err := out.Write(row); err != nil {
			return err
		}
	}
	return nil
}
