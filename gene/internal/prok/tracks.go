package prok

import (
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/model"
)

const (
	// rowUnit is the step of a fixed-point score, in nats.
	rowUnit = 1.0 / 1024
	// unknownCodonScore keeps a stretch of ambiguous bases from passing for a gene, in nats a codon.
	unknownCodonScore = -0.1
	// islandPrior is the log-odds of DNA between genes having one of the other GC contents, in nats.
	islandPrior = -0.5
)

// islandOdds holds the factors by which G and C may be more frequent than usual in DNA between genes.
// A gene must beat these rivals too, or any stretch of odd GC content would pass for an atypical gene.
var islandOdds = [...]float64{0.5, 0.7, 1.4, 2}

// tracks sums a score for each pair of triplets, under several models at once.
type tracks struct {
	rows    []accel.Row // by pair index
	priors  accel.Sums
	backend accel.Backend
}

func newTracks(backend accel.Backend) tracks {
	return tracks{rows: make([]accel.Row, 2*unknownPair), backend: backend} // the kernel needs a power of two
}

func fixedPoint(nats float64) int16 {
	return int16(max(math.MinInt16, min(math.MaxInt16, math.RoundToEven(nats/rowUnit))))
}

// sum returns, in spare, the running sums over some pairs: entry n covers the first n.
func (t *tracks) sum(spare []accel.Sums, pairs []uint16) []accel.Sums {
	sums := slices.Grow(spare[:0], len(pairs)+1)[:len(pairs)+1]
	sums[0] = t.priors
	t.backend.RunningSums(sums, t.rows, pairs)
	return sums
}

// codingScorer has a track for each class of genes, then one for each kind of island.
// All are log-odds against the background.
type codingScorer struct{ tracks }

func newCodingScorer(c *coding, background model.Chain, trust *weights, backend accel.Backend) *codingScorer {
	s, chance := &codingScorer{newTracks(backend)}, pairChances(background)
	var scores [unknownPair]float64
	var noStop [64]float64 // the log-probability of a sense codon after each triplet, in the background
	for before := range c.Pairs {
		noStop[before] = model.Log(c.senseShare(&chance[before], &flatTilt))
		for codon, p := range c.Pairs[before] {
			scores[64*before+codon] = float64(trust.words*(logOdds(p, chance[before][codon])+noStop[before])) - noStop[before]
		}
	}
	for k, class := range c.Classes {
		var tilt codonTable
		for codon, p := range class.Usage {
			if p > 0 {
				tilt[codon] = p / c.Usage[codon]
			}
		}
		s.fill(k, &scores, &c.Pairs, &tilt, trust.words)
		s.rows[unknownPair][k], s.priors[k] = fixedPoint(unknownCodonScore), int32(fixedPoint(model.Log(class.Share)))
	}
	for k, odds := range islandOdds {
		tilt := gcTilt(odds)
		for before := range chance {
			gain := model.Log(c.senseShare(&chance[before], &tilt)) - noStop[before]
			for codon := range 64 {
				scores[64*before+codon] = (1 - trust.words) * gain
			}
		}
		s.fill(classes+k, &scores, chance, &tilt, trust.words)
		s.priors[classes+k] = int32(fixedPoint(islandPrior))
	}
	return s
}

var flatTilt = gcTilt(1)

// gcTilt weights each triplet by a factor for each of its Gs and Cs.
func gcTilt(odds float64) (tilt codonTable) {
	factor := [4]float64{1, odds, odds, 1}
	for triplet := range tilt {
		tilt[triplet] = factor[triplet>>4] * factor[triplet>>2&3] * factor[triplet&3]
	}
	return tilt
}

// senseShare returns the probability of a sense codon, under a law of triplets reweighted by tilt.
func (c *coding) senseShare(law, tilt *codonTable) float64 {
	sense, all := 0.0, 0.0
	for codon, p := range law {
		weight := float64(p * tilt[codon])
		if all += weight; c.Usage[codon] > 0 {
			sense += weight
		}
	}
	return sense / all
}

// fill sets a track to the scores of a law of pairs, plus what it gains when each codon is reweighted by tilt.
func (s *codingScorer) fill(track int, scores *[unknownPair]float64, law *[64]codonTable, tilt *codonTable, weight float64) {
	var logTilt codonTable
	for codon, factor := range tilt {
		logTilt[codon] = logOdds(factor, 1)
	}
	for before := range law {
		total := 0.0
		for codon, p := range law[before] {
			total += float64(p * tilt[codon])
		}
		logTotal := model.Log(total)
		for codon, gain := range logTilt {
			s.rows[64*before+codon][track] = fixedPoint(scores[64*before+codon] + float64(weight*(gain-logTotal)))
		}
	}
}

// score returns the log-odds of the class that fits best against the DNA between genes that fits best.
func (s *codingScorer) score(sums *accel.Sums) float64 {
	gene, rival := sums[0], int32(0)
	for _, sum := range sums[1:classes] {
		gene = max(gene, sum)
	}
	for _, sum := range sums[classes : classes+len(islandOdds)] {
		rival = max(rival, sum)
	}
	return float64(float64(gene-rival) * rowUnit)
}

// scoreOf scores the codons of a strand that follow the one at first, up to the one at last.
func (s *codingScorer) scoreOf(on strand, first, last int, w *scratch) float64 {
	w.pairs = on.pairs(w.pairs, first, last)
	w.sums = s.sum(w.sums, w.pairs)
	return s.score(&w.sums[len(w.pairs)])
}

// class returns the class that fits best.
func (s *codingScorer) class(sums *accel.Sums) int {
	return slices.Index(sums[:classes], slices.Max(sums[:classes]))
}
