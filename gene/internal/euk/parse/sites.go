package parse

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/model"
)

const (
	// weakestSplice is the score under which a splice site is not tried, in nats.
	weakestSplice = -1
	// weakestAG is the odds of an acceptor's last bases under which the rest is not even scored.
	weakestAG = 0.3
)

func (n *scanner) add(kind siteKind, at int, codon uint16, scores [3]int32) {
	n.sites = append(n.sites, site{int32(n.origin + at), kind, uint8(codon & 15), scores, [laneTracks]int32(n.sums[at][:])})
}

// zone returns the scorer for the site before a base.
func (n *scanner) zone(s *scorer, at int) *siteScorer {
	if n.mirrored {
		return &s.zones[n.zones.Of(-n.origin-at-1)]
	}
	return &s.zones[n.zones.Of(n.origin+at)]
}

// over sums a track over a window round a position.
func (n *scanner) over(track, at int, w param.Window) int32 {
	return n.sums[at+w.To][track] - n.sums[at+w.From][track]
}

func (n *scanner) flank(kind, at int) int32 { return n.over(flankTrack+kind, at, param.Flanks[kind]) }

func (n *scanner) addStart(s *scorer, at int) {
	frame := param.Mod3(n.origin + at)
	score := n.zone(s, at).start.at(n.words, at) - n.over(codingTrack+frame, at, param.Window{From: 0, To: param.StartWindow.To}) +
		n.flank(param.LeaderFlank, at) + n.flank(param.PromoterFlank, at) +
		n.over(flankTrack+param.ProteinHeadFlank+frame, at, param.Flanks[param.ProteinHeadFlank]) + fixed(geneBonus)
	if n.followsStart(s, at) {
		score -= fixed(laterStart)
	}
	n.add(startSite, at, 0, [3]int32{score, score, score})
}

func (n *scanner) addStop(s *scorer, at int) {
	frame := param.Mod3(n.origin + at)
	score := n.flank(param.TrailerFlank, at) - n.over(codingTrack+frame, at, param.Window{From: param.StopWindow.From, To: 0})
	if n.words[at-1]&param.UnclearWord != param.UnclearWord {
		score += n.zone(s, at).stop.at(n.words, at)
	}
	n.add(stopSite, at, 0, [3]int32{score, score, score})
}

func (n *scanner) addDonor(s *scorer, at int) {
	var scores [3]int32
	donors := &n.zone(s, at).donors
	for frame := range scores {
		scores[frame] = donors[param.Mod3(n.origin+at-frame)].at(n.words, at)
	}
	if max(scores[0], scores[1], scores[2]) < fixed(weakestSplice) {
		return
	}
	for frame := range scores {
		scores[frame] -= fixed(s.penalty) + n.over(codingTrack+frame, at, param.Window{From: param.DonorWindow.From, To: 0})
	}
	n.add(donorSite, at, n.words[at-1], scores)
}

func (n *scanner) addAcceptor(s *scorer, at int) {
	acceptor := n.zone(s, at).acceptor
	odds := acceptor.Near(n.words, at)
	if odds < weakestAG {
		return
	}
	score := model.Log(odds * acceptor.Far(n.words, at))
	if score < weakestSplice {
		return
	}
	var scores [3]int32
	rest := fixed(score - s.penalty)
	for frame := range scores {
		scores[frame] = rest - n.over(codingTrack+frame, at, param.Window{From: 0, To: param.TractWindow.To})
	}
	n.add(acceptorSite, at, n.words[at+1], scores)
}

// addGap adds a site if the run of N that starts or ends at a position is long enough.
func (n *scanner) addGap(at int) {
	kind, run := gapSite, n.bases[at:at+dna.MinGap]
	if n.bases[at] != dna.N {
		kind, run = resumeSite, n.bases[at-dna.MinGap:at]
	}
	if !slices.ContainsFunc(run, func(base byte) bool { return base != dna.N }) {
		n.add(kind, at, 0, [3]int32{})
	}
}

// leaderReach is how far back an earlier ATG is looked for, in bases: the length of a long leader.
const leaderReach = 240

// followsStart reports whether the open frame holds an earlier ATG, which a ribosome would meet first.
func (n *scanner) followsStart(s *scorer, at int) bool {
	for end := at - 1; end > at-leaderReach; end -= 3 {
		if codon := n.words[end] & 63; codon == atg || s.code.AminoAcid[codon] == dna.Stop {
			return codon == atg
		}
	}
	return false
}
