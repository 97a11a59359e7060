package gene

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

const (
	// knownFlank is the DNA kept after a known gene where a piece would have cut it, in bases.
	knownFlank = 1000
	// minKnownGenes is the fewest usable genes that a model is trained on.
	minKnownGenes = 10
)

// knownGenes holds the known genes whose sequences have not yet come, and counts the unusable ones.
type knownGenes struct {
	waiting  map[string][]gff.Gene
	total    int
	unusable map[string]int // by reason
}

// newKnownGenes keeps the longest transcript of each gene, and a complete one if there is any.
func newKnownGenes(transcripts []gff.Gene) *knownGenes {
	k := &knownGenes{waiting: map[string][]gff.Gene{}, unusable: map[string]int{}}
	worth := func(g gff.Gene) int {
		if g.PartialLeft || g.PartialRight {
			return 0
		}
		return g.Length()
	}
	seen := map[[2]string]int{}
	for _, g := range transcripts {
		name := [2]string{g.SeqID, g.ID}
		if at, ok := seen[name]; !ok || g.ID == "" {
			seen[name], k.waiting[g.SeqID] = len(k.waiting[g.SeqID]), append(k.waiting[g.SeqID], g)
			k.total++
		} else if worth(g) > worth(k.waiting[g.SeqID][at]) {
			k.waiting[g.SeqID][at] = g
		}
	}
	return k
}

// take returns the genes that lie on a record, in order.
func (k *knownGenes) take(record fasta.Record) []grammar.Gene {
	var genes []grammar.Gene
	for _, g := range k.waiting[record.ID] {
		if exonsFit(g.Exons, len(record.Bases)) {
			genes = append(genes, grammar.Gene{Gene: g})
		} else {
			k.unusable["with exons that overlap or pass the sequence's end"]++
		}
	}
	delete(k.waiting, record.ID)
	slices.SortStableFunc(genes, func(a, b grammar.Gene) int { return cmp.Compare(a.Start(), b.Start()) })
	return genes
}

func exonsFit(exons []gff.Exon, length int) bool {
	reached := 0
	for _, exon := range exons {
		if exon.Start < reached || exon.End <= exon.Start || exon.End > length {
			return false
		}
		reached = exon.End
	}
	return len(exons) > 0
}

// genesOfPiece splits off the genes that start before to, with positions counted from from.
// It moves the piece's end on until it cuts none of them.
func genesOfPiece(genes []grammar.Gene, from, to, length int) (inside, rest []grammar.Gene, end int) {
	for ; len(genes) > 0 && genes[0].Start() < to; genes = genes[1:] {
		g := genes[0]
		if g.End()+3 > to { // its stop codon may follow it
			to = min(length, g.End()+knownFlank)
		}
		g.Exons = slices.Clone(g.Exons)
		for i := range g.Exons {
			g.Exons[i].Start -= from
			g.Exons[i].End -= from
		}
		inside = append(inside, g)
	}
	return inside, genes, to
}

// usable returns each piece's genes that the grammar could emit, and a sentence about the others, if any.
func (k *knownGenes) usable(pieces []piece, code *dna.Code, domain Domain) ([][]grammar.Gene, string, error) {
	unusable := maps.Clone(k.unusable)
	for _, genes := range k.waiting {
		unusable["on a sequence that is not in the genome"] += len(genes)
	}
	kept, count := make([][]grammar.Gene, len(pieces)), 0
	for i, p := range pieces {
		for _, g := range p.genes {
			g.Exons = withStopCodon(p.bases, g.Gene, code)
			if reason := fault(p.bases, &g.Gene, code, domain); reason != "" {
				unusable[reason]++
			} else {
				kept[i], count = append(kept[i], g), count+1
			}
		}
	}
	var reasons []string
	dropped := 0
	for _, reason := range slices.Sorted(maps.Keys(unusable)) {
		reasons, dropped = append(reasons, fmt.Sprintf("%d %s", unusable[reason], reason)), dropped+unusable[reason]
	}
	note := ""
	if dropped > 0 {
		note = fmt.Sprintf("%d of the %d known genes are unusable: %s.", dropped, k.total, strings.Join(reasons, "; "))
	}
	if count < minKnownGenes {
		return nil, "", fmt.Errorf("%s", strings.TrimSpace(fmt.Sprintf("%d usable known genes are too few to train on; at least %d are needed. %s", count, minKnownGenes, note)))
	}
	return kept, note, nil
}

