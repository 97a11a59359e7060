package survey

import (
	"context"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/prok"
)

// NCBI's genetic codes of organelles.
const (
	plantCode        = 1
	vertebrateCode   = 2
	yeastCode        = 3
	mouldCode        = 4
	invertebrateCode = 5
	plastidCode      = 11
)

const (
	// TGA is tryptophan if it is leastTGA of TGA and TGG in genes. Stops that were read through make up less.
	leastTGA = 0.4
	// Animals' mitochondria have from shortestAnimal to longestAnimal bases.
	shortestAnimal, longestAnimal = 11_000, 25_000
	// Animals have no other arginine than CGN, so that is leastCGN of their codons. Fungi write AGA.
	leastCGN = 0.009
	// Vertebrates stop at AGA and AGG, which are then under mostAGR of the codons.
	mostAGR = 0.005
	// mostYeastGC is above the GC content of budding yeasts' mitochondria, and below that of other fungi's.
	mostYeastGC = 0.2
)

// ChooseCode returns the header's genetic code, or else the one that suits the organelle's size and codons.
func (o Organelle) ChooseCode(ctx context.Context, pieces []dna.Seq, options decode.Options) (int, error) {
	switch {
	case o.Code != 0:
		return o.Code, nil
	case o.Kind == Plastid:
		return plastidCode, nil
	}
	genes, err := prok.Sketch(ctx, pieces, mouldCode, options)
	if err != nil {
		return 0, err
	}
	var used codonCounts
	for i, piece := range pieces {
		for k := range genes[i] {
			if g := &genes[i][k].Gene; g.Length() >= convincingGene {
				used.add(grammar.AppendCoding(nil, piece, g)[g.Phase:])
			}
		}
	}
	return o.codeFor(&used, grammar.Bases(pieces), dna.GC(pieces)), nil
}

func (o Organelle) codeFor(used *codonCounts, bases int, gc float64) int {
	tgaStops := used.share("TGA") < leastTGA*used.share("TGA", "TGG")
	animal := bases >= shortestAnimal && bases <= longestAnimal && used.share("CGA", "CGC", "CGG", "CGT") >= leastCGN
	switch {
	case o.Kind == Apicoplast && tgaStops:
		return plastidCode
	case o.Kind == Apicoplast:
		return mouldCode
	case tgaStops:
		return plantCode
	case animal && used.share("AGA", "AGG") < mostAGR:
		return vertebrateCode
	case animal:
		return invertebrateCode
	case gc < mostYeastGC:
		return yeastCode
	}
	return mouldCode
}

type codonCounts struct {
	of    [64]int
	total int
}

func (c *codonCounts) add(coding dna.Seq) {
	for ; len(coding) >= 3; coding = coding[3:] {
		c.of[dna.Codon(coding[0], coding[1], coding[2])]++
		c.total++
	}
}

func (c *codonCounts) share(codons ...string) float64 {
	count := 0
	for _, codon := range codons {
		count += c.of[dna.CodonOf(codon)]
	}
	return float64(count) / float64(max(c.total, 1))
}
