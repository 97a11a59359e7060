package main

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/job/accuracy"
	"github.com/annotate/annotate/internal/system/testtool"
)

func TestOtherToolsReadOurGenes(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		o.load(t)
		genome := tempFile(t, "genome.fa", asContigs(o.dna[:3*excerptBases], 7001)) // for partial genes of every kind
		folder := filepath.Dir(genome)
		for _, name := range []string{"genes.gff", "genes.gtf"} {
			genes, ours, theirs := filepath.Join(folder, name), filepath.Join(folder, "ours.faa"), filepath.Join(folder, "theirs.faa")
			annotate(t, "--model", o.model(t), genome, "-o", genes, "--proteins", ours)
			if name == "genes.gff" {
				testtool.Run(t, nil, "gt", "gff3validator", "-typecheck", "so", genes)
			} else if !strings.HasPrefix(fileText(t, genes), "#gtf-version") {
				t.Error("a name in .gtf did not choose GTF")
			}
			testtool.Run(t, nil, "gffread", "-g", genome, "-y", theirs, genes)
			got, want := sequencesOf(fileText(t, ours)), sequencesOf(fileText(t, theirs))
			if len(got) != len(want) || len(got) < 10 {
				t.Errorf("%s: we have %d proteins, and gffread %d", name, len(got), len(want))
			}
			for id, protein := range want {
				if o == archaeon && got[id][0] == 'M' { // gffread reads GTG and TTG as V and L even at a start
					protein = "M" + protein[1:]
				}
				if got[id] != protein {
					t.Errorf("%s: %s is\n%s, but to gffread\n%s", name, id, got[id], protein)
				}
			}
		}
	})
}

func TestHeaderAndGenesKeepTheirPromises(t *testing.T) {
	forBothDomains(t, func(t *testing.T, o *organism) {
		result := o.predict(t, asFASTA("chr", o.excerpt(t)))
		header := `^##gff-version 3\n#!annotate-version \S+\n#!domain ` + o.domain + `\n#!genetic-code ` + o.code + `\n##sequence-region chr 1 40000\nchr\t`
		if !regexp.MustCompile(header).MatchString(result.stdout) || strings.Contains(result.stdout, "\tmRNA\t") != (o == fly) {
			t.Errorf("got\n%.400s", result.stdout)
		}
		sure := 0
		for _, g := range result.genes(t) {
			for i, exon := range g.Exons {
				if i > 0 && exon.Start-g.Exons[i-1].End < 20 {
					t.Errorf("%s has an intron under 20 bases", g.ID)
				}
				if exon.Confidence < g.Confidence {
					t.Errorf("%s is surer than its exon %v", g.ID, exon)
				} else if exon.Confidence > 0.9 {
					sure++
				}
			}
		}
		if sure == 0 {
			t.Error("no exon has a high confidence")
		}
	})
}

func TestShardsOfASavedModelJoinToASingleRun(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	genome := tempFile(t, "genome.fa", asContigs(archaeon.dna, 70_000))
	model := tempFile(t, "model.json", annotate(t, "train", genome, "--threads", "1").stdout)
	const shards = 4 // one more than there are contigs
	joined := ""
	for shard := range shards {
		joined += annotate(t, genome, "--model", model, "--shard", fmt.Sprintf("%d/%d", shard+1, shards), "--backend", "scalar").stdout
	}
	if single := annotate(t, genome, "--threads", "3"); len(single.genes(t)) < 100 || joined != single.stdout {
		t.Error("the shards differ from a single run")
	}
}

