package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/output"
	"github.com/annotate/annotate/internal/report/genereport"
)

// geneFiles are the files that predicted genes go to.
type geneFiles struct {
	genes         *gff.Writer
	proteins, cds *output.File // nil unless asked for
	tally         genereport.Tally
	renamed       int // sequences whose names had to be escaped
	firstRenamed  string
}

func (j *job) createGeneFiles(c *cli.Context) (*geneFiles, error) {
	isGTF := strings.HasSuffix(strings.TrimSuffix(c.String("output"), ".gz"), ".gtf")
	if c.IsSet("format") {
		format, err := choice(c, "format", "gff3", "gff", "gtf")
		if err != nil {
			return nil, err
		}
		isGTF = format == "gtf"
	}
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return nil, err
	}
	f := &geneFiles{genes: gff.NewWriter(out)}
	if isGTF {
		f.genes.Format = gff.GTF
	}
	if f.proteins, err = j.optionalOutput(c, "proteins"); err != nil {
		return nil, err
	}
	f.cds, err = j.optionalOutput(c, "cds")
	return f, err
}

// begin fits the files to the model. Of a genome's shards only the first has the header,
// so that cat joins them into the file of a single run.
func (f *geneFiles) begin(m *gene.Model, withHeader bool) error {
	f.genes.Spliced = m.Domain() == gene.Eukaryote
	if !withHeader {
		return nil
	}
	code := strconv.Itoa(m.Code())
	if m.Meta() {
		code += " unless transl_table says otherwise"
	}
	return f.genes.WriteHeader("annotate-version "+programVersion(), "domain "+string(m.Domain()), "genetic-code "+code)
}

func (f *geneFiles) write(record fasta.Record, genes []gff.Gene) error {
	sequence := gff.Sequence{ID: record.ID, Length: len(record.Bases), Circular: record.Circular}
	if err := f.genes.Write(sequence, genes); err != nil {
		return err
	}
	f.tally.Add(sequence, genes)
	if gff.Escape(record.ID) != record.ID {
		if f.renamed++; f.renamed == 1 {
			f.firstRenamed = record.ID
		}
	}
	if err := f.writeFASTA(f.proteins, gene.Protein, record, genes); err != nil {
		return err
	}
	return f.writeFASTA(f.cds, gene.CDS, record, genes)
}

func (f *geneFiles) writeFASTA(out *output.File, letters func(fasta.Record, gff.Gene) ([]byte, error), record fasta.Record, genes []gff.Gene) error {
	if out == nil {
		return nil
	}
	for _, g := range genes {
		sequence, err := letters(record, g)
		if err != nil {
			return err
		}
		if err := fasta.Write(out, fasta.Record{ID: f.genes.TranscriptID(&g), Bases: sequence}); err != nil {
			return err
		}
	}
	return nil
}

func (f *geneFiles) renamingWarning() string {
	if f.renamed == 0 {
		return ""
	}
	return fmt.Sprintf("GFF3 requires escaping in %s: %s is written as %s. Not every tool undoes that; if yours does not, rename the sequences.",
		plural(f.renamed, "sequence name"), input.Excerpt(f.firstRenamed), input.Excerpt(gff.Escape(f.firstRenamed)))
}

func geneFileFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "format", DefaultText: "gff3, or gtf if -o ends in .gtf", Usage: "write the genes as `FORMAT`: gff3 or gtf"},
		&cli.StringFlag{Name: "proteins", TakesFile: true, Usage: "write the proteins to `FILE` (FASTA)"},
		&cli.StringFlag{Name: "cds", TakesFile: true, Usage: "write the coding sequences to `FILE` (FASTA)"},
	}
}
