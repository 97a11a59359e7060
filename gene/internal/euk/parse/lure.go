package parse

import (
	"cmp"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

const (
	// lureBonus is added to a site with evidence, in nats, until the shortlist is made. What the evidence is
	// really worth is learned from that list.
	lureBonus = 2.5
	// weakestLured is the least score of such a site, in nats, and minorSite the score of an AT-AC intron's.
	weakestLured, minorSite = -4, 3.0
)

// Lure names a site that evidence speaks for. It is tried however weak its signal.
type Lure struct {
	At   int32 // as in a Site
	Kind Kind
}

// Lures holds a sequence's, for the forward and the reverse strand, each sorted by [CompareLures].
type Lures [2][]Lure

// CompareLures orders them as sites are.
func CompareLures(a, b Lure) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Kind, b.Kind)) }

// lure favours the lured sites before bases[from] up to bases[to-1], and adds the splice sites that scan left out.
func (n *scanner) lure(s *scorer, from, to int) {
	first, _ := slices.BinarySearchFunc(n.lures, Lure{At: int32(n.origin + from)}, CompareLures)
	for _, lure := range n.lures[first:] {
		at := int(lure.At) - n.origin
		if at >= to {
			return
		}
		i, found := slices.BinarySearchFunc(n.sites, lure, func(s Site, lure Lure) int { return CompareLures(Lure{s.At, s.Kind}, lure) })
		if !found {
			if lure.Kind != Donor && lure.Kind != Acceptor || (n.bases[at-2]|n.bases[at-1]|n.bases[at]|n.bases[at+1])&dna.Ambiguous != 0 {
				continue
			}
			n.addWeak(s, lure.Kind, at)
			last := len(n.sites) - 1
			n.sites = slices.Insert(n.sites[:last], i, n.sites[last])
		}
		n.sites[i].lured = true
	}
}

func (n *scanner) addWeak(s *scorer, kind Kind, at int) {
	least := fixed(weakestLured)
	minor := kind == Donor && n.bases[at]&3 == dna.A || kind == Acceptor && n.bases[at-1]&3 == dna.C
	if minor {
		least = fixed(minorSite)
	}
	if kind == Donor {
		scores := n.donorScores(s, at)
		n.listDonor(s, at, [3]int32{max(scores[0], least), max(scores[1], least), max(scores[2], least)})
	} else {
		acceptor := n.zone(s, at).acceptor
		n.listAcceptor(s, at, max(model.Log(acceptor.Near(n.words, at)*acceptor.Far(n.words, at)), nats(least)))
	}
	n.sites[len(n.sites)-1].minor = minor
}
