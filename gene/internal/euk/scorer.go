package euk

import (
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

// A word describes one position of a strand: the six bases that end there, then the position modulo 3
// (or 3 if one of the six is ambiguous), then its zone (or 3 if it is masked). It indexes the table of tracks.
const (
	wordMask     = contentWords - 1
	phaseShift   = 2 * (contentOrder + 1)
	unclearWord  = 3 << phaseShift
	zoneShift    = phaseShift + 2
	zoneWords    = 1 << zoneShift
	maskedWord   = maxZones << zoneShift
	wordsInTable = 4 << zoneShift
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

// Markov chains overcount evidence, so their log-odds are scaled down.
var (
	codingWeight   = tune("CW", 0.5)
	intronWeight   = tune("IW", 0.2)
	donorWeight    = tune("DW", 1)
	acceptorWeight = tune("AW", 1)
	startWeight    = tune("SW", 1)
	maskedCoding   = tune("MASKC", -0.03)
	codingBias     = tune("CB", 0.005)
	intronBias     = tune("IB", 0)
	spliceBias     = tune("SB", 0)
	geneBias       = tune("GB", 1)
)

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

func fixed(nats float64) int32 { return int32(math.Round(nats / unit)) }

func newScorer(m *Model, code *dna.Code) *scorer {
	s := &scorer{code: code, rows: make([]accel.Row, wordsInTable), notable: notableWords(code)}
	weight := codingWeight
	if m.Untrained {
		s.penalty, weight = tune("PEN", 2), tune("CW0", 0.8)
	}
	for i := range m.Zones {
		z := &m.Zones[i]
		z.fillTracks(s.rows[i<<zoneShift:], weight)
		sites := siteScorer{
			start: newMotif(z, z.Start, startWindow, startWindow.to, startWeight),
			stop:  newMotif(z, z.Stop, stopWindow, stopWindow.to, 1), acceptor: newAcceptorOdds(z),
		}
		for phase, donor := range z.Donors {
			sites.donors[phase] = newMotif(z, donor, donorWindow, 0, donorWeight)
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
func newMotif(z *Zone, chain model.Chain, w window, intronFrom int, weight float64) motif {
	site := motif{w, make([][siteWords]int32, w.width())}
	for column := range site.columns {
		background := z.PlainIntergenic
		if column+w.from >= intronFrom {
			background = z.PlainIntron
		}
		for word := range siteWords {
			site.columns[column][word] = fixed(weight * model.Log(prob(chain, column, word)/prob(background, 0, word)))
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
	fill := func(track int, chain, background model.Chain, weight, bias float64) {
		columns := len(chain.Probs)
		for column := range columns {
			for word := range contentWords {
				odds := min(max(model.Log(prob(chain, column, word)/prob(background, column, word)), -worstOdds), worstOdds)
				for phase := range 3 {
					rows[phase<<phaseShift|word][track+(phase+3-column)%columns] = int16(fixed(float64(weight*odds) + bias))
				}
			}
		}
	}
	fill(codingTrack, z.Coding, z.Intergenic, weightOfCoding, codingBias)
	fill(intronTrack, z.Intron, z.Intergenic, intronWeight, intronBias)
	for kind, f := range flanks {
		fill(flankTrack+kind, z.Flanks[kind], z.under(kind), f.weight, 0)
	}
}

// under returns the chain that a flank lies in.
func (z *Zone) under(flank int) model.Chain {
	if flank == proteinHeadFlank {
		return z.Coding
	}
	return z.Intergenic
}

// appendWords appends a word for each base. The first base lies at the given position modulo 3.
func appendWords(words []uint16, bases dna.Seq, phase int) []uint16 {
	first := len(words)
	words = slices.Grow(words, len(bases))[:first+len(bases)]
	added := words[first:]
	recent, unclear, turn := uint32(0), uint32(0), uint32(phase)<<phaseShift
	for i, base := range bases {
		recent = recent<<2 | uint32(base&3)
		unclear = unclear<<1 | uint32(base&dna.Ambiguous)
		word := recent&wordMask | turn | uint32(base&dna.Masked)*(maskedWord/dna.Masked)
		if unclear&((1<<(contentOrder+1)-1)*dna.Ambiguous) != 0 {
			word |= unclearWord
		}
		added[i] = uint16(word)
		if turn += 1 << phaseShift; turn == unclearWord {
			turn = 0
		}
	}
	return words
}
