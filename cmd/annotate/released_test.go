package main

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
)

func TestEukaryoteModelOfFormatVersion1GivesTheRowsItGave(t *testing.T) {
	t.Parallel()
	// The checksum is that of what release 1668eb6 writes, but for the lines that begin with #.
	const want = "d023ced2d737b3cd66318c39605f2ae2e11f230ca3e120ab59a297429463af14"
	records, err := fasta.ReadFile(filepath.Join(samples, fly.file))
	if err != nil {
		t.Fatal(err)
	}
	dna := string(records[0].Bases)
	genome := tempFile(t, "genome.fa", asFASTA("masked", dna[:300_000], "upper", strings.ToUpper(dna[300_000:600_000]), "dense", dna[2_000_000:2_300_000]))
	var rows []byte
	for line := range strings.Lines(annotate(t, "--model", filepath.Join(samples, "models", "eukaryote-1.json.gz"), genome).stdout) {
		if !strings.HasPrefix(line, "#") {
			rows = append(rows, line...)
		}
	}
	if got := fmt.Sprintf("%x", sha256.Sum256(rows)); got != want {
		t.Errorf("the rows have checksum %s, want %s", got, want)
	}
}
