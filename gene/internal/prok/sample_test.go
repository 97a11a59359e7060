package prok

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

const testdata = "../../../testdata/"

// genome is one sequence with its true genes.
type genome struct {
	bases dna.Seq
	genes []gff.Gene
}

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

var wholeArchaeon = sync.OnceValue(func() genome {
	return genome{dna.Encode(must(fasta.ReadFile(testdata + "archaeon.fa.gz"))[0].Bases), must(gff.ReadFile(testdata + "archaeon.gff3.gz"))}
})

var fly = sync.OnceValue(func() dna.Seq { return dna.Encode(must(fasta.ReadFile(testdata + "fly.fa.gz"))[0].Bases) })

// archaeonModel is trained once, for the tests that only predict.
var archaeonModel = sync.OnceValue(func() *Model {
	m, _, err := Train(context.Background(), grammar.Training{Pieces: []dna.Seq{archaeon(400_000).bases}})
	return must(m, err)
})

// archaeon returns a copy of the start of the sample genome.
func archaeon(length int) genome {
	whole := wholeArchaeon()
	g := genome{bases: slices.Clone(whole.bases[:length])}
	for _, gene := range whole.genes {
		if len(gene.Exons) == 1 && gene.End() <= length {
			gene.SeqID = ""
			g.genes = append(g.genes, gene)
		}
	}
	return g
}

// write puts letters at an offset from a gene's start codon, on its strand.
func (g genome) write(gene *gff.Gene, offset int, letters string) {
	bases, at := dna.Encode([]byte(letters)), gene.Start()+offset
	if gene.Reverse {
		bases, at = bases.AppendReverseComplement(nil), gene.End()-offset-len(letters)
	}
	if at >= 0 {
		copy(g.bases[at:], bases)
	}
}

// likeMycoplasma rewrites the genes in the most AT-rich synonyms of code 4, in which tryptophan is TGA.
// It spares their ends, which may overlap other genes.
func (g genome) likeMycoplasma() genome {
	const spared = 24
	code, synonym := must(dna.NewCode(rareCode)), map[byte]string{}
	weak := func(codon string) int {
		return bytes.Count([]byte(codon), []byte("A")) + bytes.Count([]byte(codon), []byte("T"))
	}
	for codon, acid := range code.AminoAcid {
		if letters := string([]byte{"ACGT"[codon>>4], "ACGT"[codon>>2&3], "ACGT"[codon&3]}); weak(letters) >= weak(synonym[acid]) {
			synonym[acid] = letters
		}
	}
	for i := range g.genes {
		gene := &g.genes[i]
		cds := grammar.AppendCoding(nil, g.bases, gene)
		for at := spared; at+spared < len(cds); at += 3 {
			g.write(gene, at, synonym[code.Translate(cds[at], cds[at+1], cds[at+2])])
		}
		g.write(gene, len(cds)-3, "TAA")
	}
	return g
}

func cutUp(s dna.Seq, length int) []dna.Seq { return slices.Collect(slices.Chunk(s, length)) }

func randomLetters(random *rand.Rand, length int, alphabet string) dna.Seq {
	letters := make([]byte, length)
	for i := range letters {
		letters[i] = alphabet[random.IntN(len(alphabet))]
	}
	return dna.Encode(letters)
}

func mustTrain(t *testing.T, job grammar.Training) (*Model, grammar.Outcome) {
	t.Helper()
	m, outcome, err := Train(t.Context(), job)
	if err == nil {
		err = m.Check("model")
	}
	if err != nil {
		t.Fatal(err)
	}
	return m, outcome
}

func predict(t *testing.T, finder grammar.Finder, sequences ...dna.Seq) [][]grammar.Gene {
	t.Helper()
	return must(finder.Predict(t.Context(), sequences, decode.Options{})).Genes
}

// f1 scores the genes of a genome that was cut into pieces of one length: by their stops, and whole.
func (g genome) f1(found [][]grammar.Gene, pieceLength int) (stop, whole float64) {
	ends := func(gene *gff.Gene, shift int) (start, stop int) { // negative on the reverse strand
		if gene.Reverse {
			return -gene.End() - shift, -gene.Start() - shift
		}
		return gene.Start() + shift, gene.End() + shift
	}
	startOf, total := map[int]int{}, float64(len(g.genes))
	for i := range g.genes {
		start, end := ends(&g.genes[i], 0)
		startOf[end] = start
	}
	for piece := range found {
		for _, gene := range found[piece] {
			if _, open3 := partialEnds(&gene); open3 {
				continue
			}
			total++
			start, end := ends(&gene.Gene, piece*pieceLength)
			if want, ok := startOf[end]; ok {
				if stop++; start == want {
					whole++
				}
			}
		}
	}
	return 200 * stop / total, 200 * whole / total
}
