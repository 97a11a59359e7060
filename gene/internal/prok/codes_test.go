package prok

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// inCode returns the start of the archaeon, with the stop codon that a code reassigns written for a share of its amino acid.
func inCode(number, length int) genome {
	g, code, random := archaeon(length), knownCode(number), rand.New(rand.NewPCG(8, 8))
	freed, share := reassigned[number].codon, map[int]float64{rareCode: 0.7, amberCode: 0.3, glycineCode: 0.35}[number]
	if number == usualCode {
		return g
	}
	const spared = 24 // bases at each end, which may overlap other genes
	for i := range g.genes {
		cds := grammar.AppendCoding(nil, g.bases, &g.genes[i])
		for at := spared; at+spared < len(cds); at += 3 {
			if code.Translate(cds[at], cds[at+1], cds[at+2]) == code.AminoAcid[dna.CodonOf(freed)] && random.Float64() < share {
				g.write(&g.genes[i], at, freed)
			}
		}
		if strings.HasSuffix(string(cds.Letters()), freed) {
			g.write(&g.genes[i], len(cds)-3, "TAA")
		}
	}
	return g
}

var detectedCodes = []int{usualCode, rareCode, amberCode, glycineCode}

func TestCodeOfAGenomeOrAPhageIsDetected(t *testing.T) {
	for _, code := range detectedCodes {
		for _, length := range []int{20_000, 250_000} {
			g := inCode(code, length)
			m, _ := mustTrain(t, grammar.Training{Pieces: []dna.Seq{g.bases}})
			if stop, _ := g.f1(predict(t, m, g.bases), 0); m.Code != code || stop < 88 {
				t.Errorf("%d bases of code %d are read as code %d, with stop F1 %.1f", length, code, m.Code, stop)
			}
		}
	}
}

func TestRareContigsOfAMixtureTakeTheirOwnCodes(t *testing.T) {
	const length = 30_000
	pieces := cutUp(archaeon(600_000).bases[length:], length)
	hosts := len(pieces)
	for _, code := range detectedCodes {
		pieces = append(pieces, inCode(code, length).bases)
	}
	m, _ := mustTrainMeta(t, pieces)
	for i, genes := range predict(t, m, pieces...) {
		want := detectedCodes[max(0, i-hosts)]
		if genes[0].Code != want {
			t.Errorf("contig %d has code %d, want %d", i, genes[0].Code, want)
		}
		if stop, _ := inCode(want, length).f1([][]grammar.Gene{genes}, 0); i >= hosts && stop < 88 {
			t.Errorf("the contig of code %d has stop F1 %.1f", want, stop)
		}
	}
	checkSymmetry(t, m, pieces[hosts:])

	for _, code := range []int{usualCode, 5} {
		fixed, _, err := TrainMeta(t.Context(), grammar.Training{Pieces: pieces[hosts:], Code: code})
		if genes := slices.Concat(predict(t, must(fixed, err), pieces[hosts:]...)...); slices.ContainsFunc(genes, func(g grammar.Gene) bool { return g.Code != code }) {
			t.Errorf("a contig leaves code %d, which was asked for", code)
		}
	}
}

func TestRecodingThereAndBackKeepsTheGenes(t *testing.T) {
	g := archaeon(100_000)
	want, _ := g.f1(predict(t, archaeonModel(), g.bases), 0)
	for _, code := range detectedCodes {
		back := archaeonModel().recoded(code).recoded(usualCode)
		if stop, _ := g.f1(predict(t, back, g.bases), 0); stop < want-1 || back.Check("model") != nil {
			t.Errorf("by way of code %d, stop F1 is %.1f and was %.1f: %v", code, stop, want, back.Check("model"))
		}
	}
}
