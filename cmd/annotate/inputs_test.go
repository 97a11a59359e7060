package main

import (
	"fmt"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/testtool"
)

func TestEveryFormOfAGenomeGivesTheSameBytes(t *testing.T) {
	t.Parallel()
	dna := archaeon.excerpt(t)
	first, second := dna[:3*4096], dna[3*4096:5*4096]
	clean := asFASTA("a", first, "b", second)
	want := archaeon.predict(t, clean)
	want.genes(t)
	genBank := func(id, dna string) string {
		return fmt.Sprintf("LOCUS       %s %d bp DNA linear\nORIGIN\n        1 %s\n//\n", id, len(dna), strings.ToLower(dna))
	}
	for name, text := range map[string]string{
		"zstd":               string(testtool.Run(t, []byte(clean), "zstd", "-c")),
		"UTF-16 with CRLF":   string(testtool.Run(t, []byte(strings.ReplaceAll(clean, "\n", "\r\n")), "iconv", "-t", "UTF-16")),
		"one line each":      "; note\n> a caf\xe9\n" + first + "\n\n>b\tplasmid\n" + second,
		"RNA":                strings.ReplaceAll(clean, "T", "U"),
		"GenBank flat files": genBank("a", first) + genBank("b", second),
	} {
		if archaeon.predict(t, text).stdout != want.stdout {
			t.Errorf("%s gives other genes", name)
		}
	}
	a, b := tempFile(t, "a.fa", asFASTA("a", first)), tempFile(t, "b.fa", asFASTA("b", second))
	for _, line := range []string{`"$1" "$2"`, `<(cat "$1") - <"$2"`, `< <(cat "$1" "$2")`} {
		got := testtool.Run(t, nil, "bash", "-c", `annotate --model "$0" `+line, archaeon.model(t), a, b)
		if string(got) != want.stdout {
			t.Errorf("annotate %s gives other genes", line)
		}
	}
}

func TestBadInputLeavesNoOutput(t *testing.T) {
	t.Parallel()
	good := asFASTA("a", archaeon.excerpt(t)) // so that the fault comes after genes could have been written
	lines := strings.Count(good, "\n")
	packed := testtool.Run(t, []byte(good), "gzip", "-c")
	for text, want := range map[string]string{
		good + ">a again\nACGT\n":      fmt.Sprintf(`g.fa: line %d: duplicate id "a", first seen on line 1`, lines+1),
		good + ">\nACGT\n":             fmt.Sprintf("g.fa: line %d: the sequence has no id", lines+1),
		good + ">p\nMEEP\n":            fmt.Sprintf("g.fa: line %d: sequence \"p\": 'E' is not a base", lines+2),
		string(packed[:len(packed)-4]): fmt.Sprintf("g.fa: line %d: the gzip data is cut off", lines+1),
		"":                             "g.fa: line 1: the file is empty",
		">a\n>b\n":                     "g.fa: there are headers, but no bases",
	} {
		attempt(t, exec.Command("annotate", "--model", archaeon.model(t), tempFile(t, "g.fa", text))).expectFailure(t, exitFailure, want)
	}
}

