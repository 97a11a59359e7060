package gff

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/system/testtool"
)

func written(t *testing.T, format Format, spliced bool, sequence Sequence, genes ...Gene) string {
	t.Helper()
	var out strings.Builder
	w := NewWriter(&out)
	w.Format, w.Spliced = format, spliced
	if err := w.WriteHeader(); err != nil {
		t.Fatal(err)
	}
	if err := w.Write(sequence, genes); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// expectRows compares text with rows in which "|" stands for a tab.
func expectRows(t *testing.T, got, want string) {
	t.Helper()
	if got = strings.ReplaceAll(got, "\t", "|"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCircularProkaryote(t *testing.T) {
	got := written(t, GFF3, false, Sequence{"p1", 1000, true},
		Gene{Exons: []Exon{{900, 1020, 0.5}}, Confidence: 0.5, Code: 11},
		Gene{Exons: []Exon{{99, 399, 1}}, Reverse: true, Confidence: 1, Code: 11})
	expectRows(t, got, `##gff-version 3
##sequence-region p1 1 1000
p1|annotate|region|1|1000|.|+|.|ID=p1:1..1000;Is_circular=true
p1|annotate|gene|100|399|1.000|-|.|ID=p1_g1
p1|annotate|CDS|100|399|1.000|-|0|ID=p1_g1.cds;Parent=p1_g1;transl_table=11
p1|annotate|gene|901|1020|0.500|+|.|ID=p1_g2
p1|annotate|CDS|901|1020|0.500|+|0|ID=p1_g2.cds;Parent=p1_g2;transl_table=11
`)
	testtool.Run(t, []byte(got), "gt", "gff3validator")
}

// splitStop lies on the reverse strand, lacks its start, and has an intron inside its stop codon.
var splitStop = Gene{Exons: []Exon{{10, 12, 0.25}, {50, 61, 0.75}}, Reverse: true, Phase: 1, PartialRight: true, Confidence: 0.2, Code: 1}

func TestPartialSplicedGene(t *testing.T) {
	expectRows(t, written(t, GFF3, true, Sequence{ID: "c", Length: 61}, splitStop), `##gff-version 3
##sequence-region c 1 61
c|annotate|gene|11|61|0.200|-|.|ID=c_g1;partial=true;end_range=61,.
c|annotate|mRNA|11|61|0.200|-|.|ID=c_g1.t1;Parent=c_g1;partial=true;end_range=61,.
c|annotate|exon|11|12|0.250|-|.|ID=c_g1.t1.exon2;Parent=c_g1.t1;partial=true
c|annotate|CDS|11|12|0.250|-|2|ID=c_g1.t1.cds;Parent=c_g1.t1;partial=true
c|annotate|exon|51|61|0.750|-|.|ID=c_g1.t1.exon1;Parent=c_g1.t1;partial=true;end_range=61,.
c|annotate|CDS|51|61|0.750|-|1|ID=c_g1.t1.cds;Parent=c_g1.t1;partial=true;end_range=61,.
`)
}

func TestGTFLeavesTheStopOutOfTheCDS(t *testing.T) {
	const ids = `gene_id "c_g1"; transcript_id "c_g1.t1"; partial "true";`
	expectRows(t, written(t, GTF, true, Sequence{ID: "c", Length: 61}, splitStop), `#gtf-version 2.2
c|annotate|gene|11|61|0.200|-|.|gene_id "c_g1"; partial "true";
c|annotate|transcript|11|61|0.200|-|.|`+ids+`
c|annotate|exon|11|12|0.250|-|.|`+ids+`
c|annotate|stop_codon|11|12|0.250|-|2|`+ids+`
c|annotate|exon|51|61|0.750|-|.|`+ids+`
c|annotate|CDS|52|61|0.750|-|1|`+ids+`
c|annotate|stop_codon|51|51|0.750|-|0|`+ids+`
`)
}

// randomGenes have exons of as little as one base, so that introns often cut their first and last codons.
func randomGenes(seqID string) (genes []Gene, length int) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		g := Gene{SeqID: seqID, Reverse: random.IntN(2) == 0, PartialLeft: random.IntN(3) == 0, PartialRight: random.IntN(3) == 0, Confidence: 0.5, Code: 4}
		if g.partial(!g.Reverse) {
			g.Phase = random.IntN(3)
		}
		for left := g.Phase + 9 + 3*random.IntN(5); left > 0; {
			size := 1 + random.IntN(left)
			g.Exons = append(g.Exons, Exon{length, length + size, 0.25})
			length, left = length+size+20, left-size
		}
		genes = append(genes, g)
	}
	return genes, length
}

func TestGenesAndHostileNamesSurviveBothFormats(t *testing.T) {
	for _, name := range []string{"chr1", "#a;b=c,d&e%41\"<f>\\", "\xe9\x00\x1b\t\né ##FASTA"} {
		for _, format := range []Format{GFF3, GTF} {
			genes, length := randomGenes(name)
			text := written(t, format, true, Sequence{ID: name, Length: length}, genes...)
			again, err := Read(strings.NewReader(text), "x")
			if err != nil || len(again) != len(genes) {
				t.Fatalf("read %d of %d genes: %v", len(again), len(genes), err)
			}
			for i := range genes {
				if !reflect.DeepEqual(again[i], genes[i]) {
					t.Fatalf("format %d: wrote %+v, read %+v", format, genes[i], again[i])
				}
			}
			if format == GFF3 {
				testtool.Run(t, []byte(text), "gt", "gff3validator")
			}
		}
	}
}
