// Package simulate makes eukaryote genomes with known genes, for tests. Its model is not the
// finder's: codons are drawn one by one, lengths are log-normal, and signals are consensus with noise.
package simulate

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gff"
)

// Species describes a genome. Lengths are medians, in bases.
type Species struct {
	Code                   int
	CodingGC, NoncodingGC  float64
	Introns                float64 // mean number in a gene
	Coding, Intron, Spacer int
	// LowComplexity is the share of all DNA in simple repeats: of Asn, Lys and Asp in genes, of A and T outside.
	LowComplexity float64
	// Transposons is the share of spacers with a copy of one element, whose open frame is not a gene.
	Transposons float64
	// Branch is the consensus of the branch point, if not the textbook's.
	Branch string
}

type simulator struct {
	Species
	*rand.Rand
	code   *dna.Code
	codons []float64 // cumulative
}

// Genome returns one chromosome of at least the given length, and its genes.
func (species Species) Genome(seed uint64, length int) (fasta.Record, []gff.Gene, error) {
	code, err := dna.NewCode(species.Code)
	if err != nil {
		return fasta.Record{}, nil, err
	}
	s := simulator{Species: species, Rand: rand.New(rand.NewPCG(seed, 0)), code: code}
	transposonCodons, geneCodons := s.codonUsage(), s.codonUsage()
	s.codons = transposonCodons
	transposon := s.coding(3000)
	s.codons = geneCodons

	record := fasta.Record{ID: "chr", Bases: s.noncoding(s.Spacer)}
	var genes []gff.Gene
	for len(record.Bases) < length {
		bases, exons := s.gene()
		g := gff.Gene{SeqID: record.ID, ID: strconv.Itoa(len(genes)), Reverse: s.IntN(2) == 0, Code: s.Code}
		for _, exon := range exons {
			if g.Reverse {
				exon.Start, exon.End = len(bases)-exon.End, len(bases)-exon.Start
			}
			g.Exons = append(g.Exons, gff.Exon{Start: len(record.Bases) + exon.Start, End: len(record.Bases) + exon.End})
		}
		if g.Reverse {
			bases = ReverseComplement(bases)
			slices.Reverse(g.Exons)
		}
		record.Bases, genes = append(append(record.Bases, bases...), s.noncoding(50+s.length(s.Spacer, 0.7))...), append(genes, g)
		if s.Float64() < s.Transposons {
			record.Bases = append(append(record.Bases, s.noisy(string(transposon), 0.002)...), s.noncoding(300)...)
		}
	}
	return record, genes, nil
}

// ReverseComplement returns the other strand, in upper case.
func ReverseComplement(letters []byte) []byte {
	return dna.Encode(letters).AppendReverseComplement(nil).Letters()
}

// codonUsage gives the species codon preferences that its GC content does not foretell.
func (s *simulator) codonUsage() []float64 {
	cumulative, total := make([]float64, 64), 0.0
	for codon, p := range s.code.ExpectedCodons(s.CodingGC) {
		total += p * math.Exp(0.5*s.NormFloat64())
		cumulative[codon] = total
	}
	return cumulative
}

func (s *simulator) length(median int, spread float64) int {
	return int(float64(median) * math.Exp(spread*s.NormFloat64()))
}

func (s *simulator) base() byte {
	if s.Float64() < s.NoncodingGC {
		return "CG"[s.IntN(2)]
	}
	return "AT"[s.IntN(2)]
}

func (s *simulator) noisy(consensus string, noise float64) []byte {
	bases := []byte(consensus)
	for i := range bases {
		if s.Float64() < noise {
			bases[i] = s.base()
		}
	}
	return bases
}

// startsRepeat decides whether a repeat of about the given length starts here.
func (s *simulator) startsRepeat(length int) bool {
	return s.Float64()*float64(length)*(1-s.LowComplexity) < s.LowComplexity
}

func (s *simulator) noncoding(length int) []byte {
	var bases []byte
	for len(bases) < length {
		if s.startsRepeat(20) {
			unit := []string{"A", "T", "AT", "AT", "ATT", "AAT"}[s.IntN(6)]
			bases = append(bases, strings.Repeat(unit, s.length(18, 0.4)/len(unit))...)
		}
		bases = append(bases, s.base())
	}
	return bases[:length]
}

func (s *simulator) coding(length int) []byte {
	bases := []byte("ATG")
	for len(bases) < length {
		if s.startsRepeat(25) {
			for range s.length(22, 0.6) {
				bases = append(bases, []string{"AAT", "AAT", "AAT", "AAT", "AAA", "AAA", "GAT", "TAT", "ATA", "AGT"}[s.IntN(10)]...)
			}
		}
		codon, _ := slices.BinarySearch(s.codons, s.Float64()*s.codons[63])
		bases = append(bases, spell(codon)...)
	}
	for {
		if codon := s.IntN(64); s.code.AminoAcid[codon] == dna.Stop {
			return append(bases, spell(codon)...)
		}
	}
}

func spell(codon int) []byte { return []byte{"ACGT"[codon>>4], "ACGT"[codon>>2&3], "ACGT"[codon&3]} }

// gene returns a gene with a short leader, and its exons.
func (s *simulator) gene() ([]byte, []gff.Exon) {
	coding := s.coding(150 + s.length(s.Coding, 0.6))
	bases, exons := s.noisy("TCAACAAA", 0.5), []gff.Exon(nil)
	from := 0
	for at := 1; at <= len(coding); at++ {
		// An intron is likeliest after a G, and exons are seldom tiny.
		chance := s.Introns / float64(s.Coding) * 0.4
		if coding[at-1] == 'G' {
			chance *= 1 + 3/s.CodingGC
		}
		if at == len(coding) || at-from >= 25 && len(coding)-at >= 10 && s.Float64() < chance {
			exons = append(exons, gff.Exon{Start: len(bases), End: len(bases) + at - from})
			bases, from = append(bases, coding[from:at]...), at
			if at < len(coding) {
				bases = append(bases, s.intron()...)
			}
		}
	}
	return bases, exons
}

func (s *simulator) intron() []byte {
	return slices.Concat([]byte("GT"), s.noisy("AAGT", 0.35), s.noncoding(10+s.length(max(1, s.Intron-40), 0.7)),
		s.noisy(cmp.Or(s.Branch, "CTAAC"), 0.3), s.noncoding(s.IntN(10)), s.noisy("TTTCTTTT", 0.55), []byte{"CT"[s.IntN(2)], 'A', 'G'})
}
