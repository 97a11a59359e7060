package hints

import (
	"sort"

	"github.com/annotate/annotate/gene/internal/euk/parse"
)

// A site's class by reads is the depth round it, and then one of these.
const (
	unspliced  = iota
	splicedOut // it lies in a common intron; with no depth, in one of the other strand
	rareEnd    // it ends an intron with few of the reads round it
	minorEnd
	majorEnd
	spliceClasses
)

// depths part the classes of depth, in reads.
var depths = [...]int{1, 3, 10, 50}

const (
	// depthReach is how far from a site a junction shows that its gene is expressed, in bases: across most exons.
	depthReach = 500
	// Junctions are rare under rareShare of the depth, and major from majorShare.
	rareShare, majorShare = 0.05, 0.35
)

// A site's class by proteins is one of these.
const (
	unaligned  = iota
	beside     // an alignment in its frame lies on its exon's side
	elsewhere  // it lies in an alignment's intron, or another frame
	runThrough // an alignment in its frame goes on across it
	exactEnd   // an alignment starts, stops or is spliced there
	proteinClasses
)

const (
	// alignmentReach is how far from a site an alignment may end and still speak for its exon, in bases.
	alignmentReach = 150
	// overrun is how far an alignment may run past a true site by chance, in bases.
	overrun = 12

	readClasses = (len(depths) + 1) * spliceClasses
	classCount  = readClasses + proteinClasses
)

// classes returns a choice's class by reads, and that by proteins.
func (t *Track) classes(site *parse.Site, frame int) [2]int {
	return [2]int{t.readClass(site), readClasses + t.proteinClass(site, frame)}
}

func near(list spans, site *parse.Site, reach int, visit func(s *span, head, foot int)) {
	for s := range list.overlapping(site.Position()-reach, site.Position()+reach) {
		head, foot := s.ends()
		visit(s, head, foot)
	}
}

func (t *Track) readClass(site *parse.Site) int {
	at, position := int(site.At), site.Position()
	var depth, own, over, opposite int
	near(t.junctions, site, depthReach, func(s *span, head, foot int) {
		switch {
		case s.reverse != site.Reverse():
			opposite = max(opposite, s.reads)
			return
		case site.Kind == parse.Donor && head == at, site.Kind == parse.Acceptor && foot == at:
			own += s.reads
		case s.from < position && position < s.to:
			over = max(over, s.reads)
		}
		depth = max(depth, s.reads)
	})
	class := unspliced
	switch share := float64(own) / float64(max(depth, 1)); {
	case share >= majorShare:
		class = majorEnd
	case share >= rareShare:
		class = minorEnd
	case own > 0:
		class = rareEnd
	case depth == 0 && opposite > 0, depth > 0 && float64(over) >= majorShare*float64(depth):
		class = splicedOut
	}
	return sort.SearchInts(depths[:], depth+1)*spliceClasses + class
}

func (t *Track) proteinClass(site *parse.Site, frame int) int {
	at, position, class := int(site.At), site.Position(), unaligned
	if site.Kind == parse.Stop {
		at -= len("TAA")
	}
	opensExon := site.Kind == parse.Start || site.Kind == parse.Acceptor
	near(t.alignments, site, alignmentReach, func(s *span, head, foot int) {
		own, sameStrand := unaligned, s.reverse == site.Reverse()
		inFrame := sameStrand && s.coding != nil && s.frame() == frame
		switch {
		case sameStrand && s.coding == nil && (site.Kind == parse.Donor && head == at || site.Kind == parse.Acceptor && foot == at),
			inFrame && (site.Kind == parse.Start && s.coding.First && head == at || site.Kind == parse.Stop && foot == at):
			own = exactEnd
		case inFrame && (opensExon && head < at-overrun && foot > at || !opensExon && foot > at+overrun && head < at):
			own = runThrough
		case inFrame && (opensExon && foot > at || !opensExon && head < at):
			own = beside
		case s.from < position && position < s.to:
			own = elsewhere
		}
		class = max(class, own)
	})
	return class
}
