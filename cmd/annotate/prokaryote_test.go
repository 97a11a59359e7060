package main

import (
	"path/filepath"
	"testing"
)

// BenchmarkProkaryote is a whole run, from reading the sample archaeon to writing its genes.
func BenchmarkProkaryote(b *testing.B) {
	args := []string{"annotate", "--quiet", "-o", filepath.Join(b.TempDir(), "genes.gff"), "../../testdata/archaeon.fa.gz"}
	for b.Loop() {
		if status := run(args); status != 0 {
			b.Fatalf("exit status %d", status)
		}
	}
}
