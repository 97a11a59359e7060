package parse

import "github.com/annotate/annotate/model"

const (
	// weakestSplice is the score under which a splice site is not tried, in nats.
	weakestSplice = -1
	// weakestAG is the odds of an acceptor's last bases under which the rest is not even scored.
	weakestAG = 0.3
)

// splices holds the splice sites of a block that are still in the running. Most GTs and AGs are too weak.
type splices struct {
	donors    []donor
	acceptors []acceptor
}

type donor struct {
	mark int
	sum  donorSum
}

type acceptor struct {
	mark, at int32
	score    float64 // odds, until it has passed
}

// sortSplices moves the splice sites from the marks to their own lists. Those that pass are put back.
func (n *scanner) sortSplices(s *scorer) {
	marks := n.marks
	donors, acceptors, d, a := resized(n.donors, len(marks)+1), resized(n.acceptors, len(marks)+1), 0, 0
	for i, m := range marks {
		if m.kinds == unclear {
			m.kinds = n.kindsAt(s, int(m.at))
		}
		donors[d].mark, acceptors[a].mark, acceptors[a].at = i, int32(i), int32(m.at)
		d, a = d+m.kinds.count(Donor), a+m.kinds.count(Acceptor)
		marks[i].kinds = m.kinds &^ (1<<Donor | 1<<Acceptor)
	}
	n.donors, n.acceptors = donors[:d], acceptors[:a]
}

func (n *scanner) siftDonors(s *scorer) {
	donors, kept, weakest := n.donors, 0, fixed(weakestSplice)
	for _, d := range donors {
		m := &n.marks[d.mark]
		sum := n.zone(s, int(m.at)).donors.at(n.words, int(m.at))
		passed := oneIf(max(sum.in(0), sum.in(1), sum.in(2)) >= weakest)
		donors[kept] = donor{d.mark, sum}
		m.kinds |= kindSet(passed) << Donor
		kept += passed
	}
	n.donors = donors[:kept]
}

func (n *scanner) siftAcceptors(s *scorer) {
	list, kept := n.acceptors, 0
	for _, a := range list {
		a.score = n.zone(s, int(a.at)).acceptor.Near(n.words, int(a.at))
		list[kept] = a
		kept += oneIf(a.score >= weakestAG)
	}
	list, kept = list[:kept], 0
	n.timesFar(s, list)
	for _, a := range list { // this pass spares most logarithms
		list[kept] = a
		kept += oneIf(a.score >= weakestAG)
	}
	list, kept = list[:kept], 0
	for _, a := range list {
		a.score = model.Log(a.score)
		passed := oneIf(a.score >= weakestSplice)
		list[kept] = a
		n.marks[a.mark].kinds |= kindSet(passed) << Acceptor
		kept += passed
	}
	n.acceptors = list[:kept]
}

// timesFar multiplies the acceptors' odds by those of their far parts.
func (n *scanner) timesFar(s *scorer, list []acceptor) {
	for len(list) > 0 {
		zone := n.zone(s, int(list[0].at))
		if len(list) < 3 || zone != n.zone(s, int(list[1].at)) || zone != n.zone(s, int(list[2].at)) {
			list[0].score *= zone.acceptor.Far(n.words, int(list[0].at))
			list = list[1:]
			continue
		}
		x, y, z := zone.acceptor.FarOfThree(n.words, int(list[0].at), int(list[1].at), int(list[2].at))
		list[0].score, list[1].score, list[2].score = list[0].score*x, list[1].score*y, list[2].score*z
		list = list[3:]
	}
}
