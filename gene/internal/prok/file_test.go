package prok

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/modelfile"
)

func openSaved[Finder grammar.Finder](t *testing.T, kind string) grammar.Finder {
	t.Helper()
	text := must(input.Open(testdata + "models/" + kind + "-1.json.gz"))
	defer text.Close()
	return must(modelfile.Read[struct {
		Training   grammar.Outcome `json:"training"`
		Parameters Finder          `json:"parameters"`
	}](text, kind)).Parameters
}

func TestModelFilesOfVersion1StillWork(t *testing.T) {
	g := archaeon(200_000)
	for _, finder := range []grammar.Finder{openSaved[*Model](t, "prokaryote"), openSaved[*Mixture](t, "metagenome")} {
		if err := finder.Check("model"); err != nil {
			t.Fatal(err)
		}
		if stop, _ := g.f1(predict(t, finder, g.bases), 0); stop < 93 {
			t.Errorf("the saved %T has stop F1 %.1f", finder, stop)
		}
	}
}

func TestDamagedModelsAreRefusedByField(t *testing.T) {
	saved := must(json.Marshal(archaeonModel()))
	for field, damage := range map[string]func(*Model){
		"genetic_code":                 func(m *Model) { m.Code = 27 },
		"coding.usage[56]":             func(m *Model) { m.Code = rareCode },
		"between_genes.order":          func(m *Model) { m.Background.Order = 2 },
		"coding.pairs[3]":              func(m *Model) { m.Coding.Pairs[3][0] = 0.9 },
		"coding.classes[*].share":      func(m *Model) { m.Coding.Classes[0].Share = 2 },
		"starts.motifs[1].bases.probs": func(m *Model) { m.Starts.Motifs[1].Bases.Probs = nil },
		"starts.settings[0].signals":   func(m *Model) { m.Starts.Settings[0].Signals = [signals + 1]float64{1} },
		"starts.settings[1].codons[0]": func(m *Model) { m.Starts.Settings[1].Codons = codonTable{1} },
		"stops":                        func(m *Model) { m.Stops = m.Coding.Usage },
		"layout.gene_lengths":          func(m *Model) { m.Layout.Genes.Tails = nil },
		"layout.spacers[2]":            func(m *Model) { m.Layout.Spacers[2].Min = 0 },
		"layout.same_strand":           func(m *Model) { m.Layout.Tandem = 1 },
	} {
		var m Model
		if err := json.Unmarshal(saved, &m); err != nil {
			t.Fatal(err)
		}
		damage(&m)
		mixture := Mixture{Groups: []mixtureGroup{{1, archaeonModel().Background, &m}}}
		if err := mixture.Check("m"); err == nil || !strings.HasPrefix(err.Error(), "m.groups[0].model."+field) {
			t.Errorf("%s: %v", field, err)
		}
	}
	for _, finder := range []grammar.Finder{(*Model)(nil), (*Mixture)(nil), &Mixture{}, &Mixture{Groups: make([]mixtureGroup, 1)}} {
		if finder.Check("m") == nil {
			t.Errorf("an empty %T passes", finder)
		}
	}
}
