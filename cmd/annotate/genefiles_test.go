package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/system/testtool"
)

// scaffolds cuts an organism into short sequences with a gap in each, for partial genes of every kind.
func (o *organism) scaffolds(t *testing.T) string {
	const length = 7001
	o.load(t)
	dna := o.dna[:3*excerptBases]
	for at := length / 2; at+length < len(dna); at += length {
		dna = overwrite(dna, at, strings.Repeat("N", 60))
	}
	return asContigs(dna, length)
}

func TestFASTAHeadersPlaceTheirGenes(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		proteins, cds := tempFile(t, "p.faa", ""), tempFile(t, "c.fna", "")
		result := o.predict(t, o.scaffolds(t), "--proteins", proteins, "--cds", cds)
		var want string
		kind := map[*organism]string{archaeon: "gene", fly: "mRNA"}[o]
		for _, row := range regexp.MustCompile(`(?m)^(\S+)\t\S+\t`+kind+`\t(\d+)\t(\d+)\t\S+\t(.)\t.\tID=([^;\n]+)(.*)`).FindAllStringSubmatch(result.stdout, -1) {
			want += fmt.Sprintf(">%s location=%s:%s-%s strand=%s", row[5], row[1], row[2], row[3], row[4])
			if strings.Contains(row[6], "partial=true") {
				want += " partial=true"
			}
			want += "\n"
		}
		for _, path := range []string{proteins, cds} {
			if got := strings.Join(regexp.MustCompile(`>.*\n`).FindAllString(fileText(t, path), -1), ""); got != want || !strings.Contains(got, "partial") {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		}
	})
}

func TestLocusTags(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		result := o.predict(t, o.scaffolds(t), "--locus-tag", "ABC")
		testtool.Run(t, []byte(result.stdout), "gt", "gff3validator")
		for i, g := range result.genes(t) {
			if tag := fmt.Sprintf("ABC_%06d", i+1); g.ID != tag || !strings.Contains(result.stdout, "ID="+tag+";locus_tag="+tag) {
				t.Fatalf("gene %d is %s, or lacks its tag", i+1, g.ID)
			}
		}
	})
	attempt(t, exec.Command("annotate", "--locus-tag", "A_B", "g.fa")).expectFailure(t, exitUsage, "3 to 12 letters and digits")
	attempt(t, exec.Command("annotate", "--locus-tag", "ABC", "--shard", "1/2", "g.fa")).expectFailure(t, exitUsage, "cannot go with --shard")
}

func TestGeneMarkFormatHoldsTheSameGenes(t *testing.T) {
	t.Parallel()
	cdsRows := func(flags ...string) string {
		return strings.Join(regexp.MustCompile(`(?m)^\S+\t\S+\tCDS(\t\S+){5}`).FindAllString(fly.predict(t, fly.scaffolds(t), flags...).stdout, -1), "\n")
	}
	if got, want := cdsRows("--format", "genemark"), cdsRows(); got != want || got == "" {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestNCBIsValidatorAcceptsOurTables(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		ring := o.excerpt(t)
		exon, _ := longestExon(o.predict(t, asFASTA("ring", ring)).genes(t))
		origin := (exon.Start + exon.End) / 2
		genome := tempFile(t, "g.fsa", o.scaffolds(t)+asFASTA("ring [topology=circular]", ring[origin:]+ring[:origin]))
		stem := strings.TrimSuffix(genome, ".fsa")
		annotate(t, "--model", o.model(t), genome, "--locus-tag", "ABC", "-o", stem+".tbl")
		faults := func(code string) []string {
			testtool.Run(t, nil, "tbl2asn", "-i", genome, "-a", "r20k", "-s", "-l", "paired-ends", "-M", "n", "-V", "b", "-j", "[organism=Genus species] [gcode="+code+"]")
			return regexp.MustCompile(`(?m)^(ERROR|REJECT|WARNING).*SEQ_FEAT.*`).FindAllString(fileText(t, stem+".val"), -1)
		}
		if found := faults(o.code); found != nil {
			t.Error(strings.Join(found, "\n"))
		}
		if got, want := strings.Count(fileText(t, stem+".gbf"), "/translation="), strings.Count(fileText(t, stem+".tbl"), "\tCDS\n"); got != want || got < 10 {
			t.Errorf("tbl2asn translated %d of %d genes", got, want)
		}
		if faults("2") == nil {
			t.Error("the validator does not even notice a wrong genetic code")
		}
	})
}
