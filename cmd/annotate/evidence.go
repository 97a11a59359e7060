package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/file/evidence"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/genome"
)

func evidenceFlag() cli.Flag {
	return &cli.StringSliceFlag{
		Name: "evidence", TakesFile: true, KeepSpace: true,
		Usage: "use the RNA-seq or protein alignments in `FILE` (BAM, SAM, SJ.out.tab, BED12, GFF or GTF); may be repeated",
	}
}

// admitEvidence checks the flags and protects the files, so it comes before any output is created.
func (j *job) admitEvidence(c *cli.Context, options gene.Options) error {
	paths := c.StringSlice("evidence")
	inputs := slices.Concat(paths, c.Args().Slice(), []string{c.String("model"), c.String("genes"), c.String("mask")})
	switch {
	case options.Isoforms && len(paths) == 0:
		return usageErrorf("--isoforms needs --evidence, which says where the other transcripts are")
	case len(paths) > 0 && (options.Meta || options.Domain == gene.Prokaryote):
		return usageErrorf("--evidence is for eukaryotes, so it cannot go with --meta or --domain prokaryote")
	case slices.Contains(paths, input.Stdin) && slices.Contains(inputs[slices.Index(inputs, input.Stdin)+1:], input.Stdin):
		return usageErrorf("standard input can stand for only one file")
	}
	j.outputs.Protect(paths...)
	return nil
}

// readEvidence returns nil if no evidence is given.
func (j *job) readEvidence(c *cli.Context) (*gene.Evidence, error) {
	paths := c.StringSlice("evidence")
	if len(paths) == 0 || c.NArg() == 0 { // a missing genome is reported without the wait
		return nil, nil
	}
	if size := totalSize(paths); size > 0 {
		j.console.startBar("evidence", size)
		defer j.console.endBar()
	}
	set, err := evidence.Read(c.Context, paths, evidence.Options{Threads: j.threads, Progress: j.console.advance})
	if err != nil {
		return nil, err
	}
	junctions, pieces := set.Size()
	j.log.Info().Int("junctions", junctions).Int("coding_pieces", pieces).
		Msgf("read evidence: %s and %s", plural(junctions, "junction"), plural(pieces, "coding piece"))
	return (*gene.Evidence)(set), nil
}

// readGenomeFor is readGenome, and checks that the evidence, unless nil, was made for this genome.
func (j *job) readGenomeFor(c *cli.Context, e *gene.Evidence, visit func(fasta.Record)) (*genome.Genome, error) {
	if e == nil {
		return j.readGenome(c, visit)
	}
	check := (*evidence.Set)(e).NewCheck()
	g, err := j.readGenome(c, func(record fasta.Record) {
		check.Add(record.ID, record.Bases, record.Circular)
		if visit != nil {
			visit(record)
		}
	})
	if err != nil {
		return nil, err
	}
	warnings, err := check.Verdict()
	if err != nil {
		g.Close()
		return nil, err
	}
	j.warnAll(warnings)
	return g, nil
}
