package parse

import (
	"math"

	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/model"
)

// A gene cut off by a gap or an end pays for a spacer that is not there. These scores, in nats,
// refund that, less the odds against a cut falling in one particular exon or intron lane.
const (
	cutExon   = 4
	cutIntron = 3
)

// moves holds A, as scores.
type moves struct {
	single, spliced float64
	last, notLast   float64
	phase           [3]float64
	// A spacer pays half of these at each end, which treats both strands alike.
	sameStrand, otherStrand float64
}

func newMoves(m *param.Model) moves {
	// A length law covers all lengths, but the frames leave only one in three: hence the factors of 3.
	v := moves{single: model.Score(3 * m.SingleExon), spliced: model.Score(1 - m.SingleExon)}
	v.last, v.notLast = model.Score(3*m.LastIntron), model.Score(1-m.LastIntron)
	for phase, p := range m.Phases {
		v.phase[phase] = model.Score(3 * p)
	}
	v.sameStrand, v.otherStrand = model.Score(math.Sqrt(m.SameStrand)), model.Score(math.Sqrt(1-m.SameStrand))
	return v
}

// port is one way into or out of an edge.
type port struct {
	lane  int
	score float64
}

func (c *compiler) sum(strand int, s *site, track int) float64 {
	return c.base[strand][track] + nats(s.sums[track])
}

func (c *compiler) from(lane int, score float64) { c.upstream = append(c.upstream, port{lane, score}) }

func (c *compiler) to(lane int, score float64) {
	c.downstream = append(c.downstream, port{lane, score})
}

// join writes the edge in the making. The reverse strand is read from its 3' end, so there the
// ports change sides.
func (c *compiler) join(strand int, s *site) {
	exits, entries, at := c.upstream, c.downstream, int(s.at)
	if strand == reverse {
		exits, entries, at = entries, exits, -at
	}
	c.edges.Edge()
	for _, p := range exits {
		c.edges.Leave(p.lane, at, p.score)
	}
	for _, p := range entries {
		c.edges.Enter(p.lane, at, p.score)
	}
	c.upstream, c.downstream = c.upstream[:0], c.downstream[:0]
}

// fromSpacer and toSpacer add the spacers on a gene's 5' and 3' side.
func (c *compiler) fromSpacer(strand int, score float64) {
	c.from(spacerLane(strand, strand), score+c.moves.sameStrand)
	c.from(spacerLane(reverse, forward), score+c.moves.otherStrand)
}

func (c *compiler) toSpacer(strand int, score float64) {
	c.to(spacerLane(strand, strand), score+c.moves.sameStrand)
	c.to(spacerLane(forward, reverse), score+c.moves.otherStrand)
}

// site is the grammar: it writes the edges of one site.
func (c *compiler) site(strand int, s *site) {
	switch s.kind {
	case startSite:
		frame := param.Mod3(int(s.at))
		c.fromSpacer(strand, nats(s.scores[frame]))
		coding := c.sum(strand, s, codingTrack+frame)
		c.to(exonLane(strand, param.SingleExon, frame), c.moves.single-coding)
		c.to(exonLane(strand, param.InitialExon, frame), c.moves.spliced-coding)
		c.join(strand, s)
	case stopSite:
		frame := param.Mod3(int(s.at))
		coding := c.sum(strand, s, codingTrack+frame)
		c.from(exonLane(strand, param.SingleExon, frame), coding)
		c.from(exonLane(strand, param.TerminalExon, frame), coding)
		c.toSpacer(strand, nats(s.scores[frame]))
		c.joinAndBar(strand, s, frame, frame+1)
	case donorSite:
		c.donor(strand, s)
	case acceptorSite:
		c.acceptor(strand, s)
	case gapSite:
		c.cut(strand, s, c.from, 1)
		c.toSpacer(strand, 0)
		c.joinAndBar(strand, s, 0, 3)
	case resumeSite:
		c.fromSpacer(strand, 0)
		c.cut(strand, s, c.to, -1)
		c.join(strand, s)
	}
}

// joinAndBar writes an edge beyond which no exon of some frames goes on.
func (c *compiler) joinAndBar(strand int, s *site, firstFrame, endFrame int) {
	if strand == forward {
		c.join(strand, s)
	}
	for frame := firstFrame; frame < endFrame; frame++ {
		for kind := range param.ExonKinds {
			c.edges.Bar(exonLane(strand, kind, frame))
		}
	}
	if strand == reverse {
		c.join(strand, s)
	}
}

func (c *compiler) donor(strand int, s *site) {
	intron := c.sum(strand, s, intronTrack)
	for frame := range 3 {
		phase := param.Mod3(int(s.at) - frame)
		score := c.sum(strand, s, codingTrack+frame) + nats(s.scores[frame]) + c.moves.phase[phase]
		c.from(exonLane(strand, param.InitialExon, frame), score)
		c.from(exonLane(strand, param.InternalExon, frame), score)
		c.to(c.splits.intronLane(strand, c.splits.before[phase][s.codon]), -intron)
		c.join(strand, s)
	}
}

func (c *compiler) acceptor(strand int, s *site) {
	intron := c.sum(strand, s, intronTrack)
	for frame := range 3 {
		score := nats(s.scores[frame]) - c.sum(strand, s, codingTrack+frame)
		for _, split := range c.splits.after[param.Mod3(int(s.at)-frame)][s.codon] {
			c.from(c.splits.intronLane(strand, split), intron)
		}
		c.to(exonLane(strand, param.InternalExon, frame), score+c.moves.notLast)
		c.to(exonLane(strand, param.TerminalExon, frame), score+c.moves.last)
		c.join(strand, s)
	}
}

// cut adds the lanes that a gene may be in where a gap cuts it off. The running sums count with the given sign.
func (c *compiler) cut(strand int, s *site, add func(lane int, score float64), sign float64) {
	kinds := [2]int{param.InternalExon, param.TerminalExon}
	if sign > 0 {
		kinds[1] = param.InitialExon
	}
	for frame := range 3 {
		for _, kind := range kinds {
			add(exonLane(strand, kind, frame), cutExon+float64(sign*c.sum(strand, s, codingTrack+frame)))
		}
		add(c.splits.intronLane(strand, frame), cutIntron+float64(sign*c.sum(strand, s, intronTrack)))
	}
}
