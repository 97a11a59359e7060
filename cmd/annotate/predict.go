package main

import (
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/file/evidence"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/job/genome"
)

// batchBases is how much each thread is given at a time: enough that threads seldom wait for
// each other at a batch's end, and little beside the memory that decoding takes.
const batchBases = 4 << 20

// maxShards is above the job limits of cluster schedulers.
const maxShards = 1_000_000

const predictDescription = `With no command, annotate trains a model on the genome itself and writes its genes as
GFF3. A genome is one or more FASTA, GenBank or EMBL files, compressed or not, or - for
standard input.

Examples:
  annotate genome.fa > genes.gff
  annotate genome.fa.gz -o genes.gff --proteins proteins.faa --report run.html
  annotate genome.fa --evidence rnaseq.bam --evidence proteins.gff > genes.gff
  annotate --meta contigs.fa > genes.gff
  annotate --model model.json genome.fa > genes.gff`

func predictFlags() []cli.Flag {
	return withCommonFlags(append(slices.Concat(trainingFlags(), geneFileFlags()),
		&cli.StringFlag{Name: "model", TakesFile: true, Usage: "do not train, but use the model that 'annotate train' saved in `FILE`"},
		&cli.BoolFlag{Name: "isoforms", DisableDefaultText: true, Usage: "add further transcripts to a gene where --evidence supports them"},
		&cli.StringFlag{Name: "shard", Usage: "annotate only part `I/N` of the sequences; cat joins parts 1/N to N/N"},
	)...)
}

func predict(c *cli.Context, j *job) error {
	if err := unknownCommand(c.App, c.Args().First()); err != nil {
		return err
	}
	options, err := j.geneOptions(c)
	if err != nil {
		return err
	}
	shard, shards, err := parseShard(c)
	if err != nil {
		return err
	}
	files, err := j.createGeneFiles(c)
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
	prepare := j.trainGenes
	if c.IsSet("model") {
		prepare = j.loadGenes
	}
	m, g, err := prepare(c, options)
	if err != nil {
		return err
	}
	defer g.Close()
	if m.Domain() == gene.Prokaryote { // logModel has said so
		options.Evidence, options.Isoforms = nil, false
	}
	if err := files.Begin(m, shard == 0); err != nil {
		return err
	}
	if err := j.predictSpan(c, m, g, g.Shard(shard, shards), files, options); err != nil {
		return err
	}
	if warning := files.Warning(); warning != "" {
		j.warn(warning)
	}
	return j.sumUp(c, page, m, &files.tally)
}

func (j *job) predictSpan(c *cli.Context, m *gene.Model, g *genome.Genome, span genome.Span, files *geneFiles, options gene.Options) error {
	if !isTerminal(os.Stdout) || c.IsSet("output") { // or the bar would be drawn over the genes
		j.console.startBar("predicting", span.Bases)
		defer j.console.endBar()
	}
	for batch, err := range g.Batches(span, j.threads*batchBases) {
		if err != nil {
			return err
		}
		genes, err := m.Predict(c.Context, batch, options)
		if err != nil {
			return err
		}
		bases := 0
		for i, record := range batch {
			if err := files.Write(record, genes[i]); err != nil {
				return err
			}
			if options.Evidence != nil {
				files.tally.AddEvidence((*evidence.Set)(options.Evidence).Of(record.ID), genes[i])
			}
			bases += len(record.Bases)
		}
		j.console.advance(bases)
	}
	return nil
}

// loadGenes reads the saved model, and then the genome. The caller closes the genome.
func (j *job) loadGenes(c *cli.Context, options gene.Options) (*gene.Model, *genome.Genome, error) {
	if c.IsSet("genes") {
		return nil, nil, usageErrorf("--genes trains a model and --model uses a trained one; give only one of them")
	}
	m, err := input.Parse(c.String("model"), func(text *input.Reader) (*gene.Model, error) { return gene.Load(text) })
	switch name := input.Name(c.String("model")); {
	case err != nil:
		return nil, nil, err
	case options.Domain != "" && options.Domain != m.Domain():
		return nil, nil, usageErrorf("--domain is %s, but %s holds a %s model", options.Domain, name, m.Domain())
	case options.Code != 0 && options.Code != m.Code():
		return nil, nil, usageErrorf("--code is %d, but %s was trained with code %d", options.Code, name, m.Code())
	case options.Meta && !m.Meta():
		return nil, nil, usageErrorf("--meta is given, but %s was trained on one genome", name)
	}
	j.logModel(c, m, "loaded")
	g, err := j.readGenomeFor(c, options.Evidence, nil)
	return m, g, err
}

// parseShard returns the shard counted from 0, and the number of shards.
func parseShard(c *cli.Context) (shard, shards int, err error) {
	if !c.IsSet("shard") {
		return 0, 1, nil
	}
	part, whole, _ := strings.Cut(c.String("shard"), "/")
	shard, partErr := strconv.Atoi(part)
	shards, wholeErr := strconv.Atoi(whole)
	if partErr != nil || wholeErr != nil || shard < 1 || shard > shards || shards > maxShards {
		return 0, 0, usageErrorf("--shard must be I/N with I from 1 to N and N at most %d, as in 2/8, not %q", maxShards, c.String("shard"))
	}
	return shard - 1, shards, nil
}
