package gff

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/file/input"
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
	{"JGI, with two genes of one name", `c|JGI|exon|1|20|.|+|.|name "e_#_1"; transcriptId 7
c|JGI|CDS|1|10|.|+|0|name "e_#_1"; proteinId 7; exonNumber 1
c|JGI|start_codon|1|3|.|+|0|name "e_#_1"
c|JGI|CDS|51|58|.|+|2|name "e_#_1"; proteinId 7; exonNumber 2
c|JGI|stop_codon|59|61|.|+|0|name "e_#_1"
c|JGI|CDS|201|209|.|+|0|name "e_#_1"; proteinId 8; exonNumber 1
c|JGI|stop_codon|207|209|.|+|0|name "e_#_1"`, "c:e_#_1+[1,10][51,61] c:e_#_1.line6+[201,209]"},
	{"GFF2", "c|.|CDS|1|9|.|+|0|Transcript \"t\"\nc|.|CDS|21|29|.|+|0|Transcript \"t\"", "c:t+[1,9][21,29]"},
	{"TAIR: a protein as a second parent", `c|.|mRNA|1|60|.|+|.|ID=g.1;Parent=g
c|.|CDS|1|9|.|+|0|Parent=g.1,p;
c|.|protein|1|9|.|+|.|ID=p;Derives_from=g.1
c|.|CDS|21|29|.|+|0|Parent=h.1,h.1-Protein;`, "c:g+[1,9] c:h.1+[21,29]"},
	{"a protein as the only parent, and a gene as a second", `c|.|mRNA|1|60|.|+|.|ID=t;Parent=g
c|.|polypeptide|1|9|.|+|.|ID=p;Derives_from=t
c|.|CDS|1|9|.|+|0|Parent=p
c|.|mRNA|1|60|.|+|.|ID=u;Parent=h
c|.|CDS|21|29|.|+|0|Parent=h,u`, "c:g+[1,9] c:h+[21,29]"},
	{"two CDS of one mRNA", `c|.|mRNA|1|200|.|+|.|ID=t;Parent=g
c|.|CDS|1|60|.|+|0|ID=long;Parent=t
c|.|CDS|101|130|.|+|0|ID=long;Parent=t
c|.|CDS|31|60|.|+|0|ID=short;Parent=t
c|.|CDS|101|130|.|+|0|ID=short;Parent=t`, "c:g+[1,60][101,130] c:g+[31,60][101,130]"},
	{"an ID for each row, and a slippage", "c|.|CDS|1|30|.|+|0|ID=a;Parent=t\nc|.|CDS|30|59|.|+|0|ID=b;Parent=t", "c:t+[1,30][30,59]"},
	{"an operon", `c|.|mRNA|1|60|.|+|.|ID=t;Parent=g,h
c|.|CDS|1|9|.|+|0|Parent=t;Derives_from=g
c|.|CDS|21|29|.|+|0|Parent=t;Derives_from=h`, "c:g+[1,9] c:h+[21,29]"},
	{"an operon as the parent", `c|.|operon|1|60|.|+|.|ID=o
c|.|CDS|1|9|.|+|0|ID=a;Parent=o
c|.|CDS|21|29|.|+|0|ID=b;Parent=o
c|.|mRNA|41|49|.|+|.|ID=t;Parent=o
c|.|CDS|41|49|.|+|0|Parent=t`, "c:a+[1,9] c:b+[21,29] c:t+[41,49]"},
	{"NCBI: two proteins of one gene", `c|.|gene|1|90|.|+|.|ID=g
c|.|CDS|1|30|.|+|0|ID=cds-P;Parent=g;protein_id=P
c|.|CDS|30|89|.|+|0|ID=cds-P;Parent=g;protein_id=P
c|.|CDS|1|33|.|+|0|ID=cds-Q;Parent=g;protein_id=Q`, "c:g+[1,30][30,89] c:g+[1,33]"},
	{"Bakta: paralogues", `c|.|CDS|1|9|.|+|0|ID=a;gene=tuf;locus_tag=A
c|.|CDS|21|29|.|+|0|ID=b;gene=tuf;locus_tag=B
c|.|oriC|31|39|.|?|.|ID=o
c|.|CDS|41|49|.|+|0|ID=c;gene=insA
c|.|CDS|61|69|.|+|0|ID=d;gene=insA`, "c:A+[1,9] c:B+[21,29] c:insA+[41,49] c:insA.line5+[61,69]"},
	{"one transcript id on both strands", "c|.|CDS|1|9|.|+|0|transcript_id t\nc|.|CDS|21|29|.|-|0|transcript_id t", "c:t+[1,9] c:t.line2-[21,29]"},
	{"no genes", "##gff-version 3\n", ""},
}

