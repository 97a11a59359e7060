package parse

import (
	"math/bits"

	"github.com/annotate/annotate/gene/internal/euk/param"
)

// direct is [writer.site] for the sites of a scanner, which are a hundred times those of a shortlist and have no
// pairs. It writes the same edges without gathering their ports first, and leaves out the idle lanes.
func (w *writer) direct(s *Site) {
	if s.isCut() {
		w.site(s)
		return
	}
	bonus := 0.0
	if s.lured {
		bonus = lureBonus
	}
	switch s.Kind {
	case Donor:
		w.directDonor(s, bonus)
	case Acceptor:
		w.directAcceptor(s, bonus)
	case Start:
		w.directStart(s, bonus)
	default:
		w.directStop(s, bonus)
	}
}

// open starts the edge of one frame, and returns its lane of single exons. Those of the other kinds follow in steps of 3.
func (w *writer) open(s *Site, frame int) (lane int) {
	w.edges.Edge()
	w.marks[frame] = int32(w.edges.Len())
	return exonLane(int(s.strand), param.SingleExon, frame)
}

func (w *writer) shut(frame int) { w.marks[frame+1] = int32(w.edges.Len()) }

func (w *writer) directStart(s *Site, bonus float64) {
	frame := bits.TrailingZeros8(s.frames)
	e, at, lane := w.edges, s.Position(), w.open(s, frame)
	score, coding := nats(s.scores[frame])+bonus, s.sums[codingTrack+frame]
	single, initial := !s.idle.has(param.SingleExon, frame), !s.idle.has(param.InitialExon, frame)
	if s.strand == forward {
		e.Leave(spacerLane(forward, forward), at, score+w.moves.sameStrand)
		e.Leave(spacerLane(reverse, forward), at, score+w.moves.otherStrand)
		e.EnterIf(single, lane, at, w.moves.single-coding)
		e.EnterIf(initial, lane+3*param.InitialExon, at, w.moves.spliced-coding)
	} else {
		e.LeaveIf(single, lane, at, w.moves.single-coding)
		e.LeaveIf(initial, lane+3*param.InitialExon, at, w.moves.spliced-coding)
		e.Enter(spacerLane(reverse, reverse), at, score+w.moves.sameStrand)
		e.Enter(spacerLane(reverse, forward), at, score+w.moves.otherStrand)
	}
	w.shut(frame)
}

func (w *writer) directStop(s *Site, bonus float64) {
	frame := s.ownFrame()
	if s.strand == reverse {
		w.barFrame(reverse, frame)
	}
	if s.frames == 0 {
		if s.strand == forward {
			w.barFrame(forward, frame)
		}
		return
	}
	e, at, lane := w.edges, s.Position(), w.open(s, frame)
	score, coding := nats(s.scores[frame])+bonus, s.sums[codingTrack+frame]
	single, terminal := !s.idle.has(param.SingleExon, frame), !s.idle.has(param.TerminalExon, frame)
	if s.strand == forward {
		e.LeaveIf(single, lane, at, coding)
		e.LeaveIf(terminal, lane+3*param.TerminalExon, at, coding)
		e.Enter(spacerLane(forward, forward), at, score+w.moves.sameStrand)
		e.Enter(spacerLane(forward, reverse), at, score+w.moves.otherStrand)
		w.shut(frame)
		w.barFrame(forward, frame)
	} else {
		e.Leave(spacerLane(reverse, reverse), at, score+w.moves.sameStrand)
		e.Leave(spacerLane(forward, reverse), at, score+w.moves.otherStrand)
		e.EnterIf(single, lane, at, coding)
		e.EnterIf(terminal, lane+3*param.TerminalExon, at, coding)
		w.shut(frame)
	}
}

func (w *writer) directDonor(s *Site, bonus float64) {
	e, at, phases := w.edges, s.Position(), &phasesOf[s.ownFrame()]
	for frames := s.frames; frames != 0; frames &= frames - 1 {
		frame := bits.TrailingZeros8(frames)
		lane, phase := w.open(s, frame), phases[frame]
		score := nats(s.scores[frame]) + bonus + (s.sums[codingTrack+frame] + w.moves.phase[phase])
		intron := w.splits.intronLane(int(s.strand), w.splits.before[phase][s.codon])
		initial, internal := !s.idle.has(param.InitialExon, frame), !s.idle.has(param.InternalExon, frame)
		if s.strand == forward {
			e.LeaveIf(initial, lane+3*param.InitialExon, at, score)
			e.LeaveIf(internal, lane+3*param.InternalExon, at, score)
			e.Enter(intron, at, -s.sums[intronTrack])
		} else {
			e.Leave(intron, at, -s.sums[intronTrack])
			e.EnterIf(initial, lane+3*param.InitialExon, at, score)
			e.EnterIf(internal, lane+3*param.InternalExon, at, score)
		}
		w.shut(frame)
	}
}

func (w *writer) directAcceptor(s *Site, bonus float64) {
	e, at, phases, introns := w.edges, s.Position(), &phasesOf[s.ownFrame()], w.splits.intronLane(int(s.strand), 0)
	for frame, phase := range phases {
		lane, splits := w.open(s, frame), w.splits.after[phase][s.codon]
		score, internal := nats(s.scores[frame])+bonus-s.sums[codingTrack+frame], !s.idle.has(param.InternalExon, frame)
		if s.strand == forward {
			for _, split := range splits {
				e.Leave(introns+split, at, s.sums[intronTrack])
			}
			e.EnterIf(internal, lane+3*param.InternalExon, at, score+w.moves.notLast)
			e.Enter(lane+3*param.TerminalExon, at, score+w.moves.last)
		} else {
			e.LeaveIf(internal, lane+3*param.InternalExon, at, score+w.moves.notLast)
			e.Leave(lane+3*param.TerminalExon, at, score+w.moves.last)
			for _, split := range splits {
				e.Enter(introns+split, at, s.sums[intronTrack])
			}
		}
		w.shut(frame)
	}
}
