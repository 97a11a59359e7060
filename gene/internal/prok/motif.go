package prok

import (
	"strings"

	"github.com/annotate/annotate/model"
)

const (
	// motifWidth is in bases: four triplets, each of which shares a base with the one before.
	motifWidth    = 9
	motifTriplets = 4
	// motifPlaces is the number of distances from the start codon at which a motif may lie.
	motifPlaces = 12
	// motifPseudoPairs ties each base's law to one that ignores its neighbour.
	motifPseudoPairs = 100.0
)

// The signals before a start codon. A gene has one of them, or none.
const (
	ribosomeSite = iota
	bacterialPromoter
	archaealPromoter
	signals
)

// motifSeeds holds each signal's textbook form. A capital is a strong preference and a small letter a weak one.
// A promoter at these distances starts the message at the start codon: the gene is leaderless.
var motifSeeds = [signals]struct {
	name, consensus string
	nearest, usual  int // bases between the motif and the start codon
}{
	ribosomeSite:      {"ribosome-binding site", "aaGGAGgt.", 1, 5},
	bacterialPromoter: {"promoter box near -10", ".g.TAtaaT", 2, 6},
	archaealPromoter:  {"promoter box near -27", ".tTTaaata", 17, 22},
}

// motif is a signal with the law of its distance from the start codon.
type motif struct {
	Bases model.Chain `json:"bases"`
	// Distances[k] is the probability of lying k bases further than the nearest place.
	Distances [motifPlaces]float64 `json:"distances"`
}

// motifCounts holds expected counts: of each of a motif's triplets, and of its places.
type motifCounts struct {
	triplets [motifTriplets][tripletKinds]float64
	places   [motifPlaces]float64
}

// seedBases returns the probabilities of the bases in a column of a consensus.
func seedBases(letter byte) []float64 {
	const strong, weak = 12, 3 // odds of the consensus base against any one other
	weights := []float64{1, 1, 1, 1}
	if base := strings.IndexByte("ACGT", letter); base >= 0 {
		weights[base] = strong
	} else if base := strings.IndexByte("acgt", letter); base >= 0 {
		weights[base] = weak
	}
	return normalised(weights)
}

// motifPrior is what is expected of a signal: the shares of the pairs of bases that end in each column, and of the places.
type motifPrior struct {
	pairs  [motifWidth][16]float64
	places [motifPlaces]float64
}

// seedMotif returns a signal's textbook form.
func seedMotif(signal int) (p motifPrior) {
	seed := motifSeeds[signal]
	for column := range p.pairs {
		bases := seedBases(seed.consensus[column])
		for pair := range p.pairs[column] {
			p.pairs[column][pair] = bases[pair%4] / 4
		}
	}
	for place := range p.places {
		off := float64(seed.nearest + place - seed.usual)
		p.places[place] = 1 / (4 + float64(off*off))
	}
	normalised(p.places[:])
	return p
}

// prior returns what a learned signal suggests of a relative's.
func (m *motif) prior() motifPrior {
	p, before := motifPrior{places: m.Distances}, [4]float64{0.25, 0.25, 0.25, 0.25}
	for column, next := range m.Bases.Probs {
		var bases [4]float64
		for pair, share := range next {
			p.pairs[column][pair] = float64(before[pair/4] * share)
			bases[pair%4] += p.pairs[column][pair]
		}
		before = bases
	}
	return p
}

func (p *motifPrior) scale(factor float64) {
	for column := range p.pairs {
		for pair := range p.pairs[column] {
			p.pairs[column][pair] *= factor
		}
	}
	for place := range p.places {
		p.places[place] *= factor
	}
}

// fit estimates a signal. The prior weighs as much as pseudoSites of them.
func (p *motifPrior) fit(counts *motifCounts, pseudoSites float64) motif {
	pairs := make([][]float64, motifWidth)
	for column := range pairs {
		pairs[column] = make([]float64, 16)
		for pair, share := range p.pairs[column] {
			pairs[column][pair] = float64(pseudoSites * share)
		}
	}
	for k := range counts.triplets {
		for triplet, n := range counts.triplets[k][:64] {
			pairs[2*k+1][triplet>>2] += n
			pairs[2*k+2][triplet&15] += n
			for before := 0; k == 0 && before < 4; before++ {
				pairs[0][4*before+triplet>>4] += float64(n / 4)
			}
		}
	}
	distances := estimate(counts.places[:], p.places[:], pseudoSites)
	return motif{model.FitChain(pairs, 1, motifPseudoPairs), [motifPlaces]float64(distances)}
}

// motifScorer holds a motif's odds against the background, which are a product over its triplets.
type motifScorer struct {
	odds      [motifTriplets][tripletKinds]float64
	distances [motifPlaces]float64
	first     int // where in a leader the motif begins at its nearest place
}

func newMotifScorer(signal int, m *motif, chance *codonTable) motifScorer {
	s := motifScorer{distances: m.Distances, first: leaderBases - motifSeeds[signal].nearest - motifWidth}
	baseChance, next := chance.columns()[0], m.Bases.Probs
	for k := range s.odds {
		for triplet, p := range chance {
			shared := baseChance[triplet>>4] // the triplet before has scored this base
			if k == 0 {
				shared = next[0][triplet>>4]
			}
			s.odds[k][triplet] = shared * next[2*k+1][triplet>>2] * next[2*k+2][triplet&15] / p
		}
		s.odds[k][unknownTriplet], s.odds[k][unknownStop] = 1, 1
	}
	return s
}

// at returns the odds of the motif at one place, times the probability of that place.
func (s *motifScorer) at(l *leader, place int) float64 {
	word := l[s.first-place:][:motifWidth-2]
	left := s.odds[0][word[0]%tripletKinds] * s.odds[1][word[2]%tripletKinds]
	right := s.odds[2][word[4]%tripletKinds] * s.odds[3][word[6]%tripletKinds]
	return float64(left * right * s.distances[place])
}

// anywhere returns the odds that a leader holds the motif.
func (s *motifScorer) anywhere(l *leader) float64 {
	total := 0.0
	for place := range motifPlaces {
		total += s.at(l, place)
	}
	return total
}
