package parse

import (
	"sync"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/param"
)

const (
	// blockBases is scanned at a time, so that its running sums stay in the cache.
	blockBases = 4096
	// overhang is how far the outermost spacers reach past a sequence's ends, in bases.
	overhang = 200
)

// runningSums holds the lanes' emissions up to some position, by strand and track.
type runningSums [2][laneTracks]float64

// compiler finds the sites of a range of a sequence, and writes their edges.
type compiler struct {
	writer
	strands [2]scanner
	reached runningSums // from the range's start to the end of the last block
	// With listing, listed collects the sites whose edges were written.
	listing bool
	listed  []listedSite
}

// listedSite is a site with the place of its edges in the stream: a frame's lie between two marks.
type listedSite struct {
	Site
	marks [4]int32
}

var compilers = sync.Pool{New: func() any { return new(compiler) }}

func (p *parser) compiler(sequence int) *compiler {
	c, _ := compilers.Get().(*compiler)
	c.parser, c.reached, c.listing, c.listed = p, runningSums{}, false, c.listed[:0]
	for strand := range c.strands {
		c.strands[strand].zones, c.strands[strand].strand = p.zones[sequence], uint8(strand)
		if c.strands[strand].lures = nil; p.lures != nil {
			c.strands[strand].lures = p.lures[sequence][strand]
		}
	}
	return c
}

func (c *compiler) release() {
	c.parser, c.edges = nil, nil
	compilers.Put(c)
}

// Compile writes the edges of positions from to to of a sequence.
func (p *parser) Compile(edges *decode.Edges, sequence, from, to int) {
	c := p.compiler(sequence)
	defer c.release()
	c.begin(edges, from)
	c.blocks(sequence, from, to, to == len(p.sequences[sequence]))
	c.end(to, len(p.sequences[sequence]), &c.reached)
}

// blocks writes the edges of a range. If it is the last, the position after its last base may be a site too.
func (c *compiler) blocks(sequence, from, to int, last bool) {
	if last {
		to++
	}
	for at := from; at < to; at += blockBases {
		c.block(sequence, at, min(to, at+blockBases))
	}
}

// block writes the edges of both strands at positions from to to, from left to right.
func (c *compiler) block(sequence, from, to int) {
	plus, minus := &c.strands[forward], &c.strands[reverse]
	plus.bases, plus.origin = c.sequences[sequence].AppendWindow(plus.bases[:0], from-param.Margin, to+param.Margin), from-param.Margin
	minus.bases, minus.origin = plus.bases.AppendReverseComplement(minus.bases[:0]), -to-param.Margin
	inner := param.Margin + to - from
	plus.sum(c.scorer, c.backend)
	minus.sum(c.scorer, c.backend)
	for track := range laneTracks {
		plus.base[track] = c.reached[forward][track] - nats(plus.sums[param.Margin][track])
		minus.base[track] = c.reached[reverse][track] - nats(minus.sums[inner][track])
		c.reached[forward][track] = plus.base[track] + nats(plus.sums[inner][track])
		c.reached[reverse][track] = minus.base[track] + nats(minus.sums[param.Margin][track])
	}
	plus.scan(c.scorer, param.Margin, inner)
	minus.scan(c.scorer, param.Margin+1, inner+1)
	plus.lure(c.scorer, param.Margin, inner)
	minus.lure(c.scorer, param.Margin+1, inner+1)

	left, right := plus.sites, minus.sites
	for len(left)+len(right) > 0 {
		var s *Site
		if last := len(right) - 1; len(left) > 0 && (last < 0 || left[0].At <= -right[last].At) {
			s, left = &left[0], left[1:]
		} else {
			s, right = &right[last], right[:last]
		}
		if c.site(s); c.listing {
			c.listed = append(c.listed, listedSite{*s, c.marks})
		}
	}
}
