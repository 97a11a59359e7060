package parse

import (
	"math"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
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
	param.Window
	columns [][param.SiteWords]int32
}

// scorer is a Model's emissions as tables of scores.
type scorer struct {
	code                              *dna.Code
	rows                              []accel.Row
	zones                             []siteScorer
	splice                            float64
	geneBonus, laterStart, maskedSite int32
	shortestSingle                    int32 // of the genes with no intron, in bases
	notable                           [param.ZoneWords]kindSet
}

// siteScorer scores the sites of one zone.
type siteScorer struct {
	start, stop motif
	donors      donorMotifs
	acceptor    *param.AcceptorOdds
}

func fixed(score float64) int32 { return int32(math.Round(score / unit)) }

func nats(score int32) float64 { return float64(float64(score) * unit) }

func newScorer(m *param.Model, code *dna.Code) *scorer {
	s := &scorer{code: code, rows: make([]accel.Row, param.WordsInTable), notable: notableWords(code)}
	s.shortestSingle = int32(m.ExonLengths[param.SingleExon].Min)
	weights := m.Weighting()
	s.laterStart = fixed(weights.LaterStart)
	s.splice, s.geneBonus, s.maskedSite = weights.Splice, fixed(weights.GeneBonus), fixed(weights.MaskedSite)
	for i := range m.Zones {
		z := &m.Zones[i]
		fillTracks(z, s.rows[i<<param.ZoneShift:], weights)
		sites := siteScorer{
			start: newMotif(z, z.Start, param.StartWindow, param.StartWindow.To),
			stop:  newMotif(z, z.Stop, param.StopWindow, param.StopWindow.To), acceptor: param.NewAcceptorOdds(z),
		}
		for phase, donor := range z.Donors {
			sites.donors.set(phase, newMotif(z, donor, param.DonorWindow, 0))
		}
		s.zones = append(s.zones, sites)
	}
	masked := int16(fixed(weights.MaskedCoding))
	for word := param.MaskedWord; word < param.WordsInTable; word++ {
		for frame := range 3 {
			s.rows[word][codingTrack+frame] = masked
		}
	}
	return s
}

// newMotif scores a site against spacer DNA, and from position intronFrom on against intron DNA,
// whose own track goes on under the site.
func newMotif(z *param.Zone, chain model.Chain, w param.Window, intronFrom int) motif {
	site := motif{w, make([][param.SiteWords]int32, w.Width())}
	for column := range site.columns {
		background := z.PlainIntergenic
		if column+w.From >= intronFrom {
			background = z.PlainIntron
		}
		for word := range param.SiteWords {
			site.columns[column][word] = fixed(model.Log(param.Prob(chain, column, word) / param.Prob(background, 0, word)))
		}
	}
	return site
}

func (m *motif) at(words []uint16, at int) int32 {
	sum := int32(0)
	words = words[at+m.From:][:len(m.columns)]
	for column := range m.columns {
		sum += m.columns[column][words[column]%param.SiteWords]
	}
	return sum
}

const (
	donorWidth = 10
	// A phase's score takes phaseBits of a sum, which leaves each column donorColumnReach units: 102 nats.
	phaseBits        = 21
	donorColumnReach = 1 << (phaseBits - 1) / donorWidth
)

// donorMotifs holds the donors of all three phases side by side, so that one sum scores them all.
type donorMotifs [donorWidth][param.SiteWords]uint64

func (d *donorMotifs) set(phase int, m motif) {
	for column := range m.columns {
		for word, score := range m.columns[column] {
			d[column][word] |= uint64(min(max(score, -donorColumnReach), donorColumnReach)+donorColumnReach) << (phase * phaseBits)
		}
	}
}

// donorSum holds a donor's score in each phase.
type donorSum uint64

func (d *donorMotifs) at(words []uint16, at int) donorSum {
	const n = param.SiteWords
	w := (*[donorWidth]uint16)(words[at+param.DonorWindow.From:])
	return donorSum(d[0][w[0]%n] + d[1][w[1]%n] + d[2][w[2]%n] + d[3][w[3]%n] + d[4][w[4]%n] + d[5][w[5]%n] + d[6][w[6]%n] + d[7][w[7]%n] + d[8][w[8]%n] + d[9][w[9]%n])
}

func (d donorSum) in(phase int) int32 {
	return int32(d>>(phase*phaseBits&63)&(1<<phaseBits-1)) - donorWidth*donorColumnReach
}

const (
	// worstOdds bounds the log-odds of one base, in nats, so that it fits a table and no base is a veto.
	worstOdds = 8
	// flankWeight scales the flanks' log-odds, since Markov chains overcount evidence.
	flankWeight = 0.5
)

func fillTracks(z *param.Zone, rows []accel.Row, weights param.Weights) {
	fill := func(track int, chain, background model.Chain, weight, bonus float64) {
		columns := len(chain.Probs)
		for column := range columns {
			var tracks [3]int
			for phase := range tracks {
				tracks[phase] = track + (phase+3-column)%columns
			}
			for word := range param.ContentWords {
				odds := min(max(model.Log(param.Prob(chain, column, word)/param.Prob(background, column, word)), -worstOdds), worstOdds)
				score := int16(fixed(float64(weight*odds) + bonus))
				for phase, track := range tracks {
					rows[phase<<param.PhaseShift|word][track] = score
				}
			}
		}
	}
	fill(codingTrack, z.Coding, z.Intergenic, weights.Coding, weights.CodingBonus)
	fill(intronTrack, z.Intron, z.Intergenic, weights.Intron, 0)
	for kind := range param.Flanks {
		fill(flankTrack+kind, z.Flanks[kind], z.Under(kind), flankWeight, 0)
	}
}
