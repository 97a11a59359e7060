package prodigal

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annotate/annotate/gene"
)

// FuzzTrainingFile holds that -t's file gives a prokaryote's model or an error that names it, and is never taken for absent and written over.
func FuzzTrainingFile(f *testing.F) {
	saved, err := os.ReadFile("../../../testdata/models/prokaryote-2.json.gz")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(saved)
	f.Add([]byte{})
	f.Add([]byte(`{"format": "annotate-model", "version": 2, "kind": "metagenome", "model": {"parameters": {"groups": [{}]}}}`))
	path := filepath.Join(f.TempDir(), "training")
	f.Fuzz(func(t *testing.T, content []byte) {
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		m, err := (&Job{Training: path}).savedModel()
		if err == nil && (m == nil || m.Domain() != gene.Prokaryote) || err != nil && !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, %v", m, err)
		}
	})
}
