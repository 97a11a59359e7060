package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/prodigalfile"
	"github.com/annotate/annotate/internal/job/prodigal"
)

const prodigalName = "prodigal"

func prodigalCommand() *cli.Command {
	file := func(name, letter, usage string) cli.Flag {
		return &cli.StringFlag{Name: name, Aliases: []string{letter}, TakesFile: true, Usage: usage}
	}
	toggle := func(name, letter, usage string) cli.Flag {
		return &cli.BoolFlag{Name: name, Aliases: []string{letter}, DisableDefaultText: true, Usage: usage}
	}
	flags := withCommonFlags(
		&cli.StringFlag{Name: "input", Aliases: []string{"i"}, TakesFile: true, Value: input.Stdin, DefaultText: "standard input", Usage: "read the genome from `FILE`"},
		&cli.StringFlag{Name: "format", Aliases: []string{"f"}, Value: "gbk", Usage: "write the genes as `FORMAT`: gbk, gff or sco"},
		file("proteins", "a", "write the proteins to `FILE`"),
		file("cds", "d", "write the coding sequences to `FILE`"),
		file("starts", "s", "write every candidate start, with its scores, to `FILE`"),
		file("training", "t", "use the model in `FILE`; if there is no such file, train, save it there and stop"),
		&cli.StringFlag{Name: "procedure", Aliases: []string{"p"}, Value: "single", Usage: "take the input for `KIND`: single (one genome) or meta"},
		&cli.IntFlag{Name: "code", Aliases: []string{"g"}, DefaultText: "11", Usage: "use NCBI's genetic code `N`; under -p meta, 4 and 11 leave each contig its own"},
		toggle("closed", "c", "find only genes that have both their start and their stop"),
		toggle("mask-gaps", "m", "no effect: genes never cross a run of 50 N"),
		toggle("scan-motifs", "n", "no effect: the signals before starts are always learned"),
		toggle("version", "v", "print the version"),
	)
	findFlag(flags, "--threads").(*cli.IntFlag).Aliases = nil // -t is the training file
	return &cli.Command{
		Name:  prodigalName,
		Usage: "stand in for Prodigal 2.6.3",
		Description: `Takes Prodigal's flags and writes its formats, from annotate's own model. So does the
program when it is called through a link named prodigal, as by Prokka or CheckM.

Examples:
  annotate prodigal -i genome.fa -f gff -o genes.gff -a proteins.faa
  PATH=/usr/local/share/annotate/drop-in:$PATH prokka genome.fa`,
		Flags:  flags,
		Action: action(standInForProdigal, "input", "training"),
	}
}

// asProdigal turns a call through a link named prodigal into the command. Prodigal takes its flags in either case.
func asProdigal(args []string) []string {
	if strings.TrimSuffix(filepath.Base(args[0]), ".exe") == prodigalName {
		args = slices.Insert(slices.Clone(args), 1, prodigalName)
	}
	if len(args) > 1 && args[1] == prodigalName {
		for i, arg := range args {
			if len(arg) == len("-A") && isFlag(arg) {
				args[i] = strings.ToLower(arg)
			}
		}
	}
	return args
}

func standInForProdigal(c *cli.Context, j *job) error {
	truth := "This is annotate " + programVersion() + ", standing in for Prodigal with a gene model of its own."
	switch {
	case c.Bool("version"): // callers look for Prodigal's line, as the second on standard error
		_, err := fmt.Fprintf(os.Stderr, "\nProdigal V2.6.3: February, 2016\n%s\n\n", truth)
		return err
	case c.NArg() > 0:
		return usageErrorf("%q follows no flag; the genome is given with -i", c.Args().First())
	case !c.IsSet("input") && !isPipedOrRedirected(os.Stdin):
		return cli.ShowSubcommandHelp(c)
	}
	// Prodigal also takes numbers for its formats and procedures, and reads only a procedure's first letter.
	format, known := map[string]prodigalfile.Format{
		"gbk": prodigalfile.GenBank, "gff": prodigalfile.GFF, "sco": prodigalfile.Coordinates,
		"0": prodigalfile.GenBank, "3": prodigalfile.GFF, "2": prodigalfile.Coordinates,
	}[strings.ToLower(c.String("format"))]
	if !known {
		return usageErrorf("-f cannot be %q; choose from gbk, gff, sco", c.String("format"))
	}
	meta := strings.IndexAny(c.String("procedure"), "mM1") == 0
	if !meta && strings.IndexAny(c.String("procedure"), "sS0") != 0 {
		return usageErrorf("-p cannot be %q; choose from single, meta", c.String("procedure"))
	}
	if c.IsSet("code") {
		if err := gene.CheckCode(c.Int("code")); err != nil {
			return usageErrorf("-g: %w", err)
		}
	}
	j.log.Info().Msg(truth)
	call := prodigal.Job{
		Input: c.String("input"), Output: c.String("output"), Proteins: c.String("proteins"), CDS: c.String("cds"), Starts: c.String("starts"),
		Training: c.String("training"), Format: format, ClosedEnds: c.Bool("closed"),
		Options: gene.Options{Code: c.Int("code"), Meta: meta, Threads: j.threads, Backend: j.backend, Progress: j.logRounds("genes")},
		Memory:  j.memory, BatchBases: j.threads * batchBases, Version: programVersion(), Warn: j.warn,
	}
	return call.Run(c.Context, &j.outputs)
}
