// Makebank writes the bank of starting models that package prok embeds. It self-trains on each genome, and reads
// nothing but its DNA:
//
//	go run ./gene/internal/prok/makebank -o gene/internal/prok/bank.bin [-without NAME,...] DATA...
//
// A DATA is a prokaryote's folder, which holds its genome.fa.gz, or a folder of such folders. Genomes that are too small,
// or draw a warning, are passed over. The same genomes give the same bytes on any machine.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/prok"
)

// pieceBases is the length that sequences are cut to, so that the first rounds of training read only a part.
const pieceBases = 500_000

func main() {
	out := flag.String("o", "bank.bin", "the `file` to write")
	without := flag.String("without", "", "the `names` of genomes to leave out, with commas between")
	flag.Parse()
	bank, err := makeBank(context.Background(), flag.Args(), strings.FieldsFunc(*without, func(r rune) bool { return r == ',' }), os.Stdout)
	if err == nil {
		err = os.WriteFile(*out, bank, 0o644)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "makebank:", err)
		os.Exit(1)
	}
}

// makeBank returns the bank of the genomes in some folders, and tells log what became of each.
func makeBank(ctx context.Context, folders, without []string, log io.Writer) ([]byte, error) {
	genomes, err := genomesIn(folders, without)
	if err != nil {
		return nil, err
	}
	var bank []byte
	for _, folder := range genomes {
		fate := "taken"
		if longer, err := appendGenome(ctx, bank, folder); errors.Is(err, prok.ErrUnfit) {
			fate = err.Error()
		} else if bank = longer; err != nil {
			return nil, err
		}
		if _, err := fmt.Fprintf(log, "%s: %s\n", filepath.Base(folder), fate); err != nil {
			return nil, err
		}
	}
	if len(bank) == 0 {
		return nil, errors.New("no genome was fit for the bank; name folders that hold NAME/genome.fa.gz")
	}
	return bank, nil
}

// genomesIn lists the folders of the genomes to train on. A name in without that is no genome's is an error,
// since a misspelt one would leave a test genome in the bank.
func genomesIn(folders, without []string) (genomes []string, err error) {
	unseen := slices.Clone(without)
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, err
		}
		candidates := []string{folder}
		for _, entry := range entries {
			candidates = append(candidates, filepath.Join(folder, entry.Name()))
		}
		for _, genome := range candidates {
			if _, err := os.Stat(filepath.Join(genome, "genome.fa.gz")); err != nil {
				continue
			}
			name := filepath.Base(genome)
			if unseen = slices.DeleteFunc(unseen, func(other string) bool { return other == name }); !slices.Contains(without, name) {
				genomes = append(genomes, genome)
			}
		}
	}
	if len(unseen) > 0 {
		return nil, fmt.Errorf("-without: there is no genome named %s", strings.Join(unseen, " or "))
	}
	return genomes, nil
}

func appendGenome(ctx context.Context, bank []byte, folder string) ([]byte, error) {
	records, err := fasta.ReadFile(filepath.Join(folder, "genome.fa.gz"))
	if err != nil {
		return nil, err
	}
	var job grammar.Training
	for _, record := range records {
		job.Pieces = slices.AppendSeq(job.Pieces, slices.Chunk(dna.Encode(record.Bases), pieceBases))
	}
	slices.SortStableFunc(job.Pieces, func(a, b dna.Seq) int { return len(b) - len(a) })
	return prok.AppendToBank(ctx, bank, job)
}
