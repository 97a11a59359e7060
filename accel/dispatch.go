package accel

func (s *Sweep) reachGroup(f *front, states int, open [][Block]vec, peaks []peak, lengths *groupLengths) {
	for lane := range states {
		reachScalar(f, lane, open, peaks, lengths)
	}
}

func (s *Sweep) steps(symbols *[Block]int32, enter, leave []vec) {
	stepsScalar(s.dense, s.fronts, symbols, enter, leave)
}
