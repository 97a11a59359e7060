package main

import (
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/job/genefiles"
	"github.com/annotate/annotate/internal/report/genereport"
)

// geneFiles are the files that predicted genes go to, and a tally of those genes.
type geneFiles struct {
	*genefiles.Files
	tally genereport.Tally
}

func geneFileFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{
			Name: "format", DefaultText: "gff3, or gtf or tbl if -o ends so",
			Usage: "write the genes as `FORMAT`: gff3, gtf, genemark (GTF for BRAKER and funannotate) or tbl (NCBI's feature table)",
		},
		&cli.StringFlag{Name: "locus-tag", Usage: "name the genes `PREFIX`_000001 and so on, as NCBI's locus tags"},
		&cli.StringFlag{Name: "proteins", TakesFile: true, Usage: "write the proteins to `FILE` (FASTA)"},
		&cli.StringFlag{Name: "cds", TakesFile: true, Usage: "write the coding sequences to `FILE` (FASTA)"},
	}
}

func (j *job) createGeneFiles(c *cli.Context) (*geneFiles, error) {
	format, err := geneFormat(c)
	if err != nil {
		return nil, err
	}
	if c.IsSet("locus-tag") {
		if err := genefiles.CheckLocusTag(c.String("locus-tag")); err != nil {
			return nil, usageErrorf("--locus-tag: %w", err)
		}
		if c.IsSet("shard") {
			return nil, usageErrorf("--locus-tag numbers the genes of the whole genome, so it cannot go with --shard")
		}
	}
	files, err := genefiles.Create(&j.outputs, genefiles.Options{
		Genes: c.String("output"), Proteins: c.String("proteins"), CDS: c.String("cds"),
		Format: format, LocusTag: c.String("locus-tag"), Version: programVersion(),
	})
	return &geneFiles{Files: files}, err
}

func geneFormat(c *cli.Context) (gff.Format, error) {
	formats := map[string]gff.Format{"gtf": gff.GTF, "genemark": gff.GeneMark, "tbl": gff.FeatureTable}
	if c.IsSet("format") {
		name, err := choice(c, "format", "gff3", "gff", "gtf", "genemark", "tbl")
		return formats[name], err
	}
	for _, name := range []string{"gtf", "tbl"} {
		if strings.HasSuffix(strings.TrimSuffix(c.String("output"), ".gz"), "."+name) {
			return formats[name], nil
		}
	}
	return gff.GFF3, nil
}

// Write writes a record's genes, and tallies those that the format kept.
func (f *geneFiles) Write(record fasta.Record, genes []gff.Gene) error {
	written, err := f.Files.Write(record, genes)
	f.tally.Add(gff.Sequence{ID: record.ID, Length: len(record.Bases), Circular: record.Circular}, written)
	return err
}
