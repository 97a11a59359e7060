package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// maxThreads is above the core count of any one machine, and stops a slip from starting millions.
const maxThreads = 4096

// withCommonFlags adds the flags of every command to a command's own. A command whose -o means
// something else, such as a folder, brings its own flag with that alias.
func withCommonFlags(own ...cli.Flag) []cli.Flag {
	if findFlag(own, "-o") == nil {
		own = append(own, &cli.StringFlag{
			Name: "output", Aliases: []string{"o"}, TakesFile: true,
			Usage: "write the result to `FILE`, whole or not at all", DefaultText: "standard output",
		})
	}
	return append(own,
		&cli.IntFlag{Name: "threads", Aliases: []string{"t"}, Usage: "use `N` threads", DefaultText: "all that the process may use"},
		&cli.StringFlag{Name: "backend", Value: "auto", Usage: "decode with the kernels `NAME`: auto, brick, scalar, avx2, avx512, neon or opencl"},
		&cli.StringFlag{Name: "device", Usage: "use the OpenCL `DEVICE`, one of those that 'annotate devices' lists"},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, DisableDefaultText: true, Usage: "log only warnings and errors"},
		&cli.StringFlag{Name: "log-format", Value: "plain", Usage: "write the log as `FORMAT`: plain or json"},
	)
}

// choice is the value of a flag that takes one of a few words.
func choice(c *cli.Context, flag string, allowed ...string) (string, error) {
	value := strings.ToLower(c.String(flag))
	if slices.Contains(allowed, value) {
		return value, nil
	}
	if near := nearest(value, allowed); near != "" {
		return "", usageErrorf("--%s cannot be %q; did you mean %s?", flag, c.String(flag), near)
	}
	return "", usageErrorf("--%s cannot be %q; choose from %s", flag, c.String(flag), strings.Join(allowed, ", "))
}
