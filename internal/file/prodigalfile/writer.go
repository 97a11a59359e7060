package prodigalfile

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Format is a layout of the main output.
type Format int

// The layouts: GenBank's feature lines, GFF, and bare coordinates.
const (
	GenBank Format = iota
	GFF
	Coordinates
)

// Letters in a line of FASTA.
const (
	proteinWidth = 60
	cdsWidth     = 70
)

// Writer writes the files, one sequence at a time. Those that are nil are not wanted.
// Their buffers remember a failed write.
type Writer struct {
	Format Format
	// Version is annotate's. The files name it where Prodigal's name Prodigal.
	Version                      string
	Genes, Proteins, CDS, Starts *bufio.Writer
}

// Write adds a sequence to each file, and returns the first error that any has met.
func (w *Writer) Write(s *Sequence) error {
	w.writeGenes(s)
	for i := range s.Genes {
		writeFASTA(w.Proteins, s, i, s.Genes[i].Protein, proteinWidth)
		writeFASTA(w.CDS, s, i, s.Genes[i].CDS, cdsWidth)
	}
	if w.Starts != nil {
		w.writeStarts(s)
	}
	for _, out := range []*bufio.Writer{w.Genes, w.Proteins, w.CDS, w.Starts} {
		if out != nil {
			if _, err := out.Write(nil); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Writer) writeGenes(s *Sequence) {
	if w.Format == GenBank {
		fmt.Fprintf(w.Genes, "DEFINITION  %s;%s\nFEATURES             Location/Qualifiers\n", s.data(), w.modelData(s))
		for i := range s.Genes {
			fmt.Fprintf(w.Genes, "     CDS             %s\n                     /note=\"%s;%s\"\n", s.Genes[i].location(), s.geneData(i), s.Genes[i].scoreData())
		}
		w.Genes.WriteString("//\n")
		return
	}
	if w.Format == GFF && s.Number == 1 {
		w.Genes.WriteString("##gff-version  3\n")
	}
	fmt.Fprintf(w.Genes, "# Sequence Data: %s\n# Model Data: %s\n", s.data(), w.modelData(s))
	for i := range s.Genes {
		g := &s.Genes[i]
		if w.Format == GFF {
			fmt.Fprintf(w.Genes, "%s\tannotate_v%s\tCDS\t%d\t%d\t%.1f\t%s\t0\t%s;%s\n", s.ID, w.Version, g.From+1, g.To, g.score(), g.strand(), s.geneData(i), g.scoreData())
		} else {
			fmt.Fprintf(w.Genes, ">%d_%d_%d_%s\n", i+1, g.From+1, g.To, g.strand())
		}
	}
}

func writeFASTA(out *bufio.Writer, s *Sequence, gene int, letters []byte, width int) {
	if out == nil {
		return
	}
	g := &s.Genes[gene]
	fmt.Fprintf(out, ">%s_%d # %d # %d # %s1 # %s\n", s.ID, gene+1, g.From+1, g.To, mark(g.Reverse, "-", ""), s.geneData(gene))
	for line := range slices.Chunk(letters, width) {
		out.Write(line)
		out.WriteByte('\n')
	}
}

// writeStarts lists the candidates, with an empty line before those of each stop.
func (w *Writer) writeStarts(s *Sequence) {
	fmt.Fprintf(w.Starts, "# Sequence Data: %s\n# Run Data: %s\n\n", s.data(), w.modelData(s))
	w.Starts.WriteString("Beg\tEnd\tStd\tTotal\tCodPot\tStrtSc\tCodon\tRBSMot\tSpacer\tRBSScr\tUpsScr\tTypeScr\tGCCont\n")
	for i := range s.Candidates {
		c := &s.Candidates[i]
		if i == 0 || c.Stop() != s.Candidates[i-1].Stop() || c.Reverse != s.Candidates[i-1].Reverse {
			w.Starts.WriteByte('\n')
		}
		fmt.Fprintf(w.Starts, "%d\t%d\t%s\t%.2f\t%.2f\t%.2f\t%s\t%s\t%s\t%.2f\t%.2f\t%.2f\t%.3f\n", c.From+1, c.To, c.strand(),
			c.score(), c.CodingScore, c.startScore(), c.startType(), c.motif(), c.spacer(), c.SignalScore, c.UpstreamScore, c.CodonScore, c.GC)
	}
	w.Starts.WriteByte('\n')
}

func (s *Sequence) data() string {
	return fmt.Sprintf(`seqnum=%d;seqlen=%d;seqhdr="%s"`, s.Number, s.Length, strings.TrimSuffix(s.ID+" "+s.Description, " "))
}

// modelData keeps Prodigal's six fields in their order: CheckM takes the fifth for the genetic code.
func (w *Writer) modelData(s *Sequence) string {
	m, usesSD := s.Model, mark(s.Model.UsesSD, "1", "0")
	kind, name := "Single", "Ab initio"
	if m.Meta {
		kind, name = "Metagenomic", fmt.Sprintf("%d|annotate|X|%.1f|%d|%s", m.Group, 100*s.GC, m.Code, usesSD)
	}
	return fmt.Sprintf(`version=annotate.v%s;run_type=%s;model="%s";gc_cont=%.2f;transl_table=%d;uses_sd=%s`, w.Version, kind, name, 100*s.GC, m.Code, usesSD)
}

func (s *Sequence) geneData(gene int) string {
	g := &s.Genes[gene]
	return fmt.Sprintf("ID=%d_%d;partial=%s%s;start_type=%s;rbs_motif=%s;rbs_spacer=%s;gc_cont=%.3f",
		s.Number, gene+1, mark(g.PartialLeft, "1", "0"), mark(g.PartialRight, "1", "0"), g.startType(), g.motif(), g.spacer(), g.GC)
}

func (g *Gene) scoreData() string {
	return fmt.Sprintf("conf=%.2f;score=%.2f;cscore=%.2f;sscore=%.2f;rscore=%.2f;uscore=%.2f;tscore=%.2f;",
		100*g.Confidence, g.score(), g.CodingScore, g.startScore(), g.SignalScore, g.UpstreamScore, g.CodonScore)
}

func (c *Candidate) location() string {
	span := fmt.Sprintf("%s%d..%s%d", mark(c.PartialLeft, "<", ""), c.From+1, mark(c.PartialRight, ">", ""), c.To)
	return mark(c.Reverse, "complement("+span+")", span)
}

func (c *Candidate) strand() string    { return mark(c.Reverse, "-", "+") }
func (c *Candidate) startType() string { return cmp.Or(c.StartCodon, "Edge") }
func (c *Candidate) motif() string     { return cmp.Or(c.RBS, "None") }
func (c *Candidate) spacer() string    { return mark(c.RBS != "", strconv.Itoa(c.Spacer)+"bp", "None") }

func mark(holds bool, yes, no string) string {
	if holds {
		return yes
	}
	return no
}
