package gff

import (
	"io"
	"strconv"
	"strings"
)

// Format is a file format for genes.
type Format int

// The formats.
const (
	// GFF3 is version 1.26.
	GFF3 Format = iota
	// GTF is version 2.2.
	GTF
	// GeneMark is the GTF that BRAKER and funannotate take from GeneMark. It holds only a gene's main transcript.
	GeneMark
	// FeatureTable is NCBI's five-column table, for tbl2asn and table2asn.
	FeatureTable
)

// Sequence describes the sequence that genes lie on.
type Sequence struct {
	ID       string
	Length   int
	Circular bool
}

// Writer writes genes, one sequence at a time. What it writes for a sequence depends on nothing
// written before, so the parts of a genome can be written apart and joined.
type Writer struct {
	Format Format
	// Spliced gives each gene an mRNA, as is usual for eukaryotes. Otherwise a lone CDS hangs from the gene itself.
	Spliced bool
	// LocusTags says that the genes' IDs are locus tags, which GFF3 and GTF then give as attributes too.
	LocusTags bool

	out  io.Writer
	text []byte
}

// NewWriter writes GFF3 to out, until its fields say otherwise.
func NewWriter(out io.Writer) *Writer { return &Writer{out: out} }

// WriteHeader writes the format's first line, and a "#!" line for each remark.
// GeneMark's GTF and the feature table have no header.
func (w *Writer) WriteHeader(remarks ...string) error {
	header := "##gff-version 3\n"
	switch w.Format {
	case GTF:
		header = "#gtf-version 2.2\n"
	case GeneMark, FeatureTable:
		return nil
	}
	for _, remark := range remarks {
		header += "#!" + strings.Join(strings.Fields(remark), " ") + "\n"
	}
	_, err := io.WriteString(w.out, header)
	return err
}

// Write writes the genes of one sequence. It sorts them by position, in place, and names those
// that have no ID after the sequence and their rank on it: chr1_g1, chr1_g2 and so on.
// Neighbours in genes that share an ID are transcripts of one gene, and keep their order.
func (w *Writer) Write(sequence Sequence, genes []Gene) error {
	seqID := Escape(sequence.ID)
	if w.Format == GFF3 && sequence.Length > 0 {
		w.sequenceRegion(seqID, sequence)
	}
	if w.Format == FeatureTable && len(genes) > 0 {
		w.tableHeading(sequence)
	}
	for i, transcripts := range sortLoci(genes) {
		if transcripts[0].ID == "" {
			transcripts[0].ID = sequence.ID + "_g" + strconv.Itoa(i+1)
		}
		switch w.Format {
		case GTF:
			w.gtfGene(seqID, transcripts)
		case GeneMark:
			w.geneMarkTranscript(seqID, &transcripts[0])
		case FeatureTable:
			w.tableGene(sequence, transcripts)
		default:
			w.gff3Gene(seqID, transcripts)
		}
		if err := w.flush(); err != nil {
			return err
		}
	}
	return w.flush()
}

// TranscriptID is the ID, as written, of the row that a transcript's CDS rows hang from.
// It is the name for its protein. Write numbers the transcripts of a gene, so call that first.
func (w *Writer) TranscriptID(gene *Gene) string {
	number := strconv.Itoa(max(1, gene.isoform))
	switch {
	case w.Format == GeneMark:
		return w.geneID(gene) + "_t" + number
	case w.hasMRNA(gene):
		return w.geneID(gene) + ".t" + number
	}
	return w.geneID(gene)
}

// geneID is a gene's ID as written. BRAKER mangles all but word characters, and NCBI reads "|" as a separator.
func (w *Writer) geneID(g *Gene) string {
	switch w.Format {
	case GeneMark:
		return asWord(g.ID, "")
	case FeatureTable:
		return asWord(g.ID, ".-")
	}
	return Escape(g.ID)
}

func (w *Writer) hasMRNA(g *Gene) bool { return w.Spliced || g.isoform > 0 }

func (w *Writer) flush() error {
	_, err := w.out.Write(w.text)
	w.text = w.text[:0]
	return err
}

func (w *Writer) add(parts ...string) {
	for _, part := range parts {
		w.text = append(w.text, part...)
	}
}

func (w *Writer) addInt(n int) { w.text = strconv.AppendInt(w.text, int64(n), 10) }

// noPhase stands for the phase of a row that is not coding, and noScore for an empty score.
const (
	noPhase = -1
	noScore = -1
)

// columns writes the first eight columns of a row.
func (w *Writer) columns(seqID, kind string, span Exon, reverse bool, phase int) {
	w.add(seqID, "\tannotate\t", kind, "\t")
	w.addInt(span.Start + 1)
	w.add("\t")
	w.addInt(span.End)
	w.add("\t")
	if span.Confidence == noScore {
		w.add(".")
	} else {
		const decimals = 3
		w.text = strconv.AppendFloat(w.text, span.Confidence, 'f', decimals, 64)
	}
	if reverse {
		w.add("\t-\t")
	} else {
		w.add("\t+\t")
	}
	if phase == noPhase {
		w.add(".")
	} else {
		w.addInt(phase)
	}
	w.add("\t")
}

// phases returns the phase of each exon, from left to right.
func (g *Gene) phases() []int {
	phases := make([]int, len(g.Exons))
	phase := g.Phase
	for k := range g.Exons {
		if g.Reverse {
			k = len(g.Exons) - 1 - k
		}
		phases[k] = phase
		phase = (phase + 3 - (g.Exons[k].End-g.Exons[k].Start)%3) % 3
	}
	return phases
}

// rank counts exon k from the gene's 5' end, from 1.
func (g *Gene) rank(k int) int {
	if g.Reverse {
		return len(g.Exons) - k
	}
	return k + 1
}

func (g *Gene) span() Exon { return Exon{Start: g.Start(), End: g.End(), Confidence: g.Confidence} }

// support says how many of a transcript's introns the evidence supports, as in 3/4.
func (g *Gene) support() string {
	return strconv.Itoa(g.SupportedIntrons) + "/" + strconv.Itoa(len(g.Exons)-1)
}
