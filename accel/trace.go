package accel

import "slices"

// The sweep keeps no back-pointers. Tracing finds each maximum again: sums are exact, so the start
// of a segment is the first one, going back, that gives the score already known. That breaks ties
// for the shortest segment, and then for the lowest state before it.

// Cursor is a path being traced back, at a boundary between two positions.
type Cursor struct {
	State int
	// Length counts the positions of the state's segment that lie after the boundary, up to the
	// size of its table. It is zero if the segment starts at the boundary.
	Length int
	// Need is the path's score up to the boundary, plus that of the segment's length.
	Need float64
	// Last is set while the segment is the one that the end of the data cuts off.
	Last bool
}

// Entry is the start of a segment.
type Entry struct {
	Position, State int32
}

// Trace follows a path from the end of the latest Run back to its start. It returns the cursor
// there, and appends the entries that it met, latest first. Each cursor's score is relative to the
// checkpoint at which it stands.
func (s *Sweep) Trace(c Cursor, entries []Entry) (Cursor, []Entry) {
	c.Need += s.shift
	return s.trace(len(s.symbols), c, entries)
}

func (s *Sweep) trace(position int, c Cursor, entries []Entry) (Cursor, []Entry) {
	d, width := s.dense, len(s.fronts)
	for position > 0 {
		if c.Length == 0 && !c.Last {
			c = s.predecessor(position-1, c.State)
		}
		lengths := &d.scores.Lengths[c.State]
		if c.Last {
			lengths = &d.scores.LastLengths[c.State]
		}
		emissions, enter, lane := d.emissions[uint(c.State)/lanes:], s.enter[uint(c.State)/lanes:], uint(c.State)%lanes
		for position > 0 {
			position--
			c.Need -= emissions[int(s.symbols[position])*width][lane]
			if c.Length < len(lengths.Scores) {
				c.Length++
			} else {
				c.Need -= lengths.Stay
			}
			if entered := enter[position*width][lane]; entered+lengths.Scores[c.Length-1] == c.Need {
				entries = append(entries, Entry{int32(position), int32(c.State)})
				c = Cursor{State: c.State, Need: entered}
				break
			}
		}
	}
	return c, entries
}

// predecessor returns the segment that ends at a position, on the best path that then enters a state.
func (s *Sweep) predecessor(position, state int) Cursor {
	d := s.dense
	entered, leave := d.at(s.enter, position+1, state), s.leave[position*len(s.fronts):]
	for i, move := range d.into[state] {
		if left := leave[uint(i)/lanes][uint(i)%lanes]; left+move == entered {
			return Cursor{State: i, Need: left}
		}
	}
	return Cursor{Need: impossible}
}

// Guess traces back from the best entry at a position of the latest Run, or failing that at the
// nearest one before it, and returns the cursor at the Run's start. Paths merge as they go back,
// so from far enough on this is nearly always the cursor of the best path of all.
func (s *Sweep) Guess(position int) Cursor {
	c := Cursor{Need: impossible}
	for position++; position > 0 && c.Need == impossible; {
		position--
		for j := range s.dense.states {
			if score := s.dense.at(s.enter, position, j); score > c.Need {
				c = Cursor{State: j, Need: score}
			}
		}
	}
	c, _ = s.trace(position, c, nil)
	return c
}

// Finish returns the cursor from which to Trace the best path, if the data ends with the latest
// Run. That Run must have been of one block at most. The cursor's Need is the path's score, less
// all constants taken off so far, and -Inf if there is no path. Ties go to the lowest state.
func (s *Sweep) Finish() Cursor {
	d, best := s.dense, Cursor{Need: impossible, Last: true}
	var open []float64
	for j, lengths := range d.scores.LastLengths {
		since, score := 0.0, impossible
		for t, symbol := range slices.Backward(s.symbols) {
			since += d.at(d.emissions, int(symbol), j)
			score = larger(score, d.at(s.enter, t, j)+since+lengths.At(len(s.symbols)-t))
		}
		open = s.from.open(open[:0], j)
		for k, before := range open {
			score = larger(score, before+since+lengths.At(len(s.symbols)+k+1))
		}
		if score > best.Need {
			best.State, best.Need = j, score
		}
	}
	best.Need -= s.shift
	return best
}
