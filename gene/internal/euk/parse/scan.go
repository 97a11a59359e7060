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
	marks []int32
	sites []Site
	// origin is the position of bases[0].
	origin int
	lures  []Lure
	zones  param.ZoneMap
	strand uint8
	base   [laneTracks]float64 // plus a sum of the block is the sum since the range began
}

// sum makes the block's words and running sums.
func (n *scanner) sum(s *scorer, backend accel.Backend) {
	n.words = param.AppendWords(n.words[:0], n.bases, param.Mod3(n.origin))
	if n.strand == reverse {
		n.zones.Stamp(n.words, -n.origin-len(n.words), true)
	} else {
		n.zones.Stamp(n.words, n.origin, false)
	}
	n.sums = slices.Grow(n.sums[:0], len(n.words)+1)[:len(n.words)+1]
	backend.RunningSums(n.sums, s.rows, n.words)
}

// scan finds the sites before bases[from] up to those before bases[to-1].
func (n *scanner) scan(s *scorer, from, to int) {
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
			if isDonor(int(words[at+1] & 63)) {
				n.addDonor(s, at)
			}
			if words[at-1]&15 == dna.A<<2|dna.G {
				n.addAcceptor(s, at)
			}
		}
		if words[at+2]&63 == param.ATG && (bases[at]|bases[at+1]|bases[at+2])&dna.Ambiguous == 0 {
			n.addStart(s, at)
		}
	}
}

// isDonor reports whether an intron may start at the second of three bases. The rare GC donors need
// the rest of the consensus, so they are tried only after a G.
func isDonor(bases int) bool {
	return bases&15 == dna.G<<2|dna.T || bases == dna.G<<4|dna.G<<2|dna.C
}

// mark lists the positions that may hold a site, without a branch that could be mispredicted.
func (n *scanner) mark(s *scorer, from, to int) []int32 {
	marks, count := slices.Grow(n.marks[:0], to-from+1)[:to-from+1], 0
	for i, word := range n.words[from+2 : to+2] {
		marks[count] = int32(from + i)
		count += int(s.notable[word&(param.ZoneWords-1)])
	}
	n.marks = marks
	return marks[:count]
}

// notableWords says which words may have a site after their third base.
func notableWords(code *dna.Code) (notable [param.ZoneWords]uint8) {
	for word := range notable {
		before, after := word>>6&63, word&63
		if word >= param.UnclearWord || code.AminoAcid[before] == dna.Stop || before&15 == dna.A<<2|dna.G || after == param.ATG || isDonor(word>>2&63) {
			notable[word] = 1
		}
	}
	return notable
}
