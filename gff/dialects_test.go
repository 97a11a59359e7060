package gff

import (
	"reflect"
	"regexp"
	"strings"
	"testing"
)

func TestGeneMarkKeepsTheStopInTheCDSAndTheLeftCodonFirst(t *testing.T) {
	const ids = `gene_id "c_x2E1_g1"; transcript_id "c_x2E1_g1_t1";`
	whole := Gene{Exons: []Exon{{10, 20, 1}, {50, 61, 1}}, Reverse: true, Code: 4, HasEvidence: true}
	expectRows(t, written(t, GeneMark, true, Sequence{ID: "c.1", Length: 70}, whole), `c.1|annotate|exon|11|20|1.000|-|.|`+ids+`
c.1|annotate|stop_codon|11|13|1.000|-|0|`+ids+`
c.1|annotate|CDS|11|20|1.000|-|1|`+ids+`
c.1|annotate|exon|51|61|1.000|-|.|`+ids+`
c.1|annotate|CDS|51|61|1.000|-|0|`+ids+`
c.1|annotate|start_codon|59|61|1.000|-|0|`+ids+`
`)
}

func TestGeneMarkCDSRowsAreTheWholeGene(t *testing.T) {
	genes, length := randomGenes("c")
	var rows strings.Builder
	for row := range strings.Lines(written(t, GeneMark, true, Sequence{ID: "c", Length: length}, genes...)) {
		if strings.Contains(row, "\tCDS\t") {
			rows.WriteString(row)
		}
	}
	again, err := Read(strings.NewReader(rows.String()), "x")
	if err != nil || len(again) != len(genes) {
		t.Fatalf("read %d of %d genes: %v", len(again), len(genes), err)
	}
	for i, g := range genes {
		if !reflect.DeepEqual(again[i].Exons, g.Exons) || again[i].Phase != g.Phase {
			t.Fatalf("wrote %+v, read %+v", g, again[i])
		}
	}
}

func TestDifferentNamesMakeDifferentWords(t *testing.T) {
	word, seen := regexp.MustCompile(`^\w+$`), map[string]string{}
	for _, name := range []string{"a.b", "a_b", "a-b", "a_x2Eb", "a_x5Fx2Eb", "a|b\t\"é", "_", "_x"} {
		got := asWord(name, "")
		if other, taken := seen[got]; taken || !word.MatchString(got) {
			t.Errorf("%q became %q, as did %q", name, got, other)
		}
		seen[got] = name
	}
}

// expectTable compares a feature table with one in which ";" stands for a tab.
func expectTable(t *testing.T, got, want string) {
	t.Helper()
	if got = strings.ReplaceAll(got, "\t", ";"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestFeatureTableCutsAGeneAtTheOrigin(t *testing.T) {
	over := Gene{Exons: []Exon{{900, 1020, 1}}, Reverse: true, Code: 11}
	expectTable(t, written(t, FeatureTable, false, Sequence{"lcl|p=1", 1000, true}, over), `>Feature lcl|p=1
20;1;gene
1000;901
;;;locus_tag;lcl_x7Cp_x3D1_g1
20;1;CDS
1000;901
;;;product;hypothetical protein
;;;protein_id;gnl|annotate|lcl_x7Cp_x3D1_g1
;;;transl_table;11
`)
}

func TestFeatureTableOfAPartialSplicedGene(t *testing.T) {
	const products = `;;;product;hypothetical protein
;;;protein_id;gnl|annotate|c_g1.t1
;;;transcript_id;gnl|annotate|mrna.c_g1.t1
`
	expectTable(t, written(t, FeatureTable, true, Sequence{ID: "c", Length: 61}, splitStop), `>Feature c
<61;>11;gene
;;;locus_tag;c_g1
<61;51;mRNA
12;>11
`+products+`<61;51;CDS
12;11
`+products+`;;;codon_start;2
`)
}

func TestTranscriptsInTheDialects(t *testing.T) {
	table := written(t, FeatureTable, true, Sequence{ID: "c", Length: 200}, twoGenes()...)
	if strings.Count(table, "\tgene\n") != 2 || strings.Count(table, "\tCDS\n") != 3 || !strings.Contains(table, "<1\t>180\tgene") || !strings.Contains(table, "|a.t2\n") {
		t.Errorf("want two genes with three transcripts, got\n%s", table)
	}
	if gtf := written(t, GeneMark, true, Sequence{ID: "c", Length: 200}, twoGenes()...); strings.Count(gtf, "\tCDS\t") != 3 || strings.Contains(gtf, "_t2") {
		t.Errorf("want only the main transcripts, got\n%s", gtf)
	}
}
