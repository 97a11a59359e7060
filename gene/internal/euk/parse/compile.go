package parse

import (
	"sync"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
)

const (
	// blockBases is scanned at a time, so that its running sums stay in the cache.
	blockBases = 4096
	// overhang is how far the outermost spacers reach past a sequence's ends, in bases.
	overhang = 200
)

// compiler writes the edges of a range of a sequence.
type compiler struct {
	*parser
	edges   *decode.Edges
	strands [2]scanner
	// base[strand][track] plus a scanner's own running sum is the sum since the range began.
	base [2][laneTracks]float64
	// The ports of the edge in the making, on its 5' and its 3' side.
	upstream, downstream []port
}

var compilers = sync.Pool{New: func() any { return new(compiler) }}

// Compile writes the edges of positions from to to of a sequence.
func (p *parser) Compile(edges *decode.Edges, sequence, from, to int) {
	c, _ := compilers.Get().(*compiler)
	defer func() { c.parser, c.edges = nil, nil; compilers.Put(c) }()
	c.parser, c.edges, c.base = p, edges, [2][laneTracks]float64{}
	bases := p.sequences[sequence]
	c.strands[forward].zones, c.strands[reverse].zones, c.strands[reverse].mirrored = p.zones[sequence], p.zones[sequence], true
	if from == 0 {
		edges.Edge()
		edges.Begin(0)
		for lane := range firstExonLane {
			edges.Enter(lane, -overhang, 0)
		}
	}
	end := to
	if to == len(bases) {
		end++ // the position after the last base may be a site too
	}
	for at := from; at < end; at += blockBases {
		c.block(bases, at, min(end, at+blockBases))
	}
	if to == len(bases) {
		edges.Edge()
		for lane := range firstExonLane {
			edges.Leave(lane, to+overhang, 0)
		}
		edges.End(0)
	}
	c.carry()
}

// block writes the edges of both strands at positions from to to, from left to right.
func (c *compiler) block(bases dna.Seq, from, to int) {
	plus, minus := &c.strands[forward], &c.strands[reverse]
	plus.bases, plus.origin = bases.AppendWindow(plus.bases[:0], from-param.Margin, to+param.Margin), from-param.Margin
	minus.bases, minus.origin = plus.bases.AppendReverseComplement(minus.bases[:0]), -to-param.Margin
	inner := param.Margin + to - from
	plus.scan(c.scorer, c.backend, param.Margin, inner)
	minus.scan(c.scorer, c.backend, param.Margin+1, inner+1)

	for track := range laneTracks {
		c.base[forward][track] -= nats(plus.sums[param.Margin][track])
		c.base[reverse][track] -= nats(minus.sums[inner][track])
	}
	left, right := plus.sites, minus.sites
	for len(left)+len(right) > 0 {
		if last := len(right) - 1; len(left) > 0 && (last < 0 || left[0].at <= -right[last].at) {
			c.site(forward, &left[0])
			left = left[1:]
		} else {
			c.site(reverse, &right[last])
			right = right[:last]
		}
	}
	for track := range laneTracks {
		c.base[forward][track] += nats(plus.sums[inner][track])
		c.base[reverse][track] += nats(minus.sums[param.Margin][track])
	}
}

func (c *compiler) carry() {
	for strand, sign := range [2]float64{1, -1} {
		for kind := range param.ExonKinds {
			for frame := range 3 {
				c.edges.Carry(exonLane(strand, kind, frame), sign*c.base[strand][codingTrack+frame])
			}
		}
		for split := range c.splits.count {
			c.edges.Carry(c.splits.intronLane(strand, split), sign*c.base[strand][intronTrack])
		}
	}
}
