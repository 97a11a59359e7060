package main

import (
	"path/filepath"
	"testing"
)

func BenchmarkProkaryote(b *testing.B) { benchmarkWholeRun(b, archaeon) }

func BenchmarkEukaryote(b *testing.B) { benchmarkWholeRun(b, fly) }

// benchmarkWholeRun goes from reading a sample genome to writing its genes.
func benchmarkWholeRun(b *testing.B, o *organism) {
	args := []string{"annotate", "--quiet", "-o", filepath.Join(b.TempDir(), "genes.gff"), filepath.Join(samples, o.file)}
	for b.Loop() {
		if status := run(args); status != 0 {
			b.Fatalf("exit status %d", status)
		}
	}
}
