package euk

import (
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

type siteKind uint8

// Sites at one position are listed in this order.
const (
	stopSite   siteKind = iota
	gapSite             // the strand runs into a gap or off the sequence
	resumeSite          // it comes out of one
	donorSite
	acceptorSite
	startSite
)

// site is a place where a segment may end. Each strand is scanned on its own, from 5' to 3', which
// keeps the model symmetric. Positions on the reverse strand are negated, so they too rise.
type site struct {
	at     int32
	kind   siteKind
	codon  uint8              // the two exon bases beside a splice site, as a word
	scores [3]int32           // of the signal, by frame, less the emissions that its window replaces
	sums   [laneTracks]uint32 // the running sums here; they wrap round
}

// margin is the context that a block needs on each side, in bases: more than any window or flank.
var margin = tuneInt("MARGIN", 256)

var (
	// weakestSplice is the score under which a splice site is not tried, in nats.
	weakestSplice = tune("CUT", -1)
	// weakestAG is the odds of an acceptor's last bases under which the rest is not even scored.
	weakestAG = tune("AGCUT", 0.3)
)

// scanner finds the sites of one strand of a block.
type scanner struct {
	bases dna.Seq // the block and its margins
	words []uint16
	sums  []accel.Sums
	marks []int32
	sites []site
	// origin is the position of bases[0].
	origin   int
	zones    zoneMap
	mirrored bool // this is the reverse strand
}

func mod3(n int) int { return (n%3 + 3) % 3 }

// scan finds the sites before bases[from] up to those before bases[to-1].
func (n *scanner) scan(s *scorer, backend accel.Backend, from, to int) {
	n.words = appendWords(n.words[:0], n.bases, mod3(n.origin))
	if n.mirrored {
		n.zones.stamp(n.words, -n.origin-len(n.words), true)
	} else {
		n.zones.stamp(n.words, n.origin, false)
	}
	n.sums = slices.Grow(n.sums[:0], len(n.words)+1)[:len(n.words)+1]
	backend.RunningSums(n.sums, s.rows, n.words)
	n.sites = n.sites[:0]
	bases, words := n.bases, n.words
	for _, mark := range n.mark(s, from, to) {
		at := int(mark)
		if s.code.Translate(bases[at-3], bases[at-2], bases[at-1]) == dna.Stop {
			n.addStop(s, at)
		}
		if (bases[at-1] == dna.N) != (bases[at] == dna.N) {
			n.addGap(at)
		}
		if (bases[at-2]|bases[at-1]|bases[at]|bases[at+1])&dna.Ambiguous == 0 {
			if pair := words[at+1] & 15; pair == dna.G<<2|dna.T || pair == dna.G<<2|dna.C {
				n.addDonor(s, at)
			}
			if words[at-1]&15 == dna.A<<2|dna.G {
				n.addAcceptor(s, at)
			}
		}
		if words[at+2]&63 == atg && (bases[at]|bases[at+1]|bases[at+2])&dna.Ambiguous == 0 {
			n.addStart(s, at)
		}
	}
}

const atg = dna.A<<4 | dna.T<<2 | dna.G

// mark lists the positions that may hold a site, without a branch that could be mispredicted.
func (n *scanner) mark(s *scorer, from, to int) []int32 {
	marks, count := slices.Grow(n.marks[:0], to-from+1)[:to-from+1], 0
	for i, word := range n.words[from+2 : to+2] {
		marks[count] = int32(from + i)
		count += int(s.notable[word&(zoneWords-1)])
	}
	n.marks = marks
	return marks[:count]
}

// notableWords says which words may have a site after their third base.
func notableWords(code *dna.Code) (notable [zoneWords]uint8) {
	for word := range notable {
		before, after := word>>6&63, word&63
		if word >= unclearWord || code.AminoAcid[before] == dna.Stop || before&15 == dna.A<<2|dna.G || after == atg ||
			after>>2 == dna.G<<2|dna.T || after>>2 == dna.G<<2|dna.C && before&3 == dna.G {
			notable[word] = 1
		}
	}
	return notable
}

func (n *scanner) add(kind siteKind, at int, codon uint16, scores [3]int32) {
	sums := &n.sums[at]
	n.sites = append(n.sites, site{
		int32(n.origin + at), kind, uint8(codon & 15), scores,
		[laneTracks]uint32{uint32(sums[0]), uint32(sums[1]), uint32(sums[2]), uint32(sums[3])},
	})
}

// zone returns the scorer for the site before a base.
func (n *scanner) zone(s *scorer, at int) *siteScorer {
	if n.mirrored {
		return &s.zones[n.zones.of(-n.origin-at-1)]
	}
	return &s.zones[n.zones.of(n.origin+at)]
}

// over sums a track over a window round a position.
func (n *scanner) over(track, at int, w window) int32 {
	return n.sums[at+w.to][track] - n.sums[at+w.from][track]
}

func (n *scanner) flank(kind, at int) int32 { return n.over(flankTrack+kind, at, flanks[kind].window) }

func (n *scanner) addStart(s *scorer, at int) {
	frame := mod3(n.origin + at)
	score := n.zone(s, at).start.at(n.words, at) - n.over(codingTrack+frame, at, window{0, startWindow.to}) +
		n.flank(leaderFlank, at) + n.flank(promoterFlank, at) +
		n.over(flankTrack+proteinHeadFlank+frame, at, flanks[proteinHeadFlank].window) + fixed(geneBias)
	if n.followsStart(s, at) {
		score -= fixed(secondStart)
	}
	n.add(startSite, at, 0, [3]int32{score, score, score})
}

func (n *scanner) addStop(s *scorer, at int) {
	frame := mod3(n.origin + at)
	score := n.flank(trailerFlank, at) - n.over(codingTrack+frame, at, window{stopWindow.from, 0})
	if n.words[at-1]&unclearWord != unclearWord {
		score += n.zone(s, at).stop.at(n.words, at)
	}
	n.add(stopSite, at, 0, [3]int32{score, score, score})
}

func (n *scanner) addDonor(s *scorer, at int) {
	var scores [3]int32
	donors := &n.zone(s, at).donors
	for frame := range scores {
		scores[frame] = donors[mod3(n.origin+at-frame)].at(n.words, at)
	}
	if max(scores[0], scores[1], scores[2]) < fixed(weakestSplice) {
		return
	}
	rest := fixed(spliceBias - s.penalty)
	for frame := range scores {
		scores[frame] += rest - n.over(codingTrack+frame, at, window{donorWindow.from, 0})
	}
	n.add(donorSite, at, n.words[at-1], scores)
}

func (n *scanner) addAcceptor(s *scorer, at int) {
	acceptor := n.zone(s, at).acceptor
	odds := acceptor.near(n.words, at)
	if odds < weakestAG {
		return
	}
	score := acceptorWeight * model.Log(odds*acceptor.far(n.words, at))
	if score < weakestSplice {
		return
	}
	var scores [3]int32
	rest := fixed(float64(score) + spliceBias - s.penalty)
	for frame := range scores {
		scores[frame] = rest - n.over(codingTrack+frame, at, window{0, tractWindow.to})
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

var secondStart = tune("INATG", 4)
var secondReach = tuneInt("INREACH", 240)

// followsStart reports whether the open frame holds an earlier ATG, which a ribosome would meet first.
func (n *scanner) followsStart(s *scorer, at int) bool {
	for end := at - 1; end > at-secondReach; end -= 3 {
		if codon := n.words[end] & 63; codon == atg || s.code.AminoAcid[codon] == dna.Stop {
			return codon == atg
		}
	}
	return false
}
