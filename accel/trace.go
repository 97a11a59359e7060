package accel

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
	d := s.dense
	for position > 0 {
		if c.Length == 0 && !c.Last {
			c = s.predecessor(position-1, c.State)
		}
		lengths := d.scores.Lengths[c.State]
		if c.Last {
			lengths = d.scores.LastLengths[c.State]
		}
		for position > 0 {
			position--
			c.Need -= d.at(d.emissions, int(s.symbols[position]), c.State)
			if c.Length < len(lengths.Scores) {
				c.Length++
			} else {
				c.Need -= lengths.Stay
			}
			if entered := d.at(s.enter, position, c.State); entered+lengths.Scores[c.Length-1] == c.Need {
				entries = append(entries, Entry{int32(position), int32(c.State)})
				c = Cursor{State: c.State, Need: entered}
				break
			}
		}
	}
	return c, entries
}

// predecessor returns the segment that ends at a position, on the best path that then enters a state.
func (s *Sweep) predecessor(position, entered int) Cursor {
	d, best, c := s.dense, impossible, Cursor{Need: impossible}
	for i := range d.states {
		left := d.at(s.leave, position, i)
		if score := left + d.at(d.transitions, i, entered); score > best {
			best, c = score, Cursor{State: i, Need: left}
		}
	}
	return c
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
	groups := d.split(s.from)
	for j, lengths := range d.scores.LastLengths {
		length, since, score := 0, 0.0, impossible
		for t := len(s.symbols) - 1; t >= 0; t-- {
			length++
			since += d.at(d.emissions, int(s.symbols[t]), j)
			score = larger(score, d.at(s.enter, t, j)+since+lengths.At(length))
		}
		saved, lane := groups[j/lanes], j%lanes
		for age := range saved.blocks() {
			for t := Block - 1; t >= 0; t-- {
				length++
				score = larger(score, saved.open(age)[t][lane]+since+lengths.At(length))
			}
			since += saved.emitted(age)[lane]
		}
		if score = larger(score, saved.tail()[lane]+since+lengths.At(length+1)); score > best.Need {
			best.State, best.Need = j, score
		}
	}
	best.Need -= s.shift
	return best
}
