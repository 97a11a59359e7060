package parse

import (
	"math"
	"math/bits"

	"github.com/annotate/annotate/gene/internal/euk/param"
)

// Most open frames are short, and lack the site that would begin or end an exon of some kind. No path takes such
// an exon's lane there, so its edges are left out, and a site with no other lane is not even scored.

// exonSet has a bit for each exon lane of a strand, by kind and then frame.
type exonSet uint16

const (
	singleExons   exonSet = everyFrame << (3 * param.SingleExon)
	initialExons  exonSet = everyFrame << (3 * param.InitialExon)
	internalExons exonSet = everyFrame << (3 * param.InternalExon)
	terminalExons exonSet = everyFrame << (3 * param.TerminalExon)
	allExons              = singleExons | initialExons | internalExons | terminalExons
	firstFrame            = allExons / everyFrame
)

func (e exonSet) has(kind, frame int) bool { return e>>((3*kind+frame)&15)&1 != 0 }

// restrict leaves a site only some exon lanes, and their frames.
func (s *Site) restrict(lanes exonSet) {
	s.idle, s.frames = allExons&^lanes, uint8(lanes|lanes>>3|lanes>>6|lanes>>9)&everyFrame
}

// candidate is a site that is not yet scored in full.
type candidate struct {
	at    uint16
	index uint16 // among the donors or the acceptors
	lanes exonSet
	kind  Kind
}

// role is what a site does to the exon lanes, read from 5' to 3'.
type role struct{ enters, leaves, bars, cuts exonSet }

// roles goes by kind and by position modulo 3. A cut is taken to do all that it might.
var roles = func() (r [Start + 1][3]role) {
	for frame := range 3 {
		own := firstFrame << frame
		r[Stop][frame] = role{leaves: own & (singleExons | terminalExons), bars: own}
		r[Start][frame] = role{enters: own & (singleExons | initialExons)}
		r[Donor][frame] = role{leaves: initialExons | internalExons}
		r[Acceptor][frame] = role{enters: internalExons | terminalExons}
		r[gapSite][frame] = role{enters: allExons, leaves: allExons, cuts: allExons}
		r[resumeSite][frame] = r[gapSite][frame]
	}
	return r
}()

// listCandidates lists the marks' sites one by one, each with all its lanes.
func (n *scanner) listCandidates() {
	marks, kept := n.marks, 0
	for _, m := range marks {
		marks[kept] = m
		kept += oneIf(m.kinds != 0)
	}
	found, count, turn := resized(n.found, 4*kept+1), 0, uint32(param.Mod3(n.origin))
	var seen [Start + 1]uint16
	for _, m := range marks[:kept] {
		for kinds := m.kinds; kinds != 0; kinds &= kinds - 1 {
			kind := Kind(bits.TrailingZeros8(uint8(kinds)))
			r := &roles[kind][(turn+uint32(m.at))%3]
			found[count] = candidate{at: m.at, index: seen[kind], lanes: r.enters | r.leaves, kind: kind}
			count++
			seen[kind]++
		}
	}
	n.found = found[:count]
}

// findIdle takes from the candidates the lanes that lead nowhere or come from nowhere, and drops those that are
// left with nothing to do. Beyond the block's ends anything may lie.
func (n *scanner) findIdle(s *scorer) {
	found, turn := n.found, uint32(param.Mod3(n.origin))
	ahead, entered := allExons, allExons
	nextStop := [4]int32{math.MaxInt32, math.MaxInt32, math.MaxInt32} // the last is a dummy
	for i := len(found) - 1; i >= 0; i-- {
		c := &found[i]
		frame := (turn + uint32(c.at)) % 3
		r := &roles[c.kind][frame]
		tooShort := singleExons * exonSet(oneIf(nextStop[frame]-int32(c.at) < s.shortestSingle))
		lanes := r.enters&ahead&^tooShort | r.cuts
		c.lanes = lanes | entered&r.bars // a stop notes the lanes that are used after it
		ahead, entered = ahead&^r.bars|r.leaves, entered&^r.bars|lanes
		nextStop[frame|3*uint32(oneIf(c.kind != Stop))] = int32(c.at)
	}
	behind, onReverse, kept := allExons, allExons*exonSet(n.strand), 0
	for _, c := range found {
		r := &roles[c.kind][(turn+uint32(c.at))%3]
		// A barrier is needed by the open frame on its left: the one before it, or on the reverse strand the one after.
		needed, lanes := (behind&^onReverse|c.lanes&onReverse)&r.bars, c.lanes&^r.bars
		c.lanes, behind = lanes|r.leaves&behind, behind&^r.bars|lanes
		found[kept] = c
		kept += oneIf(c.lanes|needed != 0)
	}
	n.found = found[:kept]
}
