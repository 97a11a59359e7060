package main

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gff"
)

// organism is a stretch of a sample genome, just long enough to train on.
type organism struct {
	domain, code, file string
	from, to           int

	once  sync.Once
	dna   string
	saved string // the model file
}

var (
	archaeon = &organism{domain: "prokaryote", code: "11", file: "archaeon.fa.gz", to: 200_000}
	fly      = &organism{domain: "eukaryote", code: "1", file: "fly.fa.gz", from: 2_000_000, to: 2_400_000}
)

// excerptBases is how much of an organism most tests predict on.
const excerptBases = 40_000

func (o *organism) load(t *testing.T) {
	o.once.Do(func() {
		records, err := fasta.ReadFile(filepath.Join(samples, o.file))
		if err != nil {
			t.Fatal(err)
		}
		o.dna = string(bytes.ToUpper(records[0].Bases[o.from:o.to]))
		o.saved = annotate(t, "train", "--domain", o.domain, tempFile(t, "genome.fa", asFASTA("chr", o.dna))).stdout
	})
	if o.saved == "" {
		t.Fatalf("no model of %s could be trained", o.file)
	}
}

func (o *organism) excerpt(t *testing.T) string {
	o.load(t)
	return o.dna[:excerptBases]
}

// model returns the path of a model that was trained on the organism.
func (o *organism) model(t *testing.T) string {
	o.load(t)
	return tempFile(t, "model.json", o.saved)
}

// predict annotates the text of a file with the organism's model.
func (o *organism) predict(t *testing.T, text string, flags ...string) outcome {
	t.Helper()
	return annotate(t, append(flags, "--model", o.model(t), tempFile(t, "genome", text))...)
}

func forBothDomains(t *testing.T, test func(*testing.T, *organism)) {
	t.Parallel()
	for _, o := range []*organism{archaeon, fly} {
		t.Run(o.domain, func(t *testing.T) {
			t.Parallel()
			test(t, o)
		})
	}
}

// asFASTA takes headers and sequences in turn.
func asFASTA(fields ...string) string {
	var text strings.Builder
	for pair := range slices.Chunk(fields, 2) {
		fmt.Fprintf(&text, ">%s\n", pair[0])
		for line := range slices.Chunk([]byte(pair[1]), 70) {
			fmt.Fprintf(&text, "%s\n", line)
		}
	}
	return text.String()
}

// asContigs cuts DNA into contigs of one length.
func asContigs(dna string, length int) string {
	var fields []string
	for piece := range slices.Chunk([]byte(dna), length) {
		fields = append(fields, fmt.Sprint("contig", len(fields)/2), string(piece))
	}
	return asFASTA(fields...)
}

func reverseComplement(dna string) string {
	letters := []byte(strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A").Replace(dna))
	slices.Reverse(letters)
	return string(letters)
}

// genes parses a run's output, which must hold some.
func (o outcome) genes(t *testing.T) []gff.Gene {
	t.Helper()
	genes, err := gff.Read(strings.NewReader(o.stdout), "the output")
	if err != nil || len(genes) == 0 {
		t.Fatalf("got %d genes, %v", len(genes), err)
	}
	return genes
}

// structures describes genes by their places alone, in sorted order.
func structures(genes []gff.Gene) []string {
	var all []string
	for _, g := range genes {
		text := fmt.Sprint(g.SeqID, " reverse=", g.Reverse, " partial=", g.PartialLeft, g.PartialRight)
		for _, exon := range g.Exons {
			text += fmt.Sprintf(" %d-%d", exon.Start, exon.End)
		}
		all = append(all, text)
	}
	slices.Sort(all)
	return all
}

func expectSameGenes(t *testing.T, got, want []gff.Gene) {
	t.Helper()
	if got, want := structures(got), structures(want); !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// longestExon returns the longest exon of a whole gene on the forward strand, and that gene.
func longestExon(genes []gff.Gene) (longest gff.Exon, of gff.Gene) {
	for _, g := range genes {
		for _, exon := range g.Exons {
			if !g.Reverse && !g.PartialLeft && !g.PartialRight && exon.End-exon.Start > longest.End-longest.Start {
				longest, of = exon, g
			}
		}
	}
	return longest, of
}

func overwrite(dna string, at int, with string) string { return dna[:at] + with + dna[at+len(with):] }

// sequencesOf reads FASTA of any letters, by id.
func sequencesOf(text string) map[string]string {
	sequences := map[string]string{}
	for _, record := range strings.Split("\n"+text, "\n>")[1:] {
		header, letters, _ := strings.Cut(record, "\n")
		sequences[strings.Fields(header)[0]] = strings.ReplaceAll(letters, "\n", "")
	}
	return sequences
}
