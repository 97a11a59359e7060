package parse

import (
	"slices"
	"sync"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/param"
)

const (
	// blockBases is scanned at a time, so that its running sums stay in the cache.
	blockBases = 4096
	// overhang is how far the outermost spacers reach past a sequence's ends, in bases.
	overhang = 200
	// Room is made at once for a little more than most DNA needs, since growing by steps leaves four times as much garbage.
	stepsPerBase, basesPerSite = 2, 5
)

// runningSums holds the lanes' emissions up to some position, by strand and track.
type runningSums [2][laneTracks]float64

// compiler finds the sites of a range of a sequence, and writes their edges.
type compiler struct {
	writer
	strands [2]scanner
	order   []*Site
	reached runningSums // from the range's start to the end of the last block
	// With listing, listed collects the sites whose edges were written.
	listing bool
	listed  []listedSite
}

// listedSite is a site with the place of its edges in the stream: a frame's lie between two marks.
type listedSite struct {
	Site
	marks [4]int32
	end   int32 // of all its steps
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
	if c.edges.Grow(stepsPerBase * (to - from)); c.listing {
		c.listed = slices.Grow(c.listed, (to-from)/basesPerSite)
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
	c.scanStrand(plus, param.Margin, inner)
	minus.sums = plus.sums // one buffer serves both, and stays in the cache
	c.scanStrand(minus, inner, param.Margin)

	for _, s := range c.merged(plus.sites, minus.sites) {
		if c.direct(s); c.listing {
			c.listed = slices.Grow(c.listed, 1)[:len(c.listed)+1]
			l := &c.listed[len(c.listed)-1]
			l.Site, l.end = *s, int32(c.edges.Len())
			l.marks[0], l.marks[1], l.marks[2], l.marks[3] = c.marks[0], c.marks[1], c.marks[2], c.marks[3] // a wide load would wait for their stores
		}
	}
}

// scanStrand finds the sites of a strand, on which the block's left and right ends lie at the given places.
func (c *compiler) scanStrand(n *scanner, left, right int) {
	n.sum(c.scorer, c.backend)
	reached := &c.reached[n.strand]
	for track := range laneTracks {
		n.base[track] = reached[track] - nats(n.sums[left][track])
		reached[track] = n.base[track] + nats(n.sums[right][track])
	}
	from, to := min(left, right)+int(n.strand), max(left, right)+int(n.strand)
	n.scan(c.scorer, from, to)
	n.lure(c.scorer, from, to)
}

// merged orders the sites of both strands from left to right.
func (c *compiler) merged(plus, minus []Site) []*Site {
	order, left, right := c.order[:0], 0, len(minus)-1
	for left < len(plus) && right >= 0 {
		rivals := [2]*Site{&plus[left], &minus[right]}
		turn := oneIf(rivals[0].At > -rivals[1].At)
		order, left, right = append(order, rivals[turn]), left+1-turn, right-turn
	}
	for ; left < len(plus); left++ {
		order = append(order, &plus[left])
	}
	for ; right >= 0; right-- {
		order = append(order, &minus[right])
	}
	c.order = order
	return order
}
