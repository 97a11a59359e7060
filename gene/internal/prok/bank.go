package prok

import (
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

// bankFile holds the priors of some organisms, one after another. It is read in place, so it costs nothing until
// it is used. The program in makebank writes it.
//
//go:embed bank.bin
var bankFile string

// A number in the bank is a byte: levelOfOne, plus levelsPerNat times its logarithm. Level 0 is zero.
// That spans 5e-8 to 98 in steps of 8%.
const (
	levelOfOne   = 200
	levelsPerNat = 12.0
)

const (
	// An organism of the bank weighs as the likelihood of this many of the input's words, or of its codons.
	// Few are enough to find relatives; more would pick a single organism, whose quirks the input does not share.
	tellingWords  = 40.0
	tellingCodons = 35.0
	// negligibleWeight is the share under which an organism is left out of a blend.
	negligibleWeight = 0.005
)

// bankFirmness trusts a blend more than the textbook on words and codons. Above all, the little DNA between a small
// input's genes would teach the genes that were missed. Lengths yield fast, since a phage's are not its host's.
var bankFirmness = firmness{words: 200_000, codons: 2000, pairs: 25, classes: 20, stops: 30, sites: 15, starts: 10, genes: 25, spacers: 15}

// bank is a list of organisms. Each is its genetic code, and then the tables of its prior under the usual code.
type bank []string

var shippedBank = sync.OnceValue(func() (b bank) {
	size := 1 + len(slices.Concat(newBlank().tables()...))
	for rest := bankFile; len(rest) >= size; rest = rest[size:] {
		b = append(b, rest[:size])
	}
	return b
})

var levels = sync.OnceValue(func() *[256]float64 {
	var values [256]float64
	for level := 1; level < len(values); level++ {
		values[level] = model.Exp(float64(level-levelOfOne) / levelsPerNat)
	}
	return &values
})

// Where an organism's first tables begin, which say whom it resembles.
const (
	compositionAt = 1
	usageAt       = compositionAt + len(wordTable{})
)

// tables lists all the numbers of a prior, in the bank's order.
func (p *prior) tables() [][]float64 {
	tables := [][]float64{p.composition[:], p.usage[:], p.between[:], p.classShares[:], p.stopOdds[:], p.geneLengths, p.turns[:]}
	for _, list := range [][]codonTable{p.pairOdds[:], p.classUsage[:], p.startCodons[:], p.leaderOdds[coupled][:], p.leaderOdds[apart][:], p.headOdds[:]} {
		for i := range list {
			tables = append(tables, list[i][:])
		}
	}
	for signal := range p.motifs {
		m := &p.motifs[signal]
		for column := range m.pairs {
			tables = append(tables, m.pairs[column][:])
		}
		tables = append(tables, m.places[:])
	}
	return append(append(tables, p.signals[coupled][:], p.signals[apart][:]), p.spacers[:]...)
}

// newBlank returns a prior that is all zeros.
func newBlank() *prior {
	p := &prior{code: knownCode(usualCode), firmness: &bankFirmness, geneLengths: make([]float64, geneTable-minGene+1)}
	for kind := range p.spacers {
		p.spacers[kind] = make([]float64, maxOverlap+spacerTable+len(spacerTails))
	}
	return p
}

// AppendToBank self-trains on a genome, and appends what it learned to a bank file. The shipped bank plays no part.
// It refuses a genome that is too small, or whose training draws a warning.
func AppendToBank(ctx context.Context, file []byte, job grammar.Training) ([]byte, error) {
	contigs := splitAtGaps(job.Pieces)
	if bases := totalBases(contigs); bases < ampleBases {
		return nil, fmt.Errorf("%w: it has %d bases, and %d are needed", ErrUnfit, bases, ampleBases)
	}
	m, outcome, err := Train(ctx, job)
	if err == nil {
		err = spellAll(ctx, contigs, m.code(), job.Options.Threads)
	}
	if err != nil {
		return nil, err
	}
	if len(outcome.Warnings) > 0 {
		return nil, fmt.Errorf("%w: %s", ErrUnfit, outcome.Warnings[0])
	}
	p := priorOf(m).recoded(knownCode(usualCode))
	// Motifs are blended by how much each organism uses them.
	for signal := range p.motifs {
		p.motifs[signal].scale(max(p.signals[coupled][signal], p.signals[apart][signal]))
	}
	p.composition = wordShares(wordsOf(contigs).fit(0.5))
	file = append(file, byte(m.Code))
	for _, value := range slices.Concat(p.tables()...) {
		level := 0.0
		if value > 0 {
			level = min(255, max(1, levelOfOne+math.Round(levelsPerNat*model.Log(value))))
		}
		file = append(file, byte(level))
	}
	return file, nil
}

// ErrUnfit marks a genome that AppendToBank refuses.
var ErrUnfit = errors.New("unfit for the bank")

// table returns the law that begins at an offset of an organism.
func (b bank) table(organism, at, size int) []float64 {
	values, law := levels(), make([]float64, size)
	for i := range law {
		law[i] = values[b[organism][at+i]]
	}
	return scaled(law, 1)
}

// resembling weighs the organisms by how well their tables at an offset explain some counts, which count as at most telling.
func (b bank) resembling(counts []float64, at int, telling float64) []float64 {
	weights, values, total := make([]float64, len(b)), levels(), 0.0
	for k, organism := range b {
		mass := 0.0
		total = 0
		for i, n := range counts {
			if level := organism[at+i]; level > 0 {
				weights[k] += float64(n * float64(int(level)-levelOfOne) / levelsPerNat)
				mass, total = mass+values[level], total+n
			}
		}
		weights[k] -= float64(total * model.Log(mass))
	}
	best := slices.Max(weights)
	for k := range weights {
		weights[k] = model.Exp((weights[k] - best) * telling / (total + telling))
	}
	return scaled(weights, 1)
}

// likeWords returns the blend of the organisms whose DNA has words like these.
func (b bank) likeWords(words *wordCounts) *prior {
	var counts wordTable
	for word, n := range words {
		counts[word] = float64(n)
	}
	return b.blend(b.resembling(counts[:], compositionAt, tellingWords))
}

// likeCodons returns the blend of the organisms whose genes have codons like these.
func (b bank) likeCodons(codons []float64) *prior {
	return b.blend(b.resembling(codons, usageAt, tellingCodons))
}

// blend returns the weighted mean of the organisms' priors, under the usual code.
func (b bank) blend(weights []float64) *prior {
	p, values := newBlank(), levels()
	tables := p.tables()
	weights = slices.Clone(weights)
	for k, weight := range weights {
		if weight < negligibleWeight {
			weights[k] = 0
		}
	}
	for k, weight := range scaled(weights, 1) {
		if weight == 0 {
			continue
		}
		rest := b[k][compositionAt:]
		for _, table := range tables {
			for i := range table {
				table[i] += float64(weight * values[rest[i]])
			}
			rest = rest[len(table):]
		}
	}
	for signal := range p.motifs {
		p.motifs[signal].scale(1 / sum(p.motifs[signal].places[:]))
	}
	return p
}

// standing returns a prior for each organism, under a code or, if that is 0, its own.
func (b bank) standing(code int) (priors []*prior) {
	for k, organism := range b {
		priors = append(priors, b.round(k).recoded(knownCode(cmp.Or(code, int(organism[0])))))
	}
	return priors
}

// round returns the blend of an organism and those like it, with the organism's own composition.
func (b bank) round(organism int) *prior {
	const ample = 1e6 // codons
	p := b.likeCodons(scaled(b.table(organism, usageAt, len(codonTable{})), ample))
	p.composition = wordTable(b.table(organism, compositionAt, len(wordTable{})))
	return p
}

// bankKnows reports whether a code is one of those that are detected. Others are of organelles, which are like nothing in the bank.
func bankKnows(code int) bool {
	_, known := reassigned[code]
	return known || code == usualCode
}

// expectation is where the priors of one organism come from.
type expectation struct {
	gc    float64
	bank  bank        // or nil for the textbook
	words *wordCounts // of the organism's DNA, for the bank
}

// prior returns what is expected of the organism under a code, given the codons of its genes so far.
func (e *expectation) prior(code *dna.Code, seen *counts) *prior {
	if len(e.bank) == 0 || !bankKnows(code.Number) {
		return textbook(code, e.gc)
	}
	if codons := seen.coding.usage(); sum(codons[:]) > 0 {
		return e.bank.likeCodons(codons[:]).recoded(code)
	}
	return e.bank.likeWords(e.words).recoded(code)
}