func TestDialects(t *testing.T) {
	for _, test := range dialects {
		if genes, warnings, err := parseWithWarnings(test.rows); err != nil || brief(genes) != test.want || warnings != nil {
			t.Errorf("%s: got %q, %q, %v; want %q", test.name, brief(genes), warnings, err, test.want)
		}
	}
}

var doubtful = []struct{ name, rows, want, warning string }{
	{"pseudogenes", `c|.|CDS|1|9|.|+|0|ID=a;pseudo=false
c|.|CDS|21|29|.|+|0|ID=b;pseudo=True
c|.|CDS|21|29|.|+|0|ID=c;pseudogene=unitary
c|.|pseudogene|41|49|.|+|.|ID=g
c|.|mRNA|41|49|.|+|.|ID=t;Parent=g
c|.|CDS|41|49|.|+|0|Parent=t
c|.|gene|61|69|.|+|.|gene_id "h"; transcript_id ""; pseudo "true";
c|.|CDS|61|69|.|+|0|gene_id "h"; transcript_id "u";`, "c:a+[1,9]", "x.gff: pseudogenes are left out (4, the first on line 2)"},
	{"strands", `c|.|CDS|1|9|.|+|0|ID=a
c|.|CDS|21|29|.|?|0|ID=a
c|.|CDS|41|49|.|.|0|ID=b
c|.|CDS|61|69|.|+|0|ID=c;exception=trans-splicing
c|.|CDS|81|89|.|-|0|ID=c;exception=trans-splicing`, "", "on an unknown strand, or on both, are left out (3, the first on line 1)"},
	{"exons with nothing in common", "c|.|CDS|1|10|.|+|0|ID=a\nc|.|CDS|51|58|.|+|2|ID=b", "c:a+[1,10] c:b+[51,58]", "exons are probably being read as genes"},
	{"exons with a name in common", "c|.|CDS|1|10|.|+|0|x\nc|.|CDS|51|58|.|+|2|x", "c:x+[1,10][51,58]", "are taken for one transcript"},
	{"genes with a name in common", "c|.|CDS|1|9|.|+|0|Name=x\nc|.|CDS|21|29|.|+|0|Name=x", "c:x+[1,9] c:x.line2+[21,29]", "are taken for separate genes"},
	{"transcripts in one heap", "c|.|CDS|1|60|.|+|0|Parent=g\nc|.|CDS|31|60|.|+|0|Parent=g", "c:g+[1,60][31,60]", "rows that overlap"},
}

func parseWithWarnings(rows string) ([]Gene, []string, error) {
	return read(input.NewReader(strings.NewReader(strings.ReplaceAll(rows, "|", "\t")), "x.gff"))
}

func TestWhatIsLeftOutOrGuessedIsSaid(t *testing.T) {
	for _, test := range doubtful {
		genes, warnings, err := parseWithWarnings(test.rows)
		if err != nil || brief(genes) != test.want || len(warnings) != 1 || !strings.Contains(warnings[0], test.warning) {
			t.Errorf("%s: got %q, %q, %v; want %q and %q", test.name, brief(genes), warnings, err, test.want, test.warning)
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
		"c|.|CDS|1|9|.|x|0|ID=a":       "strand",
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
	for _, test := range doubtful {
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
