package gff

import (
	"fmt"
	"strings"
	"testing"
)

// parse reads rows in which "|" stands for a tab.
func parse(rows string) ([]Gene, error) {
	return Read(strings.NewReader(strings.ReplaceAll(rows, "|", "\t")), "x.gff")
}

// brief shows genes as their sequence, id, strand and exons, with < and > for open ends.
func brief(genes []Gene) string {
	var text strings.Builder
	for _, g := range genes {
		text.WriteString(g.SeqID + ":" + g.ID + map[bool]string{false: "+", true: "-"}[g.Reverse] + map[bool]string{true: "<"}[g.PartialLeft])
		for _, exon := range g.Exons {
			fmt.Fprintf(&text, "[%d,%d]", exon.Start+1, exon.End)
		}
		text.WriteString(map[bool]string{true: ">"}[g.PartialRight] + " ")
	}
	return strings.TrimSpace(text.String())
}

var dialects = []struct{ name, rows, want string }{
	{"two transcripts that share a row, children first", `c|.|CDS|50|60|.|+|0|Parent=t1,t2
c|.|CDS|1|9|.|+|0|Parent=t1
c|.|mRNA|1|60|.|+|.|ID=t1;Parent=g
c|.|mRNA|50|60|.|+|.|ID=t2;Parent=g`, "c:g+[1,9][50,60] c:g+[50,60]"},
	{"RefSeq: two genes of one name", `c|.|gene|1|9|.|+|.|ID=g1
c|.|CDS|1|9|.|+|0|ID=p;Parent=g1;gene=insA;Note=gene=x;start_range=.,1
c|.|gene|21|29|.|-|.|ID=g2
c|.|CDS|21|29|.|-|0|ID=p;Parent=g2;gene=insA`, "c:g1+<[1,9] c:g2-[21,29]"},
	{"CDS rows alone", "c|.|CDS|1|9|.|+|0|Parent=t1;gene=g\nc|.|CDS|4|9|.|+|0|Parent=t2;gene=g", "c:g+[1,9] c:g+[4,9]"},
	{"Prodigal", "c|Prodigal|CDS|1|9|88.1|-|0|ID=1_1;partial=01;conf=99.9;", "c:1_1-[1,9]>"},
	{"no attributes", "c|.|CDS|1|9|.|+|.\nc|.|CDS|21|29|.|+|.|.", "c:line1+[1,9] c:line2+[21,29]"},
	{"GTF, stop outside", `c|.|CDS|1|9|.|+|0|note "a; gene_id b"; gene_id "g"; transcript_id "t";
c|.|stop_codon|10|12|.|+|0|gene_id "g"; transcript_id "t";`, "c:g+[1,12]"},
	{"GTF, stop inside", `c whole header|.|stop_codon|1|3|.|-|0|transcript_id "t"; gene_id "g";
c whole header|.|CDS|1|9|.|-|0|transcript_id "t"; gene_id "g";`, "c:g-[1,9]"},
	{"GTF, one transcript id for all", `c|.|CDS|1|9|.|+|0|gene_id "g"; transcript_id "unknown_transcript_1";
c|.|CDS|21|29|.|+|0|gene_id "h"; transcript_id "unknown_transcript_1";`, "c:g+[1,9] c:h+[21,29]"},
	{"from a spreadsheet", `##gff-version 3||||
track name=genes
seqid|source|type|start|end|score|strand|phase|attributes
||||
c |.|CDS| 1|9|.|+|0|"gene_id ""g""; transcript_id ""t"";"|`, "c:g+[1,9]"},
	{"spaces for tabs", `c . CDS 1 9 . + 0 gene_id "g"; transcript_id "t";`, "c:g+[1,9]"},
	{"escapes, and sequence after", "c%231|.|CDS|1|9|.|+|0|ID=100%\n##FASTA\n>c\nACGT", "c#1:100%+[1,9]"},
	{"no genes", "##gff-version 3\n", ""},
}

func TestDialects(t *testing.T) {
	for _, test := range dialects {
		if genes, err := parse(test.rows); err != nil || brief(genes) != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.name, brief(genes), err, test.want)
		}
	}
}

func TestRefused(t *testing.T) {
	for rows, want := range map[string]string{
		"":                             "x.gff: the file is empty",
		">c\nACGT":                     "x.gff: line 1: this is FASTA",
		"#\nc|1|9":                     "x.gff: line 2: expected the 9 tab-separated columns",
		"c|.|CDS|0|9|.|+|0|ID=a":       `line 1: the start "0" and end "9" must be whole numbers`,
		"c|.|CDS|1|1.2E+07|.|+|0|ID=a": "must be whole numbers",
		"c|.|CDS|9|1|.|+|0|ID=a":       "the end 1 lies before the start 9",
		"c|.|CDS|1|9|.|.|0|ID=a":       "strand",
		"c|.|CDS|1|9|.|+|3|ID=a":       "phase",
	} {
		if _, err := parse(rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v; want %s", rows, err, want)
		}
	}
}

// FuzzRead holds that whatever is accepted is made of sorted exons, and can be written in both formats.
func FuzzRead(f *testing.F) {
	for _, test := range dialects {
		f.Add(test.rows)
	}
	f.Fuzz(func(t *testing.T, rows string) {
		genes, _ := parse(rows)
		for _, g := range genes {
			for i, exon := range g.Exons {
				if exon.Start < 0 || exon.End <= exon.Start || i > 0 && exon.Start < g.Exons[i-1].Start {
					t.Fatalf("bad exons %v", g.Exons)
				}
			}
			for _, format := range []Format{GFF3, GTF} {
				text := written(t, format, true, Sequence{ID: "c"}, g)
				if _, err := Read(strings.NewReader(text), "again"); err != nil {
					t.Fatalf("%v in\n%s", err, text)
				}
			}
		}
	})
}
