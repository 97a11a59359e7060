// Package genefiles writes a run's genes, proteins and coding sequences under the same names.
package genefiles

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/output"
)

// Options say what to write.
type Options struct {
	// Genes is standard output if empty. The other two files are then not written.
	Genes, Proteins, CDS string
	Format               gff.Format
	// LocusTag, unless empty, is the prefix of the genes' names.
	LocusTag string
	// Version is the program's, for the header.
	Version string
}

// Files are the files that predicted genes go to.
type Files struct {
	options       Options
	genes         *gff.Writer
	proteins, cds *output.File // nil unless asked for
	code          int          // of the model
	tagged        int          // genes that have a locus tag
	leftOut       int          // organelle genes
	renamed       int          // sequences whose names had to be escaped
	firstRenamed  string
}

// CheckLocusTag refuses a prefix that NCBI would not register.
func CheckLocusTag(prefix string) error {
	if !regexp.MustCompile(`^[A-Za-z][A-Za-z0-9]{2,11}$`).MatchString(prefix) {
		return fmt.Errorf("a prefix is 3 to 12 letters and digits, the first a letter, not %s", input.Excerpt(prefix))
	}
	return nil
}

// Create starts the files among a run's outputs.
func Create(outputs *output.Set, options Options) (*Files, error) {
	out, err := outputs.Create(options.Genes)
	if err != nil {
		return nil, err
	}
	f := &Files{options: options, genes: gff.NewWriter(out)}
	f.genes.Format, f.genes.LocusTags = options.Format, options.LocusTag != ""
	if options.Proteins != "" {
		f.proteins, err = outputs.Create(options.Proteins)
	}
	if err == nil && options.CDS != "" {
		f.cds, err = outputs.Create(options.CDS)
	}
	return f, err
}

// Begin fits the files to the model. Of a genome's shards only the first has the header,
// so that cat joins them into the file of a single run.
func (f *Files) Begin(m *gene.Model, withHeader bool) error {
	f.genes.Spliced, f.code = m.Domain() == gene.Eukaryote, m.Code()
	if !withHeader {
		return nil
	}
	code := strconv.Itoa(m.Code())
	if m.Meta() {
		code += " unless transl_table says otherwise"
	}
	return f.genes.WriteHeader("annotate-version "+f.options.Version, "domain "+string(m.Domain()), "genetic-code "+code)
}

// Write writes a record's genes, which run from left to right, and returns them as they were written.
func (f *Files) Write(record fasta.Record, genes []gff.Gene) ([]gff.Gene, error) {
	if f.options.Format == gff.GeneMark {
		genes = f.asGeneMarkFinds(genes)
	}
	if f.options.LocusTag != "" {
		f.tag(genes)
	}
	if err := f.genes.Write(gff.Sequence{ID: record.ID, Length: len(record.Bases), Circular: record.Circular}, genes); err != nil {
		return nil, err
	}
	if f.options.Format != gff.FeatureTable && gff.Escape(record.ID) != record.ID {
		if f.renamed++; f.renamed == 1 {
			f.firstRenamed = record.ID
		}
	}
	if err := f.writeFASTA(f.proteins, gene.Protein, record, genes); err != nil {
		return nil, err
	}
	return genes, f.writeFASTA(f.cds, gene.CDS, record, genes)
}

// asGeneMarkFinds keeps the main transcripts of nuclear genes. GeneMark's readers would join
// a gene's transcripts into one, and read an organelle's genes by the nuclear code.
func (f *Files) asGeneMarkFinds(genes []gff.Gene) []gff.Gene {
	genes = slices.CompactFunc(slices.Clone(genes), func(a, b gff.Gene) bool { return a.ID == b.ID })
	all := len(genes)
	genes = slices.DeleteFunc(genes, func(g gff.Gene) bool { return f.genes.Spliced && g.Code != f.code })
	f.leftOut += all - len(genes)
	return genes
}

// tag renames genes by their rank in the genome.
func (f *Files) tag(genes []gff.Gene) {
	previous := ""
	for i := range genes {
		if genes[i].ID != previous {
			f.tagged++
		}
		previous, genes[i].ID = genes[i].ID, fmt.Sprintf("%s_%06d", f.options.LocusTag, f.tagged)
	}
}

func (f *Files) writeFASTA(out *output.File, letters func(fasta.Record, gff.Gene) ([]byte, error), record fasta.Record, genes []gff.Gene) error {
	if out == nil {
		return nil
	}
	for _, g := range genes {
		sequence, err := letters(record, g)
		if err != nil {
			return err
		}
		if err := fasta.Write(out, fasta.Record{ID: f.genes.TranscriptID(&g), Description: describe(record, &g), Bases: sequence}); err != nil {
			return err
		}
	}
	return nil
}

// describe places a transcript as its row in the GFF3 does.
func describe(record fasta.Record, g *gff.Gene) string {
	strand, partial := "+", ""
	if g.Reverse {
		strand = "-"
	}
	if g.PartialLeft || g.PartialRight {
		partial = " partial=true"
	}
	return fmt.Sprintf("location=%s:%d-%d strand=%s%s", gff.Escape(record.ID), g.Start()+1, g.End(), strand, partial)
}

// Warning says what the format made the files rename or leave out, or is empty.
func (f *Files) Warning() string {
	var sentences []string
	if f.renamed > 0 {
		names := "1 sequence name"
		if f.renamed > 1 {
			names = fmt.Sprintf("%d sequence names", f.renamed)
		}
		sentences = append(sentences, fmt.Sprintf("GFF3 requires escaping in %s: %s is written as %s. Not every tool undoes that; if yours does not, rename the sequences.",
			names, input.Excerpt(f.firstRenamed), input.Excerpt(gff.Escape(f.firstRenamed))))
	}
	if f.leftOut > 0 {
		sentences = append(sentences, fmt.Sprintf("GeneMark's format cannot give a gene its own genetic code, so the organelles' genes (%d) are left out. The other formats hold them.", f.leftOut))
	}
	return strings.Join(sentences, " ")
}
