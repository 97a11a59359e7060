package prok

import (
	"context"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// Recognise reports whether DNA is prokaryotic: whether its long open reading frames often end in
// the ATGA by which the genes of an operon overlap.
func Recognise(_ context.Context, job grammar.Training) (bool, error) {
	const long = 450
	frames, overlaps := 0, 0
	for _, s := range grammar.FirstPieces(job.Pieces, 400_000) {
		text := s.Letters()
		open := func(at, step int) bool {
			for n := 0; n < long/3; n, at = n+1, at+step {
				if at < 0 || at+3 > len(text) || s[at]&dna.Ambiguous != 0 {
					return false
				}
				if codon := string(text[at : at+3]); codon == "TAA" || codon == "TAG" || codon == "TGA" {
					return false
				}
			}
			return true
		}
		for at := 1; at+5 < len(text); at++ {
			if codon := string(text[at : at+3]); (codon == "TAA" || codon == "TGA") && open(at-3, -3) {
				frames++
				if string(text[at-1:at+3]) == "ATGA" && open(at-1, 3) || string(text[at+2:at+5]) == "ATG" && open(at+2, 3) {
					overlaps++
				}
			}
		}
	}
	return overlaps*50 >= frames, nil
}
