package prok

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/modelfile"
)

func openSaved[Finder grammar.Finder](t *testing.T, kind string, version int) grammar.Finder {
	t.Helper()
	text := must(input.Open(fmt.Sprintf("%smodels/%s-%d.json.gz", testdata, kind, version)))
	defer text.Close()
	return must(modelfile.Read[struct {
		Training   grammar.Outcome `json:"training"`
		Parameters Finder          `json:"parameters"`
	}](text, kind)).Parameters
}

// The checksums are of the genes that each file gave when it was released, and must never change.
func TestSavedModelsGiveTheGenesThatTheyGave(t *testing.T) {
	sequences := append(roughDraft(5, 60), dna.Encode(bytes.Repeat([]byte("CAG"), 400)), slices.Concat(dna.Encode([]byte("ATG")), bytes.Repeat(archaeon(3000).bases[600:900], 10)))
	for _, code := range detectedCodes {
		sequences = append(sequences, inCode(code, 50_000).bases)
	}
	for want, finder := range map[uint32]grammar.Finder{
		0x99fa3666: openSaved[*Model](t, "prokaryote", 1), 0x297eec94: openSaved[*Mixture](t, "metagenome", 1),
		0x8a270064: openSaved[*Model](t, "prokaryote", 2), 0xc057056d: openSaved[*Mixture](t, "metagenome", 2),
	} {
		if err := finder.Check("model"); err != nil {
			t.Fatal(err)
		}
		var text []byte
		for i, genes := range predict(t, finder, sequences...) {
			for _, g := range genes {
				text = fmt.Appendln(text, i, g.Start(), g.End(), g.Reverse, g.Phase, g.PartialLeft, g.PartialRight, g.Code, int(1000*g.Confidence))
			}
		}
		if got := crc32.ChecksumIEEE(text); got != want {
			t.Errorf("the genes of a saved %T have the checksum %#x, and had %#x", finder, got, want)
		}
	}
}

func TestDamagedModelsAreRefusedByField(t *testing.T) {
	saved := must(json.Marshal(archaeonModel()))
	for field, damage := range map[string]func(*Model){
		"revision":                     func(m *Model) { m.Revision = revision + 1 },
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
