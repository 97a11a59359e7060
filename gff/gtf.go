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

	length := g.Length()
	startEnd, stopStart := codonLength, length-codonLength // in coding bases from the 5' end
	if g.partial(!g.Reverse) {
		startEnd = 0
	}
	if g.partial(g.Reverse) {
		stopStart = length
	}
	left := 0 // coding bases to the left of the exon
	for _, exon := range g.Exons {
		size := exon.End - exon.Start
		offset := left
		if g.Reverse {
			offset = length - left - size
		}
		left += size
		// part writes the exon's share of the coding bases from..to.
		part := func(kind string, from, to int) {
			if from, to = max(from, offset), min(to, offset+size); from >= to {
				return
			}
			piece := Exon{exon.Start + from - offset, exon.Start + to - offset, exon.Confidence}
			if g.Reverse {
				piece.Start, piece.End = exon.End-(to-offset), exon.End-(from-offset)
			}
			row(kind, piece, (g.Phase+codonLength-from%codonLength)%codonLength)
		}
		row("exon", exon, noPhase)
		part("CDS", 0, stopStart)
		part("start_codon", 0, startEnd)
		part("stop_codon", stopStart, length)
	}
}

func (g *Gene) partial(left bool) bool {
	if left {
		return g.PartialLeft
	}
	return g.PartialRight
}
