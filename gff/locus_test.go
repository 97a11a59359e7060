package gff

import (
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/system/testtool"
)

// twoGenes are out of order, and gene b starts between the starts of the two transcripts of gene a.
func twoGenes() []Gene {
	return []Gene{
		{ID: "b", Exons: []Exon{{20, 50, 1}}, Reverse: true, Confidence: 1, HasEvidence: true},
		{ID: "a", Exons: []Exon{{60, 90, 1}, {150, 180, 1}}, Confidence: 0.75, HasEvidence: true, SupportedIntrons: 1},
		{ID: "a", Exons: []Exon{{0, 12, 1}, {150, 165, 1}}, PartialLeft: true, Confidence: 0.25, HasEvidence: true},
	}
}

func TestTranscriptsShareOneGeneRow(t *testing.T) {
	got := written(t, GFF3, true, Sequence{ID: "c", Length: 200}, twoGenes()...)
	expectRows(t, got, `##gff-version 3
##sequence-region c 1 200
c|annotate|gene|1|180|0.750|+|.|ID=a;partial=true;start_range=.,1
c|annotate|mRNA|61|180|0.750|+|.|ID=a.t1;Parent=a;supported_introns=1/1
c|annotate|exon|61|90|1.000|+|.|ID=a.t1.exon1;Parent=a.t1
c|annotate|CDS|61|90|1.000|+|0|ID=a.t1.cds;Parent=a.t1
c|annotate|exon|151|180|1.000|+|.|ID=a.t1.exon2;Parent=a.t1
c|annotate|CDS|151|180|1.000|+|0|ID=a.t1.cds;Parent=a.t1
c|annotate|mRNA|1|165|0.250|+|.|ID=a.t2;Parent=a;supported_introns=0/1;partial=true;start_range=.,1
c|annotate|exon|1|12|1.000|+|.|ID=a.t2.exon1;Parent=a.t2;partial=true;start_range=.,1
c|annotate|CDS|1|12|1.000|+|0|ID=a.t2.cds;Parent=a.t2;partial=true;start_range=.,1
c|annotate|exon|151|165|1.000|+|.|ID=a.t2.exon2;Parent=a.t2;partial=true
c|annotate|CDS|151|165|1.000|+|0|ID=a.t2.cds;Parent=a.t2;partial=true
c|annotate|gene|21|50|1.000|-|.|ID=b
c|annotate|mRNA|21|50|1.000|-|.|ID=b.t1;Parent=b;supported_introns=0/0
c|annotate|exon|21|50|1.000|-|.|ID=b.t1.exon1;Parent=b.t1
c|annotate|CDS|21|50|1.000|-|0|ID=b.t1.cds;Parent=b.t1
`)
	testtool.Run(t, []byte(got), "gt", "gff3validator")
}

func TestTranscriptsInGTF(t *testing.T) {
	var rows string
	for row := range strings.Lines(written(t, GTF, true, Sequence{ID: "c", Length: 200}, twoGenes()...)) {
		if strings.Contains(row, "\tgene\t") || strings.Contains(row, "\ttranscript\t") {
			rows += row
		}
	}
	expectRows(t, rows, `c|annotate|gene|1|180|0.750|+|.|gene_id "a"; partial "true";
c|annotate|transcript|61|180|0.750|+|.|gene_id "a"; transcript_id "a.t1"; supported_introns "1/1";
c|annotate|transcript|1|165|0.250|+|.|gene_id "a"; transcript_id "a.t2"; supported_introns "0/1"; partial "true";
c|annotate|gene|21|50|1.000|-|.|gene_id "b";
c|annotate|transcript|21|50|1.000|-|.|gene_id "b"; transcript_id "b.t1"; supported_introns "0/0";
`)
}

func TestEachTranscriptNamesItsOwnProtein(t *testing.T) {
	for spliced, want := range map[bool][]string{true: {"a.t1", "a.t2", "b.t1"}, false: {"a.t1", "a.t2", "b"}} {
		genes, w := twoGenes(), NewWriter(&strings.Builder{})
		w.Spliced = spliced
		if err := w.Write(Sequence{ID: "c", Length: 200}, genes); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, g := range genes {
			got = append(got, w.TranscriptID(&g))
		}
		if !slices.Equal(got, want) {
			t.Errorf("spliced %v: got %v, want %v", spliced, got, want)
		}
	}
}
