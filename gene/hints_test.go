package gene_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
)

func intronsOf(genes ...gff.Gene) (introns [][2]int) {
	for _, g := range genes {
		for i := 1; i < len(g.Exons); i++ {
			introns = append(introns, [2]int{g.Exons[i-1].End, g.Exons[i].Start})
		}
	}
	return introns
}

// junctions writes introns of "chr" as STAR does, with no strand.
func junctions(introns [][2]int, reads int) string {
	var text strings.Builder
	for _, intron := range introns {
		fmt.Fprintf(&text, "chr\t%d\t%d\t0\t0\t0\t%d\t0\t30\n", intron[0]+1, intron[1], reads)
	}
	return text.String()
}

func strandOf(g gff.Gene) string { return map[bool]string{false: "+", true: "-"}[g.Reverse] }

// alignments writes each gene as miniprot would its own protein.
func alignments(genes []gff.Gene) string {
	var text strings.Builder
	for _, g := range genes {
		exons, coding := slices.Clone(g.Exons), 0
		if g.Reverse {
			slices.Reverse(exons)
		}
		row := func(kind string, start, end int, phase, attributes string) {
			fmt.Fprintf(&text, "chr\tminiprot\t%s\t%d\t%d\t100\t%s\t%s\t%s\n", kind, start+1, end, strandOf(g), phase, attributes)
		}
		row("mRNA", g.Start(), g.End(), ".", "ID=MP"+g.ID)
		for _, exon := range exons {
			row("CDS", exon.Start, exon.End, fmt.Sprint((3-coding%3)%3), fmt.Sprintf("Parent=MP%s;Target=p %d %d", g.ID, coding/3+1, (coding+exon.End-exon.Start)/3))
			coding += exon.End - exon.Start
		}
		stop := g.End() - 3
		if g.Reverse {
			stop = g.Start()
		}
		row("stop_codon", stop, stop+3, "0", "Parent=MP"+g.ID)
	}
	return text.String()
}