func TestTrainingOnKnownGenes(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	known, genome := filepath.Join(samples, "archaeon.gff3.gz"), tempFile(t, "genome.fa", asFASTA("NC_000916.1", archaeon.dna))
	reference, err := gff.ReadFile(known)
	if err != nil {
		t.Fatal(err)
	}
	right := func(result outcome) float64 { return accuracy.Compare(reference, result.genes(t))[3].Precision() }
	alone, taught := annotate(t, genome), annotate(t, "--genes", known, genome)
	if found := len(taught.genes(t)); found < 150 {
		t.Errorf("only %d genes were found", found)
	}
	if right(taught) < right(alone)+3 || !strings.Contains(taught.stderr, "known genes are unusable") { // most lie past the excerpt
		t.Errorf("%.1f%% of the genes are right, and %.1f%% without --genes:\n%s", right(taught), right(alone), taught.stderr)
	}

	// A few genes on one short contig, as GTF, must not cost the rest of the genome.
	contig := archaeon.dna[:20_000]
	few := tempFile(t, "few", archaeon.predict(t, asFASTA("a", contig), "--format", "gtf").stdout)
	draft := tempFile(t, "draft.fa", asFASTA("a", contig, "b", archaeon.dna[len(contig):]))
	if log := annotate(t, "train", "--genes", few, draft).stderr; !strings.HasPrefix(fileText(t, few), "#gtf") || strings.Contains(log, "too little") {
		t.Errorf("got\n%s", log)
	}
	attempt(t, exec.Command("annotate", "train", "--genes", known, tempFile(t, "genome.fa", asFASTA("1", archaeon.excerpt(t))))).
		expectFailure(t, exitFailure, "not in the genome")
}

func TestMetagenomeModelIsSavedAndTranslatesEachContigByItsCode(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	// With A or T at every codon's end, TGG becomes TGA, as in an AT-rich organism of genetic code 4.
	recoded := []byte(archaeon.dna)
	for _, g := range archaeon.predict(t, asFASTA("chr", archaeon.dna)).genes(t) {
		wobble := g.Start() + 5
		if g.Reverse {
			wobble = g.Start() + 3
		}
		for ; wobble < g.End()-3 && !g.PartialLeft; wobble += 3 {
			recoded[wobble] = "ATAT"[strings.IndexByte("ACGT", recoded[wobble])]
		}
	}
	genome := tempFile(t, "contigs.fa", asContigs(strings.Repeat(archaeon.dna[:150_000]+string(recoded[:150_000]), 2), 10_000))
	proteins := filepath.Join(filepath.Dir(genome), "proteins.faa")
	result := annotate(t, "--model", tempFile(t, "m.json", annotate(t, "train", "--meta", genome).stdout), genome, "--proteins", proteins)
	if result.stdout != annotate(t, "--meta", genome).stdout {
		t.Error("the saved model predicts other genes")
	}
	byCode := map[int]int{}
	for _, g := range result.genes(t) {
		byCode[g.Code]++
	}
	if byCode[4] < 100 || byCode[11] < 100 || strings.Contains(fileText(t, proteins), "*") {
		t.Errorf("the genes by code are %v, or a protein has a stop", byCode)
	}
}

func TestJSONLog(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	result := annotate(t, "--log-format", "json", tempFile(t, "genome.fa", asFASTA("chr", archaeon.dna)))
	var event struct {
		Round, Rounds, Genes, Code int
		Domain                     string
	}
	for line := range strings.Lines(result.stderr) {
		if err := json.Unmarshal([]byte(line), &event); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	if event.Round < 2 || event.Rounds != event.Round || event.Genes != len(result.genes(t)) || event.Domain != "prokaryote" || event.Code != 11 {
		t.Errorf("got %+v from\n%s", event, result.stderr)
	}
}

func TestUnfitModelsAreRefused(t *testing.T) {
	t.Parallel()
	genome := tempFile(t, "genome.fa", asFASTA("chr", archaeon.excerpt(t)))
	edited := func(pattern, with string) string {
		return regexp.MustCompile(pattern).ReplaceAllString(archaeon.saved, with)
	}
	for text, want := range map[string]string{
		archaeon.saved[:len(archaeon.saved)/2]:    "m.json: ",
		edited(`"version": *\d+`, `"version":99`): "m.json: version",
		edited(`"prokaryote"`, `"chromatin"`):     "m.json: kind",
		edited(`("probs":[\s[]*)[\d.]+`, `${1}7`): ".probs",
	} {
		attempt(t, exec.Command("annotate", "--model", tempFile(t, "m.json", text), genome)).expectFailure(t, exitFailure, want)
	}
	attempt(t, exec.Command("annotate", "--model", archaeon.model(t), "--code", "4", genome)).expectFailure(t, exitUsage, "was trained with code 11")
}
