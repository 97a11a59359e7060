package gff

import (
	"slices"
	"strconv"
	"strings"
)

// tableHeading names the sequence as its FASTA file does, since NCBI's tools undo no escaping.
func (w *Writer) tableHeading(sequence Sequence) {
	w.add(">Feature ", strings.Join(strings.Fields(sequence.ID), "_"), "\n")
}

// tableGene writes a gene's features. An mRNA whose untranslated ends are unknown is partial at both
// ends to NCBI, and so is its gene.
func (w *Writer) tableGene(sequence Sequence, transcripts locus) {
	whole, hasMRNA := transcripts.outline(), w.hasMRNA(&transcripts[0])
	if hasMRNA {
		whole.PartialLeft, whole.PartialRight = true, true
	}
	w.tableFeature("gene", sequence, &whole)
	w.qualifier("locus_tag", w.geneID(&whole))
	for i := range transcripts {
		g := &transcripts[i]
		if hasMRNA {
			message := *g
			message.PartialLeft, message.PartialRight = true, true
			w.tableFeature("mRNA", sequence, &message)
			w.tableProducts(g)
		}
		w.tableFeature("CDS", sequence, g)
		w.tableProducts(g)
		if g.partial(!g.Reverse) {
			w.qualifier("codon_start", strconv.Itoa(g.Phase+1))
		}
		if g.Code > 1 {
			w.qualifier("transl_table", strconv.Itoa(g.Code))
		}
	}
}

// tableProducts writes the qualifiers that pair a CDS with its mRNA.
func (w *Writer) tableProducts(g *Gene) {
	const database = "gnl|annotate|"
	w.qualifier("product", "hypothetical protein")
	w.qualifier("protein_id", database+w.TranscriptID(g))
	if w.hasMRNA(g) {
		w.qualifier("transcript_id", database+"mrna."+w.TranscriptID(g))
	}
}

func (w *Writer) qualifier(name, value string) { w.add("\t\t\t", name, "\t", value, "\n") }

// tableFeature writes a feature's intervals from its 5' end, each from its own 5' base to its 3' base.
func (w *Writer) tableFeature(kind string, sequence Sequence, g *Gene) {
	pieces := cutAtOrigin(g.Exons, sequence)
	if g.Reverse {
		slices.Reverse(pieces)
	}
	for k, piece := range pieces {
		from, to := piece.Start+1, piece.End
		if g.Reverse {
			from, to = to, from
		}
		if k == 0 && g.partial(!g.Reverse) {
			w.add("<")
		}
		w.addInt(from)
		w.add("\t")
		if k == len(pieces)-1 && g.partial(g.Reverse) {
			w.add(">")
		}
		w.addInt(to)
		if k == 0 {
			w.add("\t", kind)
		}
		w.add("\n")
	}
}

// cutAtOrigin returns exons with what lies past the end of a circle moved to its beginning.
func cutAtOrigin(exons []Exon, sequence Sequence) []Exon {
	if !sequence.Circular {
		return slices.Clone(exons)
	}
	var pieces []Exon
	for _, exon := range exons {
		if exon.Start < sequence.Length {
			pieces = append(pieces, Exon{Start: exon.Start, End: min(exon.End, sequence.Length)})
		}
		if exon.End > sequence.Length {
			pieces = append(pieces, Exon{Start: max(0, exon.Start-sequence.Length), End: exon.End - sequence.Length})
		}
	}
	return pieces
}