func withEvidence(t *testing.T, texts ...string) gene.Options {
	t.Helper()
	var paths []string
	for _, text := range texts {
		paths = append(paths, filepath.Join(t.TempDir(), "evidence"))
		if err := os.WriteFile(paths[len(paths)-1], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return gene.Options{Evidence: must(gene.ReadEvidence(t.Context(), paths...))}
}

// madeUp returns random introns that have splice sites, on either strand.
func madeUp(bases []byte, count int) (introns [][2]int) {
	rng := rand.New(rand.NewPCG(1, 8))
	for len(introns) < count {
		from := rng.IntN(len(bases) - 500)
		to := from + 40 + rng.IntN(400)
		if ends := string(bases[from:from+2]) + string(bases[to-2:to]); ends == "GTAG" || ends == "CTAC" {
			introns = append(introns, [2]int{from, to})
		}
	}
	return introns
}

func TestEvidenceHelpsAndNoiseDoesNoHarm(t *testing.T) {
	slowAndParallel(t)
	record, truth := simulated(t, fungus, 200_000)
	introns := intronsOf(truth...)
	_, plain := exonAndGeneF1(truth, predicted(t, goodModel(t), record))
	for _, c := range []struct {
		name, text string
		gain       float64 // in gene F1, of which a gene is a point
	}{
		{"true junctions", junctions(introns, 20), 5},
		{"proteins", alignments(truth), 5},
		{"nine in ten made up", junctions(append(madeUp(record.Bases, 9*len(introns)), introns...), 20), -2},
		{"all made up", junctions(madeUp(record.Bases, len(introns)), 20), -4},
		{"next to none", junctions(introns[:3], 1), -3},
	} {
		options := withEvidence(t, c.text)
		for name, model := range map[string]*gene.Model{"with": trained(t, &gene.Sample{}, record, options), "without": goodModel(t)} {
			_, whole := exonAndGeneF1(truth, predictedWith(t, model, record, options))
			if t.Logf("%s, trained %s: gene F1 goes from %.1f to %.1f", c.name, name, plain, whole); whole < plain+c.gain {
				t.Errorf("%s must gain %v", c.name, c.gain)
			}
		}
	}
}

func TestEachGeneCountsItsSupportedIntrons(t *testing.T) {
	record, truth := simulated(t, fungus, 100_000)
	given := slices.DeleteFunc(intronsOf(truth...), func(intron [2]int) bool { return intron[0]%3 == 0 })
	beyond := [][2]int{{len(record.Bases) - 10, len(record.Bases) + 50}, {1 << 30, 1<<30 + 100}}
	partly := 0
	for _, g := range predictedWith(t, goodModel(t), record, withEvidence(t, junctions(append(beyond, given...), 9))) {
		want := len(slices.DeleteFunc(intronsOf(g), func(intron [2]int) bool { return !slices.Contains(given, intron) }))
		if !g.HasEvidence || g.SupportedIntrons != want {
			t.Errorf("%+v has %d supported introns", g, want)
		}
		if want > 0 && want < len(g.Exons)-1 {
			partly++
		}
	}
	if plain := predicted(t, goodModel(t), record)[0]; partly < 5 || plain.HasEvidence {
		t.Errorf("%d genes are partly supported, and with no evidence a gene is %+v", partly, plain)
	}
}

func TestAJunctionIsOneWhetherOrNotItsStrandIsGiven(t *testing.T) {
	record, truth := simulated(t, fungus, 60_000)
	stranded := ""
	for _, g := range truth {
		for _, intron := range intronsOf(g) {
			stranded += fmt.Sprintf("chr\tb2h\tintron\t%d\t%d\t0\t%s\t.\tmult=4;src=E\n", intron[0]+1, intron[1], strandOf(g))
		}
	}
	want := predictedWith(t, goodModel(t), record, withEvidence(t, junctions(intronsOf(truth...), 12)))
	if got := predictedWith(t, goodModel(t), record, withEvidence(t, stranded, junctions(intronsOf(truth...), 8))); !reflect.DeepEqual(got, want) {
		t.Error("four reads with a strand and eight without give other genes or confidences than twelve without")
	}
}

func TestEvidenceTreatsBothStrandsAlike(t *testing.T) {
	record, truth := simulated(t, fungus, 100_000)
	find := func(record fasta.Record, truth []gff.Gene) []gff.Gene {
		return predictedWith(t, goodModel(t), record, withEvidence(t, junctions(intronsOf(truth...), 9), alignments(truth[:20])))
	}
	want := find(record, truth)
	for i, g := range truth {
		truth[i] = simulate.Mirrored(g, len(record.Bases))
	}
	got := find(fasta.Record{ID: record.ID, Bases: simulate.ReverseComplement(record.Bases)}, truth)
	slices.Reverse(got)
	if !slices.EqualFunc(got, want, func(a, b gff.Gene) bool { return simulate.Alike(simulate.Mirrored(a, len(record.Bases)), b) }) {
		t.Error("the other strand has other genes")
	}
}

func TestEvidenceOnACircle(t *testing.T) {
	record, truth := simulated(t, fungus, 150_000)
	// The circle is written from within the second exon of a gene, whose introns so lie at both ends.
	cut := truth[slices.IndexFunc(truth, func(g gff.Gene) bool { return g.Start() > 70_000 && len(g.Exons) > 3 })].Exons[1].Start + 10
	length, introns := len(record.Bases), intronsOf(truth...)
	for i, intron := range introns {
		introns[i] = [2]int{(intron[0] + length - cut) % length, (intron[1] + length - cut) % length}
	}
	circle := fasta.Record{ID: record.ID, Bases: slices.Concat(record.Bases[cut:], record.Bases[:cut]), Circular: true}
	genes := predictedWith(t, goodModel(t), circle, withEvidence(t, junctions(introns, 20)))
	supported := 0
	for _, g := range genes {
		supported += g.SupportedIntrons
	}
	if last := genes[len(genes)-1]; supported < len(introns)*9/10 || last.End() <= length || last.SupportedIntrons < 3 {
		t.Errorf("%d of %d introns are supported, and the gene over the origin is %+v", supported, len(introns), last)
	}
}

func TestSkippedExonsGiveIsoforms(t *testing.T) {
	record, truth := simulated(t, fungus, 200_000)
	var skips [][2]int
	for _, g := range truth {
		for i := 1; i+1 < len(g.Exons); i++ {
			if length := g.Exons[i].End - g.Exons[i].Start; length%3 == 0 && length < g.Length()/4 {
				skips = append(skips, [2]int{g.Exons[i-1].End, g.Exons[i+1].Start})
			}
		}
	}
	options := withEvidence(t, junctions(intronsOf(truth...), 40), junctions(skips, 10))
	main := predictedWith(t, goodModel(t), record, options)
	options.Isoforms = true
	var firsts []gff.Gene
	isoforms := 0
	for _, g := range predictedWith(t, goodModel(t), record, options) {
		if len(firsts) == 0 || firsts[len(firsts)-1].ID != g.ID {
			firsts = append(firsts, g)
			continue
		}
		isoforms++
		first, protein := firsts[len(firsts)-1], must(gene.Protein(record, g))
		if simulate.Alike(g, first) || g.Reverse != first.Reverse || g.SupportedIntrons == 0 || protein[0] != 'M' || bytes.Contains(protein, []byte("*")) {
			t.Errorf("%+v is no isoform of %+v", g, first)
		}
	}
	// An exon with strong signals and evidence of its own is seldom skipped, so only some are found.
	if isoforms < 3 || isoforms > len(skips) {
		t.Errorf("%d skipped exons give %d isoforms", len(skips), isoforms)
	}
	if !reflect.DeepEqual(firsts, main) {
		t.Error("the main transcripts change")
	}
}
