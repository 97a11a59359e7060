package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/job/backends"
	"github.com/annotate/annotate/internal/job/hsmmcase"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "time the decoder on each back end",
		ArgsUsage: "[CASE.json]",
		Description: `Decodes one case on every back end and OpenCL device but the brick, and checks that all
find the same path. With --backend, it compares just that one with auto. Without a file, the
case is sampled. Times are of decoding alone: not of reading, or of compiling a device's kernel.

Examples:
  annotate bench
  annotate bench --states 100 --longest 2000 --length 5000000 --backend opencl`,
		Flags: withCommonFlags(
			&cli.IntFlag{Name: "states", Value: 50, Usage: "sample a model of `N` states"},
			&cli.IntFlag{Name: "longest", Value: 500, Usage: "with durations up to `D`"},
			&cli.IntFlag{Name: "length", Value: 1_000_000, Usage: "and `T` observations"},
			&cli.StringFlag{Name: "shape", Value: "bell", Usage: "give the durations the `SHAPE` bell, flat or jagged (the hardest)"},
		),
		Action: action(benchmark),
	}
}

func benchmark(c *cli.Context, j *job) error {
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return err
	}
	hsmm, err := benchCase(c)
	if err != nil {
		return err
	}
	j.log.Info().Msgf("decoding %s with %s on %s", plural(len(hsmm.Symbols), "observation"), plural(len(hsmm.Names), "state"), plural(j.threads, "thread"))
	return backends.Race(c.Context, out, hsmm, benchBackends(c, j), j.threads)
}

func benchCase(c *cli.Context) (*hsmmcase.Case, error) {
	sampled := slices.ContainsFunc([]string{"states", "longest", "length", "shape"}, c.IsSet)
	if c.NArg() > 1 || c.NArg() == 1 && sampled {
		return nil, usageErrorf("bench takes one case file, or the sizes of a case to sample; see 'annotate bench --help'")
	}
	if c.NArg() == 1 {
		return hsmmcase.ReadFile(c.Args().First())
	}
	shape, err := choice(c, "shape", string(hsmmcase.Bell), string(hsmmcase.Flat), string(hsmmcase.Jagged))
	if err != nil {
		return nil, err
	}
	states, longest, length := c.Int("states"), c.Int("longest"), c.Int("length")
	switch {
	case states < 2 || states > decode.MaxStates:
		return nil, usageErrorf("--states must be from 2 to %d", decode.MaxStates)
	case longest < 1 || longest > decode.MaxDuration(states):
		return nil, usageErrorf("--longest must be from 1 to %d with so many states", decode.MaxDuration(states))
	case length < 1 || length > hsmmcase.MaxSteps:
		return nil, usageErrorf("--length must be from 1 to %d", hsmmcase.MaxSteps)
	}
	return hsmmcase.Sample(states, longest, length, hsmmcase.Shape(shape)), nil
}

// benchBackends returns the back ends to compare. The first is auto.
func benchBackends(c *cli.Context, j *job) []accel.Backend {
	if c.IsSet("backend") {
		return []accel.Backend{{}, j.backend}
	}
	fast, warnings := backends.Fast(len(j.devices()))
	j.warnAll(warnings)
	return fast
}