// withStopCodon returns a gene's exons, with the stop codon that follows them if they lack one.
// Many files leave it out of the CDS, and have no row for it.
func withStopCodon(sequence dna.Seq, g gff.Gene, code *dna.Code) []gff.Exon {
	endsInStop := func() bool {
		cds := grammar.AppendCoding(nil, sequence, &g)
		last := len(cds) - 3
		return last >= 0 && code.Translate(cds[last], cds[last+1], cds[last+2]) == dna.Stop
	}
	given := g.Exons
	if endsInStop() {
		return given
	}
	g.Exons = slices.Clone(given)
	if g.Reverse {
		g.Exons[0].Start -= 3
	} else {
		g.Exons[len(g.Exons)-1].End += 3
	}
	if exonsFit(g.Exons, len(sequence)) && endsInStop() {
		return g.Exons
	}
	return given
}

var gap = bytes.Repeat([]byte{dna.N}, dna.MinGap)

// fault says why a gene cannot be trained on, or is empty.
func fault(sequence dna.Seq, g *gff.Gene, code *dna.Code, domain Domain) string {
	cds := grammar.AppendCoding(nil, sequence, g)
	switch last := len(cds) - 3; {
	case g.PartialLeft || g.PartialRight || g.Phase != 0:
		return "partial"
	case len(cds)%3 != 0 || len(cds) < 6:
		return "not made of whole codons"
	case !code.Start[dna.Codon(cds[0], cds[1], cds[2])] || domain == Eukaryote && string(cds[:3].Letters()) != "ATG":
		return "without a start codon"
	case code.Translate(cds[last], cds[last+1], cds[last+2]) != dna.Stop:
		return "without a stop codon"
	case domain == Prokaryote && len(g.Exons) > 1:
		return "in several pieces"
	case bytes.Contains(cds, gap):
		return "across a gap"
	}
	for at := 0; at < len(cds)-3; at += 3 {
		if code.Translate(cds[at], cds[at+1], cds[at+2]) == dna.Stop {
			return "with a stop codon inside"
		}
	}
	return intronFault(sequence, g)
}

func intronFault(sequence dna.Seq, g *gff.Gene) string {
	for i := 1; i < len(g.Exons); i++ {
		intron := sequence[g.Exons[i-1].End:g.Exons[i].Start]
		if len(intron) < grammar.MinIntron {
			return fmt.Sprintf("with an intron under %d bases", grammar.MinIntron)
		}
		ends := append(slices.Clone(intron[:2]), intron[len(intron)-2:]...)
		if g.Reverse {
			ends = ends.AppendReverseComplement(nil)
		}
		if letters := string(ends.Letters()); letters != "GTAG" && letters != "GCAG" {
			return "with an intron that is not GT-AG or GC-AG"
		}
	}
	return ""
}

// prokaryoteCode returns 4 if more of the known genes are usable under that genetic code than under 11.
func prokaryoteCode(pieces []piece) int {
	usable := func(number int) (count int) {
		code, _ := dna.NewCode(number)
		for _, p := range pieces {
			for _, g := range p.genes {
				g.Exons = withStopCodon(p.bases, g.Gene, code)
				if fault(p.bases, &g.Gene, code, Prokaryote) == "" {
					count++
				}
			}
		}
		return count
	}
	if usable(4) > usable(11) {
		return 4
	}
	return 11
}

// spliced reports whether enough of the known genes have introns to call them eukaryotic.
// Prokaryotes' references hold a few frameshifted genes in pieces, and budding yeast has 5% spliced.
func spliced(pieces []piece) bool {
	genes, withIntrons := 0, 0
	for _, p := range pieces {
		for _, g := range p.genes {
			genes++
			if len(g.Exons) > 1 && intronFault(p.bases, &g.Gene) == "" {
				withIntrons++
			}
		}
	}
	return withIntrons*100 > genes
}
