package gff

func (w *Writer) sequenceRegion(seqID string, sequence Sequence) {
	w.add("##sequence-region ", seqID, " 1 ")
	w.addInt(sequence.Length)
	w.add("\n")
	if sequence.Circular {
		w.columns(seqID, "region", Exon{End: sequence.Length, Confidence: noScore}, false, noPhase)
		w.add("ID=", seqID, ":1..")
		w.addInt(sequence.Length)
		w.add(";Is_circular=true\n")
	}
}

func (w *Writer) gff3Gene(seqID string, transcripts locus) {
	whole := transcripts.outline()
	w.columns(seqID, "gene", whole.span(), whole.Reverse, noPhase)
	w.add("ID=", Escape(whole.ID))
	if main := &transcripts[0]; !w.hasMRNA(main) {
		w.gff3Support(main)
	}
	w.endGFF3Row(&whole, whole.span())
	for i := range transcripts {
		w.gff3Transcript(seqID, &transcripts[i])
	}
}

func (w *Writer) gff3Support(g *Gene) {
	if g.HasEvidence {
		w.add(";supported_introns=", g.support())
	}
}

func (w *Writer) gff3Transcript(seqID string, g *Gene) {
	parent := w.TranscriptID(g)
	if w.hasMRNA(g) {
		w.columns(seqID, "mRNA", g.span(), g.Reverse, noPhase)
		w.add("ID=", parent, ";Parent=", Escape(g.ID))
		w.gff3Support(g)
		w.endGFF3Row(g, g.span())
	}
	for k, phase := range g.phases() {
		exon := g.Exons[k]
		if w.hasMRNA(g) {
			w.columns(seqID, "exon", exon, g.Reverse, noPhase)
			w.add("ID=", parent, ".exon")
			w.addInt(g.rank(k))
			w.add(";Parent=", parent)
			w.endGFF3Row(g, exon)
		}
		// The pieces of a CDS are one feature, and so share their ID.
		w.columns(seqID, "CDS", exon, g.Reverse, phase)
		w.add("ID=", parent, ".cds;Parent=", parent)
		if g.Code > 1 { // readers assume the standard code
			w.add(";transl_table=")
			w.addInt(g.Code)
		}
		w.endGFF3Row(g, exon)
	}
}

// endGFF3Row adds the locus tag, and marks every row of a partial gene, with a range on the rows that reach the open end.
func (w *Writer) endGFF3Row(g *Gene, row Exon) {
	if w.LocusTags {
		w.add(";locus_tag=", Escape(g.ID))
	}
	if g.PartialLeft || g.PartialRight {
		w.add(";partial=true")
	}
	if g.PartialLeft && row.Start == g.Start() {
		w.add(";start_range=.,")
		w.addInt(row.Start + 1)
	}
	if g.PartialRight && row.End == g.End() {
		w.add(";end_range=")
		w.addInt(row.End)
		w.add(",.")
	}
	w.add("\n")
}
