package gff

const codonLength = 3

func (w *Writer) gtfGene(seqID string, transcripts locus) {
	whole := transcripts.outline()
	w.columns(seqID, "gene", whole.span(), whole.Reverse, noPhase)
	w.add(`gene_id "`, Escape(whole.ID), `";`)
	w.endGTFRow(&whole)
	for i := range transcripts {
		w.gtfTranscript(seqID, &transcripts[i])
	}
}

func (w *Writer) endGTFRow(g *Gene) {
	if w.LocusTags {
		w.add(` locus_tag "`, Escape(g.ID), `";`)
	}
	if g.PartialLeft || g.PartialRight {
		w.add(` partial "true";`)
	}
	w.add("\n")
}

// gtfTranscript writes a transcript as GTF 2.2 has it: the stop codon is in the exons, but outside the CDS.
func (w *Writer) gtfTranscript(seqID string, g *Gene) {
	ids := `gene_id "` + Escape(g.ID) + `"; transcript_id "` + w.TranscriptID(g) + `";`
	row := func(kind string, span Exon, phase int) {
		w.columns(seqID, kind, span, g.Reverse, phase)
		w.add(ids)
		if kind == "transcript" && g.HasEvidence {
			w.add(` supported_introns "`, g.support(), `";`)
		}
		if kind == "CDS" && g.Code > 1 {
			w.add(` transl_table "`)
			w.addInt(g.Code)
			w.add(`";`)
		}
		w.endGTFRow(g)
	}
	row("transcript", g.span(), noPhase)
	startEnd, stopStart := g.codonBounds()
	for _, exon := range g.codingExons() {
		row("exon", exon.Exon, noPhase)
		exon.part(row, "CDS", 0, stopStart)
		exon.part(row, "start_codon", 0, startEnd)
		exon.part(row, "stop_codon", stopStart, g.Length())
	}
}

// geneMarkTranscript writes a transcript as GeneMark does: the stop codon is inside the CDS, every row has
// both IDs and nothing else, and the codon at the left end comes first, which is how BRAKER knows a whole gene.
func (w *Writer) geneMarkTranscript(seqID string, g *Gene) {
	ids := `gene_id "` + w.geneID(g) + `"; transcript_id "` + w.TranscriptID(g) + "\";\n"
	row := func(kind string, span Exon, phase int) {
		w.columns(seqID, kind, span, g.Reverse, phase)
		w.add(ids)
	}
	startEnd, stopStart := g.codonBounds()
	for _, exon := range g.codingExons() {
		left := func() { exon.part(row, "start_codon", 0, startEnd) }
		right := func() { exon.part(row, "stop_codon", stopStart, g.Length()) }
		if g.Reverse {
			left, right = right, left
		}
		row("exon", exon.Exon, noPhase)
		left()
		exon.part(row, "CDS", 0, g.Length())
		right()
	}
}

// codonBounds returns where the start codon ends and the stop codon starts, in coding bases from the 5' end.
// A codon that the gene lacks is empty.
func (g *Gene) codonBounds() (startEnd, stopStart int) {
	startEnd, stopStart = codonLength, g.Length()-codonLength
	if g.partial(!g.Reverse) {
		startEnd = 0
	}
	if g.partial(g.Reverse) {
		stopStart = g.Length()
	}
	return startEnd, stopStart
}

// codingExon is an exon with its place in the coding sequence.
type codingExon struct {
	Exon
	gene   *Gene
	offset int // coding bases between it and the 5' end
}

func (g *Gene) codingExons() []codingExon {
	exons := make([]codingExon, len(g.Exons))
	left, length := 0, g.Length()
	for k, exon := range g.Exons {
		exons[k] = codingExon{exon, g, left}
		if left += exon.End - exon.Start; g.Reverse {
			exons[k].offset = length - left
		}
	}
	return exons
}

// part gives row the exon's share of the coding bases from..to, if it has any.
func (e codingExon) part(row func(kind string, span Exon, phase int), kind string, from, to int) {
	if from, to = max(from, e.offset), min(to, e.offset+e.End-e.Start); from >= to {
		return
	}
	piece := Exon{e.Start + from - e.offset, e.Start + to - e.offset, e.Confidence}
	if e.gene.Reverse {
		piece.Start, piece.End = e.End-(to-e.offset), e.End-(from-e.offset)
	}
	row(kind, piece, (e.gene.Phase+codonLength-from%codonLength)%codonLength)
}

func (g *Gene) partial(left bool) bool {
	if left {
		return g.PartialLeft
	}
	return g.PartialRight
}
