package gene_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/file/input"
)

// openedEukaryote returns a model file and its text, once it has found genes in the fly.
func openedEukaryote(t *testing.T, name string) (*gene.Model, string) {
	t.Helper()
	file := must(input.Open("../testdata/models/" + name))
	defer file.Close()
	text := must(io.ReadAll(file))
	model, err := gene.Load(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	fly := must(fasta.ReadFile("../testdata/fly.fa.gz"))[0]
	fly.Bases = fly.Bases[2_000_000:2_200_000]
	if genes := predicted(t, model, fly); model.Domain() != gene.Eukaryote || len(model.History().Rounds) == 0 || len(genes) < 20 {
		t.Errorf("a %s model of %d rounds finds %d genes", model.Domain(), len(model.History().Rounds), len(genes))
	}
	return model, string(text)
}

func TestEukaryoteModelOfFormatVersion1Opens(t *testing.T) { openedEukaryote(t, "eukaryote-1.json.gz") }

func TestEukaryoteModelOfFormatVersion2OpensWhole(t *testing.T) {
	model, text := openedEukaryote(t, "eukaryote-2.json.gz")
	for _, field := range []string{`"weights"`, `"repeats"`, `"network"`, `"evidence"`} {
		if !strings.Contains(text, field) {
			t.Errorf("the file has no %s", field)
		}
	}
	_, want, found := strings.Cut(text, `"model"`)
	if _, got, _ := strings.Cut(saved(t, model), `"model"`); !found || got != want {
		t.Error("saving the model again loses or changes something")
	}
}
