package prok

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

// The genetic codes that are detected.
const (
	usualCode   = 11
	rareCode    = 4  // TGA is tryptophan, as in mycoplasmas
	glycineCode = 25 // TGA is glycine, as in Gracilibacteria
	amberCode   = 15 // TAG is glutamine, as in some phages
)

const (
	// Another code than the usual one is taken if it raises the best parse's score by rareGain nats, and by rareGainPerBase.
	rareGain        = 20.0
	rareGainPerBase = 0.001
	// Code 4 is common under mycoplasmaGC, and there needs only mycoplasmaGain.
	mycoplasmaGC   = 0.35
	mycoplasmaGain = 8.0
	// It is tried if genes cover under sparseShare of the DNA, or if the codons behind their stops promise hintShare of the gain.
	sparseShare = 0.6
	hintShare   = 0.25
	// leastRecoded is the shortest contig of a mixture that is tried under other codes, in bases. Less cannot show the gain.
	leastRecoded = 1000
	// hintCodons is how far behind a stop codon the codons are read.
	hintCodons = 100

	// Proteomes have about this much tryptophan for each glycine, whatever their GC content. The spread is that of the logarithm.
	tryptophanPerGlycine = 0.18
	tryptophanSpread     = 0.3
	// clumping is how many times more an amino acid's count varies than by chance, since single proteins favour or shun it.
	clumping = 4.0
	// glycineCost is the log-odds of code 4 against code 25, in nats.
	glycineCost = 2.0
)

// reassigned holds the stop codon that each code reads as sense, and the synonym that is most like it.
var reassigned = map[int]struct{ codon, twin string }{rareCode: {"TGA", "TGG"}, glycineCode: {"TGA", "GGA"}, amberCode: {"TAG", "CAG"}}

// rivalCodes holds the codes that are tried against the usual one. Code 25 has the stops of code 4, and is told from it afterwards.
var rivalCodes = [...]int{rareCode, amberCode}

// knownCode returns a code whose number is known to be good.
func knownCode(number int) *dna.Code {
	code, _ := dna.NewCode(number)
	return code
}

// neededGain returns by how many nats a rival code must beat the usual one on some contigs.
func neededGain(code int, contigs []contig) float64 {
	least := rareGain
	if code == rareCode && gcOf(contigs) < mycoplasmaGC {
		least = mycoplasmaGain
	}
	return max(least, rareGainPerBase*float64(totalBases(contigs)))
}

// worthTrying reports whether a parse under the usual code leaves room for a rival. Genes that a false stop codon
// has cut go on looking like genes behind it, and where such stops are dense few genes are found at all.
func (c *compiled) worthTrying(code int, contigs []contig, genes [][]grammar.Gene, w *scratch) bool {
	suspect, coding, hint := byte(dna.CodonOf(reassigned[code].codon)), 0, 0.0
	for i := range genes {
		for k := range genes[i] {
			g := &genes[i][k]
			coding += g.Length()
			on, _, end := contigs[i].oriented(g)
			if _, open3 := partialEnds(g); open3 || on[end-3] != suspect {
				continue
			}
			last := end - 3
			for last < end+3*hintCodons && last+6 <= len(on) && (on[last+3] == suspect || c.punctuation[on[last+3]] != stopCodon) {
				last += 3
			}
			hint += max(0, c.coding.scoreOf(on, end, last, w))
		}
	}
	return float64(coding) < sparseShare*float64(totalBases(contigs)) || hint > hintShare*neededGain(code, contigs)
}

// readsGlycine reports whether genes in which TGA is sense read it as glycine, and not as tryptophan:
// whether that gives the likelier balance of the two.
func readsGlycine(codons *codonTable) bool {
	misfit := func(tryptophan, glycine float64) float64 {
		tryptophan, glycine = tryptophan+1, glycine+1/tryptophanPerGlycine
		off := model.Log(tryptophan / glycine / tryptophanPerGlycine)
		return float64(off * off / (tryptophanSpread*tryptophanSpread + clumping/tryptophan + clumping/glycine) / 2)
	}
	open, tryptophan, glycine := codons[dna.CodonOf("TGA")], codons[dna.CodonOf("TGG")], sum(codons[dna.CodonOf("GGA"):][:4])
	return misfit(tryptophan+open, glycine) > misfit(tryptophan, glycine+open)+glycineCost
}

// codonsOf counts the codons of some of a contig's genes.
func (c *contig) codonsOf(genes []grammar.Gene) *codonTable {
	var codons [tripletKinds]float64
	for i := range genes {
		on, start, end := c.oriented(&genes[i])
		for at := start + genes[i].Phase; at+3 <= end; at += 3 {
			codons[on[at]]++
		}
	}
	return (*codonTable)(codons[:])
}

// recoded changes a prior from one of the detected codes to another, and returns it.
func (p *prior) recoded(code *dna.Code) *prior {
	if p.code.Number == code.Number {
		return p
	}
	usages := []*codonTable{&p.usage}
	for k := range p.classUsage {
		usages = append(usages, &p.classUsage[k])
	}
	if change, ok := reassigned[p.code.Number]; ok {
		codon, twin := dna.CodonOf(change.codon), dna.CodonOf(change.twin)
		if p.usage[codon] > p.usage[twin] {
			p.copyOdds(twin, codon)
		}
		for _, usage := range usages {
			usage[twin], usage[codon] = usage[twin]+usage[codon], 0
		}
		p.stopOdds[codon] = min(p.stopOdds[dna.CodonOf("TAA")], 1)
	}
	if change, ok := reassigned[code.Number]; ok {
		codon := dna.CodonOf(change.codon)
		p.copyOdds(codon, dna.CodonOf(change.twin))
		expected := codonTable(code.ExpectedCodons(p.between.gc()))
		share := expected[codon] / expected.synonyms(code, codon, 1)
		for _, usage := range usages {
			usage[codon] = share * usage.synonyms(code, codon, 1-share)
		}
	}
	p.code = code
	return p
}

// synonyms returns the share of a codon's amino acid, and then scales that of each of its codons.
func (t *codonTable) synonyms(code *dna.Code, codon int, factor float64) (total float64) {
	for other, acid := range code.AminoAcid {
		if acid == code.AminoAcid[codon] {
			total += t[other]
			t[other] *= factor
		}
	}
	return total
}

// copyOdds gives a codon the likes and dislikes of another.
func (p *prior) copyOdds(to, from int) {
	p.pairOdds[to] = p.pairOdds[from]
	for _, tables := range [][]codonTable{p.pairOdds[:], p.headOdds[:]} {
		for i := range tables {
			tables[i][to] = tables[i][from]
		}
	}
}

// unyielding is the firmness of a prior that is only turned back into a model: so great that no smoothing moves it.
var unyielding = firmness{words: 1e8, codons: 1, pairs: 1, classes: 1, stops: 1, sites: 1e8, starts: 1, genes: 1, spacers: 1}

// recoded returns the model of a like organism with another of the detected codes.
func (m *Model) recoded(code int) *Model {
	p := priorOf(m).recoded(knownCode(code))
	p.firmness = &unyielding
	return p.fit(&counts{}, nil)
}
