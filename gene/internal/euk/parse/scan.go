package parse

import (
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
)

// scanner finds the sites of one strand of a block.
type scanner struct {
	bases dna.Seq // the block and its margins
	words []uint16
	sums  []accel.Sums
	marks []mark
	splices
	found []candidate
	sites []Site
	// origin is the position of bases[0].
	origin int
	lures  []Lure
	zones  param.ZoneMap
	only   *siteScorer // nil unless the block lies in one zone
	strand uint8
	base   [laneTracks]float64 // plus a sum of the block is the sum since the range began
}

// sum makes the block's words and running sums.
func (n *scanner) sum(s *scorer, backend accel.Backend) {
	n.words = param.AppendWords(n.words[:0], n.bases, param.Mod3(n.origin))
	left := n.origin
	if n.strand == reverse {
		left = -n.origin - len(n.words)
	}
	n.zones.Stamp(n.words, left, n.strand == reverse)
	n.only = nil
	if zone, shared := n.zones.Throughout(left, left+len(n.words)); shared {
		n.only = &s.zones[zone]
	}
	n.sums = resized(n.sums, len(n.words)+1)
	backend.RunningSums(n.sums, s.rows, n.words)
}

// kindSet has a bit for each Kind.
type kindSet uint8

func (k kindSet) count(kind Kind) int { return int(k >> kind & 1) }

// unclear stands for the kinds of a word that holds an ambiguous base.
const unclear kindSet = 1 << 7

// mark is a position in the block, and the kinds of site that may lie before it.
type mark struct {
	at    uint16
	kinds kindSet
}

// scan finds the sites before bases[from] up to those before bases[to-1]. Which site comes next cannot be
// predicted, so each pass but the last does one thing to all of them, without a branch.
func (n *scanner) scan(s *scorer, from, to int) {
	n.mark(s, from, to)
	n.sortSplices(s)
	n.siftDonors(s)
	n.siftAcceptors(s)
	n.listCandidates()
	if len(n.lures) == 0 { // or more sites are to come
		n.findIdle(s)
	}
	n.sites = n.sites[:0]
	for _, c := range n.found {
		switch at := int(c.at); c.kind {
		case Stop:
			n.addStop(s, c)
		case Donor:
			n.listDonor(s, at, n.byFrame(n.donors[c.index].sum, at)).restrict(c.lanes)
		case Acceptor:
			n.listAcceptor(s, at, n.acceptors[c.index].score).restrict(c.lanes)
		case Start:
			n.addStart(s, at).restrict(c.lanes)
		default:
			n.add(c.kind, at, 0, everyFrame)
		}
	}
}

// kindsAt reads the kinds off the bases, of which some may be ambiguous.
func (n *scanner) kindsAt(s *scorer, at int) (kinds kindSet) {
	bases, words := n.bases, n.words
	if s.code.Translate(bases[at-3], bases[at-2], bases[at-1]) == dna.Stop {
		kinds |= 1 << Stop
	}
	if (bases[at-1] == dna.N) != (bases[at] == dna.N) {
		kinds |= n.gapAt(at)
	}
	if (bases[at-2]|bases[at-1]|bases[at]|bases[at+1])&dna.Ambiguous == 0 {
		kinds |= s.notable[words[at+2]&param.WordMask] & (1<<Donor | 1<<Acceptor)
	}
	if words[at+2]&63 == param.ATG && (bases[at]|bases[at+1]|bases[at+2])&dna.Ambiguous == 0 {
		kinds |= 1 << Start
	}
	return kinds
}

// gapAt gives a kind if the run of N that starts or ends at a position is long enough.
func (n *scanner) gapAt(at int) kindSet {
	kind, run := gapSite, n.bases[at:at+dna.MinGap]
	if n.bases[at] != dna.N {
		kind, run = resumeSite, n.bases[at-dna.MinGap:at]
	}
	if slices.ContainsFunc(run, func(base byte) bool { return base != dna.N }) {
		return 0
	}
	return 1 << kind
}

// isDonor reports whether an intron may start at the second of three bases. The rare GC donors need
// the rest of the consensus, so they are tried only after a G.
func isDonor(bases int) bool {
	return bases&15 == dna.G<<2|dna.T || bases == dna.G<<4|dna.G<<2|dna.C
}

// mark lists the positions that may hold a site.
func (n *scanner) mark(s *scorer, from, to int) {
	marks, count, notable := resized(n.marks, to-from+1), 0, &s.notable
	for i, word := range n.words[from+2 : to+2] {
		kinds := notable[word&(param.ZoneWords-1)]
		marks[count] = mark{uint16(from + i), kinds}
		count += (int(kinds) + 255) >> 8
	}
	n.marks = marks[:count]
}

func resized[T any](list []T, length int) []T { return slices.Grow(list[:0], length)[:length] }

// oneIf turns a choice into a number, which needs no branch.
func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

// notableWords says which kinds of site each word has after its third base.
func notableWords(code *dna.Code) (notable [param.ZoneWords]kindSet) {
	for word := range notable {
		before, after := word>>6&63, word&63
		notable[word] = kindSet(oneIf(code.AminoAcid[before] == dna.Stop)<<Stop | oneIf(isDonor(word>>2&63))<<Donor |
			oneIf(before&15 == dna.A<<2|dna.G)<<Acceptor | oneIf(after == param.ATG)<<Start)
		if word >= param.UnclearWord {
			notable[word] = unclear
		}
	}
	return notable
}