func TestLowerCaseAndMasks(t *testing.T) {
	t.Parallel()
	dna := fly.excerpt(t)
	plain := fly.predict(t, asFASTA("chr", dna))
	if fly.predict(t, asFASTA("chr", strings.ToLower(dna))).stdout != plain.stdout {
		t.Error("all lower case was taken for repeats")
	}
	const half = excerptBases / 2
	soft := fly.predict(t, asFASTA("chr", strings.ToLower(dna[:half])+dna[half:]))
	if soft.stdout == plain.stdout {
		t.Error("soft-masking changed nothing")
	}
	masked := fly.predict(t, asFASTA("chr", dna), "--mask", tempFile(t, "m.bed", fmt.Sprintf("chr\t0\t%d\nother\t0\t9\n", half)))
	if masked.stdout != soft.stdout || !strings.Contains(masked.stderr, "The genome lacks 1 of the 2 sequences") {
		t.Errorf("--mask differs from lower case, or did not warn:\n%s", masked.stderr)
	}
	whole := tempFile(t, "m.bed", fmt.Sprintf("chr\t0\t%d\n", excerptBases))
	if found := fly.predict(t, asFASTA("chr", dna), "--mask", whole).stdout; strings.Contains(found, "\tgene\t") {
		t.Errorf("a sequence that is all masked has genes:\n%s", found)
	}
	if log := archaeon.predict(t, asFASTA("chr", archaeon.excerpt(t)), "--mask", whole).stderr; !strings.Contains(log, "--mask has no effect") {
		t.Errorf("got\n%s", log)
	}
	attempt(t, exec.Command("annotate", "--mask", tempFile(t, "m.bed", "1\t0\t9\n"), tempFile(t, "g.fa", ">chr1\nACGT"))).
		expectFailure(t, exitFailure, `it has "1", and the genome has "chr1"`)
}

func TestAmbiguousCodonsAreResolved(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		dna := o.excerpt(t)
		exon, g := longestExon(o.predict(t, asFASTA("chr", dna)).genes(t))
		before := 0 // coding bases
		for _, e := range g.Exons[:slices.Index(g.Exons, exon)] {
			before += e.End - e.Start
		}
		codon := exon.Start + (3-before%3)%3 + (exon.End-exon.Start)/6*3
		proteins := tempFile(t, "proteins.faa", "")
		o.predict(t, asFASTA("chr", overwrite(dna, codon, "TGGGCNAARAMATGG")), "--proteins", proteins)
		if !strings.Contains(strings.ReplaceAll(fileText(t, proteins), "\n", ""), "WAKXW") {
			t.Error("no protein has WAKXW for TGG GCN AAR AMA TGG")
		}
		for _, other := range o.predict(t, asFASTA("chr", overwrite(dna, codon, "TRA"))).genes(t) {
			for _, e := range other.Exons {
				if !other.Reverse && e.Start <= exon.Start && e.End >= exon.End {
					t.Errorf("the exon %v reads through TRA at %d", e, codon)
				}
			}
		}
	})
}

func TestNoCodingSequenceCrossesAGap(t *testing.T) {
	const gap = 50
	forBothDomains(t, func(t *testing.T, o *organism) {
		dna := o.excerpt(t)
		exon, _ := longestExon(o.predict(t, asFASTA("chr", dna)).genes(t))
		at := (exon.Start + exon.End) / 2
		coding := 0
		for _, g := range o.predict(t, asFASTA("chr", overwrite(dna, at, strings.Repeat("N", gap)))).genes(t) {
			for _, e := range g.Exons {
				coding += max(0, min(e.End, exon.End)-max(e.Start, exon.Start))
				if e.Start < at+gap && e.End > at {
					t.Errorf("the exon %v reaches into the gap at %d", e, at)
				}
			}
		}
		if coding < (exon.End-exon.Start)/2 {
			t.Errorf("only %d bases of the exon %v are left beside the gap", coding, exon)
		}
	})
}

func TestIntronMaySpanAGap(t *testing.T) {
	t.Parallel()
	const gap, flank = 60, 100
	dna := fly.excerpt(t)
	var around [2]gff.Exon // the surest pair of exons with room between them
	for _, g := range fly.predict(t, asFASTA("chr", dna)).genes(t) {
		for i := 1; i < len(g.Exons); i++ {
			if a, b := g.Exons[i-1], g.Exons[i]; b.Start-a.End > gap+2*flank && a.Confidence*b.Confidence > around[0].Confidence*around[1].Confidence {
				around = [2]gff.Exon{a, b}
			}
		}
	}
	genes := fly.predict(t, asFASTA("chr", overwrite(dna, around[0].End+flank, strings.Repeat("N", gap)))).genes(t)
	if !slices.ContainsFunc(genes, func(g gff.Gene) bool { return g.Start() < around[0].End && g.End() > around[1].Start }) {
		t.Errorf("no gene spans the gap between %v", around)
	}
}

