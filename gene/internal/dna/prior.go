package dna

import "math"

// aminoAcidPercent is the rough composition of proteins at large. It seeds self-training.
var aminoAcidPercent = [256]float64{
	'A': 8, 'C': 1.5, 'D': 5.5, 'E': 6.7, 'F': 3.9, 'G': 7, 'H': 2.3, 'I': 5.9, 'K': 5.8, 'L': 9.6,
	'M': 2.4, 'N': 4.1, 'P': 4.7, 'Q': 3.9, 'R': 5.4, 'S': 6.8, 'T': 5.4, 'V': 6.8, 'W': 1.1, 'Y': 2.9,
}

// BaseProbs returns the probabilities of A, C, G and T at a GC content.
func BaseProbs(gc float64) [4]float64 {
	return [4]float64{(1 - gc) / 2, gc / 2, gc / 2, (1 - gc) / 2}
}

// ExpectedCodons guesses the frequencies of the sense codons from a genome's GC content alone.
// Synonymous codons follow the GC content fully, and amino acids by its square root.
func (c *Code) ExpectedCodons(gc float64) [64]float64 {
	base := BaseProbs(gc)
	var chance [64]float64
	var chanceOfAcid, codonsOfAcid [256]float64
	for codon, acid := range c.AminoAcid {
		chance[codon] = float64(base[codon>>4] * base[codon>>2&3] * base[codon&3])
		chanceOfAcid[acid] += chance[codon]
		codonsOfAcid[acid]++
	}
	var codons [64]float64
	total := 0.0
	for codon, acid := range c.AminoAcid {
		drift := math.Sqrt(64 * chanceOfAcid[acid] / codonsOfAcid[acid])
		codons[codon] = aminoAcidPercent[acid] * drift * chance[codon] / chanceOfAcid[acid]
		total += codons[codon]
	}
	for codon := range codons {
		codons[codon] /= total
	}
	return codons
}
