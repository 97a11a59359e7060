package parse

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
)

// add lists a site, in the frames given.
func (n *scanner) add(kind Kind, at int, codon uint16, frames uint8) *Site {
	n.sites = append(n.sites, Site{})
	s := &n.sites[len(n.sites)-1]
	s.At, s.Kind, s.strand, s.codon, s.frames = int32(n.origin+at), kind, n.strand, uint8(codon&15), frames
	sums := &n.sums[at]
	s.sums[0], s.sums[1], s.sums[2], s.sums[3] = n.base[0]+nats(sums[0]), n.base[1]+nats(sums[1]), n.base[2]+nats(sums[2]), n.base[3]+nats(sums[3])
	return s
}

// inRepeat returns the score of a site for lying in a repeat.
func (n *scanner) inRepeat(s *scorer, at int) int32 {
	return s.maskedSite * int32(n.bases[at-1]&n.bases[at]&dna.Masked/dna.Masked)
}

// zone returns the scorer for the site before a base.
func (n *scanner) zone(s *scorer, at int) *siteScorer {
	if n.only != nil {
		return n.only
	}
	return n.zoneAmongSeveral(s, at)
}

func (n *scanner) zoneAmongSeveral(s *scorer, at int) *siteScorer {
	if word := n.words[at]; word < param.MaskedWord {
		return &s.zones[word>>param.ZoneShift]
	}
	if n.strand == reverse {
		return &s.zones[n.zones.Of(-n.origin-at-1)]
	}
	return &s.zones[n.zones.Of(n.origin+at)]
}

// over sums a track over a window round a position.
func (n *scanner) over(track, at int, w param.Window) int32 {
	return n.sums[at+w.To][track] - n.sums[at+w.From][track]
}

func (n *scanner) flank(kind, at int) int32 { return n.over(flankTrack+kind, at, param.Flanks[kind]) }

func (n *scanner) addStart(s *scorer, at int) *Site {
	frame := param.Mod3(n.origin + at)
	score := n.zone(s, at).start.at(n.words, at) - n.over(codingTrack+frame, at, param.Window{From: 0, To: param.StartWindow.To}) +
		n.flank(param.LeaderFlank, at) + n.flank(param.PromoterFlank, at) +
		n.over(flankTrack+param.ProteinHeadFlank+frame, at, param.Flanks[param.ProteinHeadFlank]) + s.geneBonus + n.inRepeat(s, at)
	if param.FollowsStart(s.code, n.words, at) {
		score += s.laterStart
	}
	site := n.add(Start, at, 0, 1<<frame)
	site.scores[frame] = score
	return site
}

func (n *scanner) addStop(s *scorer, c candidate) {
	at := int(c.at)
	site := n.add(Stop, at, 0, 0)
	if c.lanes == 0 {
		return
	}
	frame := param.Mod3(n.origin + at)
	score := n.flank(param.TrailerFlank, at) - n.over(codingTrack+frame, at, param.Window{From: param.StopWindow.From, To: 0})
	if n.words[at-1]&param.UnclearWord != param.UnclearWord {
		score += n.zone(s, at).stop.at(n.words, at)
	}
	site.scores[frame] = score + n.inRepeat(s, at)
	site.restrict(c.lanes)
}

// donorScores goes by frame.
func (n *scanner) donorScores(s *scorer, at int) [3]int32 {
	return n.byFrame(n.zone(s, at).donors.at(n.words, at), at)
}

// phasesOf gives the phase of a splice site by its position modulo 3, and the frame.
var phasesOf = [3][3]int{{0, 2, 1}, {1, 0, 2}, {2, 1, 0}}

func (n *scanner) byFrame(sum donorSum, at int) [3]int32 {
	phases := &phasesOf[param.Mod3(n.origin+at)]
	return [3]int32{sum.in(phases[0]), sum.in(phases[1]), sum.in(phases[2])}
}

func (n *scanner) listDonor(s *scorer, at int, scores [3]int32) *Site {
	site, rest := n.add(Donor, at, n.words[at-1], everyFrame), fixed(s.splice)+n.inRepeat(s, at)
	from, to := &n.sums[at+param.DonorWindow.From], &n.sums[at]
	for frame := range 3 {
		site.scores[frame] = scores[frame] + rest - (to[codingTrack+frame] - from[codingTrack+frame])
	}
	return site
}

func (n *scanner) listAcceptor(s *scorer, at int, score float64) *Site {
	site, rest := n.add(Acceptor, at, n.words[at+1], everyFrame), fixed(score+s.splice)+n.inRepeat(s, at)
	from, to := &n.sums[at], &n.sums[at+param.TractWindow.To]
	for frame := range 3 {
		site.scores[frame] = rest - (to[codingTrack+frame] - from[codingTrack+frame])
	}
	return site
}
