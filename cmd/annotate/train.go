package main

import (
	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/job/genome"
	"github.com/annotate/annotate/train"
)

// usualRounds is the length of the progress bar. Training ends when it converges, mostly before.
const usualRounds = 10

func trainCommand() *cli.Command {
	return &cli.Command{
		Name:      "train",
		Usage:     "train a model and save it",
		ArgsUsage: "GENOME...",
		Description: `Trains a gene model on the genome alone, or on its known genes, and writes it as JSON.
Use it with 'annotate --model', on this genome or a related one.
With --model it trains your own HSMM instead, on FASTA or columns of symbols or numbers.

Examples:
  annotate train genome.fa -o model.json
  annotate train genome.fa --genes known.gff3 -o model.json
  annotate train --model start.json genome.fa -o trained.json`,
		Flags:  withCommonFlags(append(trainingFlags(), customTrainingFlags()...)...),
		Action: action(trainAny, "model", "genes", "mask"),
	}
}

func trainingFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "domain", DefaultText: "detected", Usage: "take the genome for a `DOMAIN`: prokaryote or eukaryote"},
		&cli.IntFlag{Name: "code", DefaultText: "1 for eukaryotes; 11, 4, 15 or 25, detected, for prokaryotes", Usage: "use NCBI's genetic code `N`"},
		&cli.BoolFlag{Name: "meta", DisableDefaultText: true, Usage: "the contigs come from many prokaryotes"},
		&cli.StringFlag{Name: "genes", TakesFile: true, Usage: "train on the known genes in `FILE` (GFF3 or GTF)"},
		evidenceFlag(),
		&cli.StringFlag{Name: "mask", TakesFile: true, Usage: "treat the regions in `FILE` (BED, GFF or RepeatMasker's .out) as a eukaryote's repeats, like lower case"},
		&cli.BoolFlag{Name: "circular", DisableDefaultText: true, Usage: "every sequence is a circle"},
		&cli.BoolFlag{Name: "network", Value: true, Usage: "score a eukaryote's doubtful sites again with the site network; --network=false turns it off"},
		&cli.StringFlag{Name: "report", TakesFile: true, Usage: "write a report to `FILE` (HTML)"},
	}
}

func trainAndSave(c *cli.Context, j *job) error {
	options, err := j.geneOptions(c)
	if err != nil {
		return err
	}
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return err
	}
	page, err := j.optionalOutput(c, "report")
	if err != nil {
		return err
	}
	if options.Evidence, err = j.readEvidence(c); err != nil {
		return err
	}
	m, g, err := j.trainGenes(c, options)
	if err != nil {
		return err
	}
	g.Close()
	if err := m.Save(out); err != nil {
		return err
	}
	return j.sumUp(c, page, m, nil)
}

func (j *job) geneOptions(c *cli.Context) (gene.Options, error) {
	options := gene.Options{Code: c.Int("code"), Meta: c.Bool("meta"), NoNetwork: !c.Bool("network"), Isoforms: c.Bool("isoforms"), Threads: j.threads, Backend: j.backend}
	if c.IsSet("code") {
		if err := gene.CheckCode(options.Code); err != nil {
			return options, usageErrorf("--code: %w", err)
		}
	}
	if c.IsSet("domain") {
		domains := map[string]gene.Domain{"prokaryote": gene.Prokaryote, "prok": gene.Prokaryote, "eukaryote": gene.Eukaryote, "euk": gene.Eukaryote}
		name, err := choice(c, "domain", "prokaryote", "eukaryote", "prok", "euk", "auto")
		if err != nil {
			return options, err
		}
		options.Domain = domains[name]
	}
	switch {
	case options.Meta && options.Domain == gene.Eukaryote:
		return options, usageErrorf("--meta is for prokaryotes, so it cannot go with --domain eukaryote")
	case options.Meta && c.IsSet("genes"):
		return options, usageErrorf("--meta trains itself, so it cannot go with --genes")
	}
	return options, j.admitEvidence(c, options)
}

// trainGenes reads the genome and trains on it. The caller closes the genome.
func (j *job) trainGenes(c *cli.Context, options gene.Options) (*gene.Model, *genome.Genome, error) {
	sample := &gene.Sample{}
	if c.IsSet("genes") {
		known, err := j.readKnownGenes(c.String("genes"))
		if err != nil {
			return nil, nil, err
		}
		sample = gene.NewSampleWithGenes(known)
	}
	g, err := j.readGenomeFor(c, options.Evidence, sample.Add)
	if err != nil {
		return nil, nil, err
	}
	j.console.startBar("training", usualRounds)
	defer j.console.endBar()
	logRound := j.logRounds("genes")
	options.Progress = func(round train.Round) {
		logRound(round)
		if round.Number < usualRounds {
			j.console.advance(1)
		}
	}
	m, err := gene.Train(c.Context, sample, options)
	if err != nil {
		g.Close()
		return nil, nil, err
	}
	j.logModel(c, m, "trained")
	return m, g, nil
}

func (j *job) logModel(c *cli.Context, m *gene.Model, how string) {
	j.log.Info().Str("domain", string(m.Domain())).Int("code", m.Code()).
		Msgf("%s a %s model with genetic code %d", how, m.Domain(), m.Code())
	if m.Kind() != "" {
		j.log.Info().Str("kind", m.Kind()).Msgf("the model is for a genome that is %s", m.Kind())
	}
	j.warnAll(m.Warnings())
	if c.IsSet("mask") && m.Domain() == gene.Prokaryote {
		j.warn("--mask has no effect: the prokaryote model does not use repeats.")
	}
	if c.IsSet("evidence") && m.Domain() == gene.Prokaryote {
		j.warn("--evidence has no effect: the model is a prokaryote's, which has no introns. If the genome is a eukaryote, train with --domain eukaryote.")
	}
}
