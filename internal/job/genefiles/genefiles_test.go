package genefiles

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/output"
)

// write gives a eukaryote's files a gene with two transcripts, and then an organelle's gene.
// It returns the headers of the proteins, and the warning.
func write(t *testing.T, options Options) (headers []string, warning string) {
	t.Helper()
	options.Genes, options.Proteins = filepath.Join(t.TempDir(), "genes"), filepath.Join(t.TempDir(), "proteins")
	var outputs output.Set
	f, err := Create(&outputs, options)
	if err != nil {
		t.Fatal(err)
	}
	f.genes.Spliced, f.code = true, 1
	bases := []byte(strings.Repeat("ATG", 30))
	_, nuclearErr := f.Write(fasta.Record{ID: "c", Bases: bases}, []gff.Gene{
		{ID: "c_g1", Code: 1, Exons: []gff.Exon{{Start: 9, End: 90}}},
		{ID: "c_g1", Code: 1, Exons: []gff.Exon{{Start: 0, End: 12}, {Start: 60, End: 90}}, PartialLeft: true},
	})
	_, organelleErr := f.Write(fasta.Record{ID: "m", Bases: bases}, []gff.Gene{{ID: "m_g1", Code: 4, Reverse: true, Exons: []gff.Exon{{Start: 3, End: 60}}}})
	if err := outputs.Commit(); err != nil || nuclearErr != nil || organelleErr != nil {
		t.Fatal(err, nuclearErr, organelleErr)
	}
	text, err := os.ReadFile(options.Proteins)
	if err != nil {
		t.Fatal(err)
	}
	return regexp.MustCompile(`>.*`).FindAllString(string(text), -1), f.Warning()
}

func TestLocusTagsCountGenesThroughTheGenome(t *testing.T) {
	got, warning := write(t, Options{LocusTag: "ABC"})
	want := []string{
		">ABC_000001.t1 location=c:10-90 strand=+",
		">ABC_000001.t2 location=c:1-90 strand=+ partial=true",
		">ABC_000002.t1 location=m:4-60 strand=-",
	}
	if !slices.Equal(got, want) || warning != "" {
		t.Errorf("got %q and the warning %q", got, warning)
	}
}

func TestGeneMarkGetsMainNuclearTranscripts(t *testing.T) {
	got, warning := write(t, Options{Format: gff.GeneMark})
	if !slices.Equal(got, []string{">c_g1_t1 location=c:10-90 strand=+"}) || !strings.Contains(warning, "genes (1) are left out") {
		t.Errorf("got %q and the warning %q", got, warning)
	}
}

func TestLocusTagPrefixes(t *testing.T) {
	for prefix, valid := range map[string]bool{"ABC": true, "a1b2c3d4e5f6": true, "AB": false, "1ABC": false, "AB_C": false, "ABC\n": false, "ABCDEFGHIJKLM": false} {
		if err := CheckLocusTag(prefix); (err == nil) != valid {
			t.Errorf("%q: got %v", prefix, err)
		}
	}
}
