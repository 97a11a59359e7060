package euk

import (
	"math"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

// The tracks of a row. Those that follow codons come in threes, by frame: the position, modulo 3, of
// a codon's first base.
const (
	codingTrack = 0
	intronTrack = 3
	laneTracks  = 4 // the tracks so far are lanes' emissions, the rest flanks
	flankTrack  = laneTracks
)

// unit is the resolution of the tables, in nats.
const unit = 1.0 / 1024

// motif holds a site's log-odds by column and word.
type motif struct {
	window
	columns [][siteWords]int32
}

// scorer is a Model's emissions as tables of scores.
type scorer struct {
	code    *dna.Code
	rows    []accel.Row
	zones   []siteScorer
	penalty float64
	notable [zoneWords]uint8
}

// siteScorer scores the sites of one zone.
type siteScorer struct {
	start, stop motif
	donors      [3]motif
	acceptor    *acceptorOdds
}

func fixed(score float64) int32 { return int32(math.Round(score / unit)) }

func nats(score int32) float64 { return float64(float64(score) * unit) }

func newScorer(m *Model, code *dna.Code) *scorer {
	s := &scorer{code: code, rows: make([]accel.Row, wordsInTable), notable: notableWords(code)}
	weight := contentWeight
	if m.Untrained {
		s.penalty, weight = untrainedSplice, untrainedWeight
	}
	for i := range m.Zones {
		z := &m.Zones[i]
		z.fillTracks(s.rows[i<<zoneShift:], weight)
		sites := siteScorer{
			start: newMotif(z, z.Start, startWindow, startWindow.to),
			stop:  newMotif(z, z.Stop, stopWindow, stopWindow.to), acceptor: newAcceptorOdds(z),
		}
		for phase, donor := range z.Donors {
			sites.donors[phase] = newMotif(z, donor, donorWindow, 0)
		}
		s.zones = append(s.zones, sites)
	}
	for word := maskedWord; word < wordsInTable; word++ {
		for frame := range 3 {
			s.rows[word][codingTrack+frame] = int16(fixed(maskedCoding))
		}
	}
	return s
}

// newMotif scores a site against spacer DNA, and from position intronFrom on against intron DNA,
// whose own track goes on under the site.
func newMotif(z *Zone, chain model.Chain, w window, intronFrom int) motif {
	site := motif{w, make([][siteWords]int32, w.width())}
	for column := range site.columns {
		background := z.PlainIntergenic
		if column+w.from >= intronFrom {
			background = z.PlainIntron
		}
		for word := range siteWords {
			site.columns[column][word] = fixed(model.Log(prob(chain, column, word) / prob(background, 0, word)))
		}
	}
	return site
}

func (m *motif) at(words []uint16, at int) int32 {
	sum := int32(0)
	for column, word := range words[at+m.from : at+m.to] {
		sum += m.columns[column][word%siteWords]
	}
	return sum
}

// worstOdds bounds the log-odds of one base, in nats, so that it fits a table and no base is a veto.
const worstOdds = 8

func (z *Zone) fillTracks(rows []accel.Row, weightOfCoding float64) {
	fill := func(track int, chain, background model.Chain, weight, bonus float64) {
		columns := len(chain.Probs)
		for column := range columns {
			for word := range contentWords {
				odds := min(max(model.Log(prob(chain, column, word)/prob(background, column, word)), -worstOdds), worstOdds)
				for phase := range 3 {
					rows[phase<<phaseShift|word][track+(phase+3-column)%columns] = int16(fixed(float64(weight*odds) + bonus))
				}
			}
		}
	}
	fill(codingTrack, z.Coding, z.Intergenic, weightOfCoding, codingBonus)
	fill(intronTrack, z.Intron, z.Intergenic, intronWeight, 0)
	for kind := range flanks {
		fill(flankTrack+kind, z.Flanks[kind], z.under(kind), contentWeight, 0)
	}
}
