package gene

import (
	"cmp"
	"fmt"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gff"
)

// CDS returns a gene's coding sequence from its 5' end, in upper case, with the stop codon.
func CDS(record fasta.Record, g gff.Gene) ([]byte, error) {
	coding, err := codingBases(record, g)
	return coding.Letters(), err
}

// Protein translates a gene by its genetic code, or the standard one if that is 0, without the stop.
// A start codon reads as M, and a codon whose readings disagree as X.
func Protein(record fasta.Record, g gff.Gene) ([]byte, error) {
	code, err := dna.NewCode(cmp.Or(g.Code, 1))
	if err != nil {
		return nil, err
	}
	coding, err := codingBases(record, g)
	if err != nil {
		return nil, err
	}
	protein := make([]byte, 0, len(coding)/3)
	for at := max(0, g.Phase); at+3 <= len(coding); at += 3 {
		protein = append(protein, code.Translate(coding[at], coding[at+1], coding[at+2]))
	}
	if len(protein) == 0 {
		return protein, nil
	}
	hasStart := !g.PartialLeft && !g.Reverse || !g.PartialRight && g.Reverse
	if hasStart && code.Start[dna.Codon(coding[0], coding[1], coding[2])] {
		protein[0] = 'M'
	}
	if last := len(protein) - 1; protein[last] == dna.Stop {
		protein = protein[:last]
	}
	return protein, nil
}

func codingBases(record fasta.Record, g gff.Gene) (dna.Seq, error) {
	var coding dna.Seq
	length := len(record.Bases)
	for _, exon := range g.Exons {
		if exon.Start < 0 || exon.End < exon.Start || exon.End > 2*length || exon.End > length && !record.Circular {
			return nil, fmt.Errorf("gene %s has an exon at %d-%d, outside the %d bases of %s", g.ID, exon.Start+1, exon.End, length, record.ID)
		}
		coding = dna.AppendEncoded(coding, record.Bases[min(exon.Start, length):min(exon.End, length)])
		coding = dna.AppendEncoded(coding, record.Bases[max(exon.Start-length, 0):max(exon.End-length, 0)])
	}
	if g.Reverse {
		coding = coding.AppendReverseComplement(nil)
	}
	return coding, nil
}
