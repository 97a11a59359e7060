package main

import (
	"fmt"
	"os/exec"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestEvidenceIsSummedUp(t *testing.T) {
	t.Parallel()
	genome := asFASTA("chr", fly.excerpt(t))
	var junctions strings.Builder
	count := 0
	for _, g := range fly.predict(t, genome).genes(t) {
		for i := 1; i < len(g.Exons); i, count = i+1, count+1 {
			fmt.Fprintf(&junctions, "chr\t%d\t%d\t0\t0\t0\t20\t0\t30\n", g.Exons[i-1].End+1, g.Exons[i].Start)
		}
	}
	// Each of the two files says the same, and one has a comma in its name.
	first, second, page := tempFile(t, "a,b.tab", junctions.String()), tempFile(t, "c.tab", junctions.String()), tempFile(t, "run.html", "")
	log := fly.predict(t, genome, "--evidence", first, "--evidence", second, "--report", page).stderr
	for _, want := range []string{fmt.Sprintf("read evidence: %d junctions", count), "% of introns", "% of junctions"} {
		if !strings.Contains(log, want) || strings.Contains(log, " 0.0% of junctions") {
			t.Errorf("no %q, or no junction used, in\n%s", want, log)
		}
	}
	if !strings.Contains(fileText(t, page), "<h2>Evidence") {
		t.Error("the report has no section on the evidence")
	}
}

func TestEvidenceThatCannotBeUsed(t *testing.T) {
	t.Parallel()
	const junction = "chr\t101\t150\t1\t1\t0\t20\t0\t30\n"
	file, genome := tempFile(t, "SJ.out.tab", junction), tempFile(t, "genome.fa", asFASTA("1", archaeon.excerpt(t)))
	for _, c := range []struct {
		code    int
		message string
		args    []string
	}{
		{exitUsage, "--isoforms needs --evidence", []string{genome, "--isoforms"}},
		{exitUsage, "--evidence is for eukaryotes", []string{genome, "--evidence", file, "--meta"}},
		{exitUsage, "standard input can stand for only one", []string{"-", "--evidence", "-"}},
		{exitFailure, "it is also an input", []string{genome, "--evidence", file, "-o", file}},
		{exitFailure, "it is also an input", []string{"train", genome, "--evidence", file, "--report", file}},
		{exitFailure, `it has "chr", and the genome has "1"`, []string{genome, "--evidence", file}},
		{exitFailure, `it has "chr", and the genome has "1"`, []string{genome, "--evidence", file, "--model", fly.model(t)}},
	} {
		attempt(t, exec.Command("annotate", c.args...)).expectFailure(t, c.code, c.message)
	}
	if log := archaeon.predict(t, asFASTA("chr", archaeon.excerpt(t)), "--evidence", file).stderr; !strings.Contains(log, "--evidence has no effect") {
		t.Errorf("no warning for a prokaryote in\n%s", log)
	}
}

func TestShardsWithEvidenceJoinToASingleRun(t *testing.T) {
	t.Parallel()
	fly.load(t)
	contigs := asContigs(fly.dna, 150_000)
	plain := fly.predict(t, contigs)
	var junctions strings.Builder
	for _, g := range plain.genes(t) {
		for i := 1; i < len(g.Exons); i++ {
			fmt.Fprintf(&junctions, "%s\t%d\t%d\t0\t0\t0\t%d\t0\t30\n", g.SeqID, g.Exons[i-1].End+1, g.Exons[i].Start, 1+g.Start()%40)
		}
	}
	genome := tempFile(t, "genome.fa", contigs)
	both := []string{genome, "--evidence", tempFile(t, "SJ.out.tab", junctions.String())}
	model := tempFile(t, "model.json", annotate(t, slices.Concat([]string{"train", "--threads", "1"}, both)...).stdout)
	const shards = 4 // one more than there are contigs
	joined := ""
	for shard := range shards {
		joined += annotate(t, slices.Concat(both, []string{"--isoforms", "--model", model, "--shard", fmt.Sprintf("%d/%d", shard+1, shards)})...).stdout
	}
	single := annotate(t, slices.Concat(both, []string{"--isoforms", "--threads", "3"})...)
	if len(single.genes(t)) < 30 || joined != single.stdout {
		t.Error("the shards differ from a single run")
	}
	if !strings.Contains(joined, "supported_introns=") || strings.Contains(plain.stdout, "supported_introns=") {
		t.Error("supported introns must be counted with evidence, and only then")
	}
}

func TestTheNetworkCanBeTurnedOff(t *testing.T) {
	t.Parallel()
	genome := asFASTA("chr", fly.excerpt(t))
	plain := annotate(t, "train", "--network=false", tempFile(t, "genome.fa", asFASTA("chr", fly.dna))).stdout
	if strings.Contains(plain, `"network"`) || !strings.Contains(fly.saved, `"network"`) {
		t.Error("a model must hold the network unless that is turned off")
	}
	want := annotate(t, "--model", tempFile(t, "model.json", plain), tempFile(t, "genome.fa", genome)).genes(t)
	if got := fly.predict(t, genome, "--network=false").genes(t); len(want) == 0 || !reflect.DeepEqual(got, want) || reflect.DeepEqual(fly.predict(t, genome).genes(t), want) {
		t.Error("--network=false must give the genes of a model without it, and those must differ")
	}
}