func TestOddRecordsLeaveTheRestAlone(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		dna := o.excerpt(t)
		a, b := dna[:excerptBases/2], dna[excerptBases/2:]
		want := o.predict(t, asFASTA("a", a, "b", b)).genes(t)
		odd := []string{"empty", "", "tiny", "ATG", "unknown", strings.Repeat("N", 500), "ring circular=true", "", "dot circular=true", "A"}
		expectSameGenes(t, o.predict(t, asFASTA("b", b)+asFASTA(odd...)+asFASTA("a", a)).genes(t), want)
		if got := annotate(t, "--domain", o.domain, tempFile(t, "odd.fa", asFASTA(odd...))); strings.Contains(got.stdout, "CDS") {
			t.Errorf("found genes in nothing:\n%s", got.stdout)
		}
	})
}

func TestReverseComplementHasTheSameGenes(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		dna := overwrite(o.excerpt(t), excerptBases/2, strings.Repeat("N", 80))
		mirrored := o.predict(t, asFASTA("chr", reverseComplement(dna))).genes(t)
		for i, g := range mirrored {
			mirrored[i].Reverse, mirrored[i].PartialLeft, mirrored[i].PartialRight = !g.Reverse, g.PartialRight, g.PartialLeft
			slices.Reverse(g.Exons)
			for k, exon := range g.Exons {
				g.Exons[k].Start, g.Exons[k].End = len(dna)-exon.End, len(dna)-exon.Start
			}
		}
		expectSameGenes(t, mirrored, o.predict(t, asFASTA("chr", dna)).genes(t))
	})
}

func TestGeneOverTheOriginIsFoundOnceAndWhole(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		dna := o.excerpt(t)
		wantCDS, gotCDS := tempFile(t, "want.fna", ""), tempFile(t, "got.fna", "")
		exon, _ := longestExon(o.predict(t, asFASTA("ring", dna), "--circular", "--cds", wantCDS).genes(t))
		origin := (exon.Start + exon.End) / 2
		turned := o.predict(t, asFASTA("ring [topology=circular]", dna[origin:]+dna[:origin]), "--cds", gotCDS)
		if genes := turned.genes(t); genes[len(genes)-1].End() <= len(dna) || !strings.Contains(turned.stdout, "Is_circular=true") {
			t.Errorf("no gene passes the origin:\n%s", turned.stdout)
		}
		sorted := func(path string) []string { return slices.Sorted(maps.Values(sequencesOf(fileText(t, path)))) }
		if !slices.Equal(sorted(gotCDS), sorted(wantCDS)) {
			t.Error("the coding sequences depend on where the circle is opened")
		}
		testtool.Run(t, []byte(turned.stdout), "gt", "gff3validator")
	})
}

func TestTooLittleToTrainOn(t *testing.T) {
	t.Parallel()
	result := annotate(t, "--quiet", tempFile(t, "plasmid.fa", asFASTA("plasmid", archaeon.excerpt(t)[:8000])))
	if len(result.genes(t)) < 5 || !strings.Contains(result.stderr, "annotate: warning: ") || !strings.Contains(result.stderr, "starting model") {
		t.Errorf("got\n%s%s", result.stdout, result.stderr)
	}
}

func TestDraftAssemblyTrainsAllTheSame(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	coding := func(genes []gff.Gene) (bases int) {
		for _, g := range genes {
			bases += g.Length()
		}
		return bases
	}
	whole := coding(archaeon.predict(t, asFASTA("chr", archaeon.dna)).genes(t))
	draft := annotate(t, tempFile(t, "draft.fa", asContigs(archaeon.dna, 1000)))
	if got := coding(draft.genes(t)); got < whole*95/100 || got > whole*105/100 || strings.Contains(draft.stderr, "starting model") {
		t.Errorf("%d coding bases in the draft, and %d in the whole\n%s", got, whole, draft.stderr)
	}
}
