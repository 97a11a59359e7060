package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/internal/job/cpg"
)

func cpgCommand() *cli.Command {
	return &cli.Command{
		Name:      "cpg",
		Usage:     "find CpG islands",
		ArgsUsage: "GENOME...",
		Description: `Learns the genome's own background and repeats, and finds the islands against them.
The result is BED6 with three more columns: the number of CpGs, the GC content in percent,
and observed/expected CpG.

Example:
  annotate cpg genome.fa > islands.bed`,
		Flags:  withCommonFlags(),
		Action: action(findIslands),
	}
}

// bedNamer returns a function that escapes a leading "#", which would make a BED row a comment. It warns once.
func (j *job) bedNamer() func(string) string {
	warned := false
	return func(name string) string {
		rest, isComment := strings.CutPrefix(name, "#")
		if !isComment {
			return name
		}
		if !warned {
			j.warn(fmt.Sprintf("A BED row cannot start with #, so names such as %s are written as %%23%s.", name, rest))
			warned = true
		}
		return "%23" + rest
	}
}

func findIslands(c *cli.Context, j *job) error {
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return err
	}
	var sample cpg.Sample
	g, err := j.readGenome(c, sample.Add)
	if err != nil {
		return err
	}
	defer g.Close()
	finder, err := cpg.Train(c.Context, &sample, j.decoding(), j.logRounds("segments"))
	if err != nil {
		return err
	}
	j.warnAll(finder.Warnings)
	j.console.startBar("finding islands", g.All().Bases)
	count, bedName := 0, j.bedNamer()
	for batch, err := range g.Batches(g.All(), j.threads*batchBases) {
		if err != nil {
			return err
		}
		islands, err := finder.Find(c.Context, batch)
		if err != nil {
			return err
		}
		for _, island := range islands {
			count, island.SeqID = count+1, bedName(island.SeqID)
			if err := island.WriteBED(out, count); err != nil {
				return err
			}
		}
		for _, record := range batch {
			j.console.advance(len(record.Bases))
		}
	}
	j.console.endBar()
	j.log.Info().Int("islands", count).Msgf("found %s", plural(count, "island"))
	return nil
}
