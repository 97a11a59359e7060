package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/genome"
)

// readGenome makes the first pass over the genome that the arguments name, with --mask and
// --circular if the command has them. It shows each record to visit, unless that is nil.
func (j *job) readGenome(c *cli.Context, visit func(fasta.Record)) (*genome.Genome, error) {
	if c.NArg() == 0 {
		return nil, usageErrorf("no genome given; see '%s --help'", c.Command.HelpName)
	}
	options := genome.Options{Circular: c.Bool("circular"), Memory: j.memory, Progress: j.console.advance}
	if c.IsSet("mask") {
		var err error
		if options.Mask, err = genome.ReadMask(c.String("mask")); err != nil {
			return nil, err
		}
	}
	firstID := ""
	options.Visit = func(record fasta.Record) {
		firstID = cmp.Or(firstID, record.ID)
		if visit != nil {
			visit(record)
		}
	}
	if size := totalSize(c.Args().Slice()); size > 0 {
		j.console.startBar("reading", size)
		defer j.console.endBar()
	}
	g, err := genome.Read(c.Args().Slice(), options)
	if err != nil {
		return nil, err
	}
	all := g.All()
	switch {
	case all.Bases == 0:
		err = fmt.Errorf("%s: there are headers, but no bases", genomeName(c))
	case options.Mask != nil:
		err = options.Mask.CheckUse(firstID, j.warn)
	}
	if err != nil {
		g.Close()
		return nil, err
	}
	j.log.Info().Int("sequences", all.To).Int("bases", all.Bases).Msgf("read %d bases in %s", all.Bases, plural(all.To, "sequence"))
	return g, nil
}

// totalSize is in bytes, or 0 if a pipe makes it unknown.
func totalSize(paths []string) int {
	total := 0
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() {
			return 0
		}
		total += int(info.Size())
	}
	return total
}

// genomeName names the genome for people, without the folders that it lies in.
func genomeName(c *cli.Context) string {
	const mostNamed = 3
	var names []string
	for _, path := range c.Args().Slice()[:min(c.NArg(), mostNamed)] {
		names = append(names, filepath.Base(input.Name(path)))
	}
	if c.NArg() > mostNamed {
		names = append(names, fmt.Sprintf("and %d more", c.NArg()-mostNamed))
	}
	return strings.Join(names, ", ")
}
