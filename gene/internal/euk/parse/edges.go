package parse

import (
	"math"

	"github.com/annotate/annotate/decode"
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

// writer turns sites into the decoder's edges.
type writer struct {
	*parser
	edges *decode.Edges
	// The ports of the edge in the making, on its 5' and its 3' side.
	upstream, downstream []port
	// marks holds where the last site's edges lie in the stream: a frame's between its mark and the next.
	marks [4]int32
	// list is the shortlist that the sites come from, if any, and ends those of its pairs at the site in hand.
	list *Shortlist
	ends []pairEnd
}

// begin starts the edges of a range.
func (w *writer) begin(edges *decode.Edges, from int) {
	if w.edges = edges; from == 0 {
		edges.Edge()
		edges.Begin(0)
		for lane := range firstExonLane {
			edges.Enter(lane, -overhang, 0)
		}
	}
}

// end finishes the edges of a range, given the running sums over it.
func (w *writer) end(to, length int, sums *runningSums) {
	if to == length {
		w.edges.Edge()
		for lane := range firstExonLane {
			w.edges.Leave(lane, to+overhang, 0)
		}
		w.edges.End(0)
	}
	for strand, sign := range [2]float64{1, -1} {
		for kind := range param.ExonKinds {
			for frame := range 3 {
				w.edges.Carry(exonLane(strand, kind, frame), sign*sums[strand][codingTrack+frame])
			}
		}
		for split := range w.splits.count {
			w.edges.Carry(w.splits.intronLane(strand, split), sign*sums[strand][intronTrack])
		}
		for lane := range 3 * w.slots {
			w.edges.Carry(w.splits.pairLane(lane/3, strand, lane%3), sign*sums[strand][intronTrack])
		}
	}
}

func (w *writer) from(lane int, score float64) { w.upstream = append(w.upstream, port{lane, score}) }

func (w *writer) to(lane int, score float64) { w.downstream = append(w.downstream, port{lane, score}) }

// join writes the edge in the making. The reverse strand is read from its 3' end, so there the
// ports change sides.
func (w *writer) join(s *Site) {
	exits, entries, at := w.upstream, w.downstream, int(s.At)
	if s.strand == reverse {
		exits, entries, at = entries, exits, -at
	}
	w.edges.Edge()
	for _, p := range exits {
		w.edges.Leave(p.lane, at, p.score)
	}
	for _, p := range entries {
		w.edges.Enter(p.lane, at, p.score)
	}
	w.upstream, w.downstream = w.upstream[:0], w.downstream[:0]
}

// fromSpacer and toSpacer add the spacers on a gene's 5' and 3' side.
func (w *writer) fromSpacer(strand int, score float64) {
	w.from(spacerLane(strand, strand), score+w.moves.sameStrand)
	w.from(spacerLane(reverse, forward), score+w.moves.otherStrand)
}

func (w *writer) toSpacer(strand int, score float64) {
	w.to(spacerLane(strand, strand), score+w.moves.sameStrand)
	w.to(spacerLane(forward, reverse), score+w.moves.otherStrand)
}

// site is the grammar: it writes the edges of one site.
func (w *writer) site(s *Site) {
	if s.strand == reverse {
		w.bar(s)
	}
	switch strand := int(s.strand); s.Kind {
	case gapSite:
		w.cut(s, w.from, 1)
		w.toSpacer(strand, 0)
		w.join(s)
	case resumeSite:
		w.fromSpacer(strand, 0)
		w.cut(s, w.to, -1)
		w.join(s)
	default:
		for frame := range 3 {
			if w.marks[frame] = int32(w.edges.Len()); s.allows(frame) {
				w.signal(s, frame)
				w.join(s)
			}
		}
		w.marks[3] = int32(w.edges.Len())
	}
	if s.strand == forward {
		w.bar(s)
	}
}

// bar ends the exons that cannot go on beyond a site.
func (w *writer) bar(s *Site) {
	for frame := range 3 {
		if s.Kind == gapSite || s.Kind == Stop && frame == s.ownFrame() {
			w.barFrame(int(s.strand), frame)
		}
	}
}

func (w *writer) barFrame(strand, frame int) {
	for kind := range param.ExonKinds {
		w.edges.Bar(exonLane(strand, kind, frame))
	}
}

// signal adds the ports of a start, a stop or a splice site, in one frame.
func (w *writer) signal(s *Site, frame int) {
	strand, score, coding := int(s.strand), nats(s.scores[frame]), s.sums[codingTrack+frame]
	if s.lured && w.list == nil {
		score += lureBonus
	}
	common := !s.minor || w.list == nil // whether the lanes of all introns are open to it
	switch s.Kind {
	case Start:
		w.fromSpacer(strand, score)
		w.to(exonLane(strand, param.SingleExon, frame), w.moves.single-coding)
		w.to(exonLane(strand, param.InitialExon, frame), w.moves.spliced-coding)
	case Stop:
		w.from(exonLane(strand, param.SingleExon, frame), coding)
		w.from(exonLane(strand, param.TerminalExon, frame), coding)
		w.toSpacer(strand, score)
	case Donor:
		phase := param.Mod3(int(s.At) - frame)
		score += coding + w.moves.phase[phase]
		w.from(exonLane(strand, param.InitialExon, frame), score)
		w.from(exonLane(strand, param.InternalExon, frame), score)
		if w.pairPorts(s, phase); common {
			w.to(w.splits.intronLane(strand, w.splits.before[phase][s.codon]), -s.sums[intronTrack])
		}
	case Acceptor:
		phase := param.Mod3(int(s.At) - frame)
		if w.pairPorts(s, phase); common {
			for _, split := range w.splits.after[phase][s.codon] {
				w.from(w.splits.intronLane(strand, split), s.sums[intronTrack])
			}
		}
		w.to(exonLane(strand, param.InternalExon, frame), score-coding+w.moves.notLast)
		w.to(exonLane(strand, param.TerminalExon, frame), score-coding+w.moves.last)
	}
}

// cut adds the lanes that a gene may be in where a gap cuts it off. The running sums count with the given sign.
func (w *writer) cut(s *Site, add func(lane int, score float64), sign float64) {
	strand, kinds := int(s.strand), [2]int{param.InternalExon, param.TerminalExon}
	if sign > 0 {
		kinds[1] = param.InitialExon
	}
	for frame := range 3 {
		for _, kind := range kinds {
			add(exonLane(strand, kind, frame), cutExon+float64(sign*s.sums[codingTrack+frame]))
		}
		add(w.splits.intronLane(strand, frame), cutIntron+float64(sign*s.sums[intronTrack]))
	}
}
