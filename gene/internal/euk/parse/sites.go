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

// add lists a site, in the frames given.
func (n *scanner) add(kind Kind, at int, codon uint16, frames uint8) *Site {
	n.sites = append(n.sites, Site{})
	s := &n.sites[len(n.sites)-1]
	s.At, s.Kind, s.strand, s.codon, s.frames = int32(n.origin+at), kind, n.strand, uint8(codon&15), frames
	for track, sum := range n.sums[at][:laneTracks] {
		s.sums[track] = n.base[track] + nats(sum)
	}
	return s
}

// inRepeat returns the score of a site for lying in a repeat.
func (n *scanner) inRepeat(s *scorer, at int) int32 {
	return s.maskedSite * int32(n.bases[at-1]&n.bases[at]&dna.Masked/dna.Masked)
}

// zone returns the scorer for the site before a base.
func (n *scanner) zone(s *scorer, at int) *siteScorer {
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

func (n *scanner) addStart(s *scorer, at int) {
	frame := param.Mod3(n.origin + at)
	score := n.zone(s, at).start.at(n.words, at) - n.over(codingTrack+frame, at, param.Window{From: 0, To: param.StartWindow.To}) +
		n.flank(param.LeaderFlank, at) + n.flank(param.PromoterFlank, at) +
		n.over(flankTrack+param.ProteinHeadFlank+frame, at, param.Flanks[param.ProteinHeadFlank]) + s.geneBonus + n.inRepeat(s, at)
	if param.FollowsStart(s.code, n.words, at) {
		score += s.laterStart
	}
	n.add(Start, at, 0, 1<<frame).scores[frame] = score
}

func (n *scanner) addStop(s *scorer, at int) {
	frame := param.Mod3(n.origin + at)
	score := n.flank(param.TrailerFlank, at) - n.over(codingTrack+frame, at, param.Window{From: param.StopWindow.From, To: 0})
	if n.words[at-1]&param.UnclearWord != param.UnclearWord {
		score += n.zone(s, at).stop.at(n.words, at)
	}
	n.add(Stop, at, 0, 1<<frame).scores[frame] = score + n.inRepeat(s, at)
}

func (n *scanner) addDonor(s *scorer, at int) {
	if scores := n.donorScores(s, at); max(scores[0], scores[1], scores[2]) >= fixed(weakestSplice) {
		n.listDonor(s, at, scores)
	}
}

// donorScores goes by frame.
func (n *scanner) donorScores(s *scorer, at int) (scores [3]int32) {
	donors := &n.zone(s, at).donors
	for frame := range scores {
		scores[frame] = donors[param.Mod3(n.origin+at-frame)].at(n.words, at)
	}
	return scores
}

func (n *scanner) listDonor(s *scorer, at int, scores [3]int32) {
	rest := fixed(s.splice) + n.inRepeat(s, at)
	for frame := range scores {
		scores[frame] += rest - n.over(codingTrack+frame, at, param.Window{From: param.DonorWindow.From, To: 0})
	}
	n.add(Donor, at, n.words[at-1], everyFrame).scores = scores
}

func (n *scanner) addAcceptor(s *scorer, at int) {
	acceptor := n.zone(s, at).acceptor
	odds := acceptor.Near(n.words, at)
	if odds < weakestAG {
		return
	}
	if odds *= acceptor.Far(n.words, at); odds < weakestAG {
		return // which spares most logarithms
	}
	if score := model.Log(odds); score >= weakestSplice {
		n.listAcceptor(s, at, score)
	}
}

func (n *scanner) listAcceptor(s *scorer, at int, score float64) {
	var scores [3]int32
	rest := fixed(score+s.splice) + n.inRepeat(s, at)
	for frame := range scores {
		scores[frame] = rest - n.over(codingTrack+frame, at, param.Window{From: 0, To: param.TractWindow.To})
	}
	n.add(Acceptor, at, n.words[at+1], everyFrame).scores = scores
}

// addGap adds a site if the run of N that starts or ends at a position is long enough.
func (n *scanner) addGap(at int) {
	kind, run := gapSite, n.bases[at:at+dna.MinGap]
	if n.bases[at] != dna.N {
		kind, run = resumeSite, n.bases[at-dna.MinGap:at]
	}
	if !slices.ContainsFunc(run, func(base byte) bool { return base != dna.N }) {
		n.add(kind, at, 0, everyFrame)
	}
}
