package accel

// Sweep runs the dense recurrence over one stretch of symbols at a time, and keeps what is needed
// to trace a path back through the latest. It is for one goroutine.
type Sweep struct {
	dense        *Dense
	instructions kind
	fronts       []front
	pasts        []past
	sources      []int32 // scratch for steps: all states, unless it picks the few that matter

	from         Checkpoint
	symbols      []int32
	enter, leave []vec   // [position][group]
	shift        float64 // taken off the scores in the checkpoint at the end
}

// past holds a group's past blocks, latest first. They move towards index 0, and are copied back up from there.
type past struct {
	open   [][Block]vec
	peaks  []peak
	latest int
}

// pastSlack is the least number of blocks between two such copies.
const pastSlack = 32

// NewSweep returns a sweep over the model that runs on this back end's CPU kernels.
func (b Backend) NewSweep(d *Dense) *Sweep {
	s := &Sweep{dense: d, instructions: b.instructions(), fronts: make([]front, len(d.groups)), pasts: make([]past, len(d.groups))}
	for i := range int32(len(d.groups)*lanes + lanes + 1) { // a vector may be stored past the end
		s.sources = append(s.sources, i)
	}
	for g := range d.groups {
		lengths := &d.groups[g]
		s.fronts[g].short, s.fronts[g].stay = [Block]vec(lengths.scores[1:]), lengths.stay
		size := 2*lengths.depth + pastSlack
		s.pasts[g] = past{open: make([][Block]vec, size), peaks: make([]peak, size)}
	}
	return s
}

// Run sweeps the symbols, starting from a checkpoint, and returns the checkpoint at their end with
// the constant that was taken off its scores. Both are meaningless unless the symbols fill whole
// blocks. The symbols must be in range, and unchanged until the next Run. The result takes over the
// memory of spare, unless that is the zero Checkpoint.
func (s *Sweep) Run(from Checkpoint, symbols []int32, spare Checkpoint) (Checkpoint, float64) {
	width, blocks := len(s.fronts), (len(symbols)+Block-1)/Block
	s.from, s.symbols = from, symbols
	s.enter = resized(s.enter, (blocks*Block+1)*width)
	s.leave = resized(s.leave, blocks*Block*width)
	s.load(from)
	for at := 0; at < len(symbols); at += Block {
		for g := range s.fronts {
			s.reach(g)
		}
		var block [Block]int32
		for t, symbol := range symbols[at:min(at+Block, len(symbols))] {
			block[t], _ = symbol, s.dense.emissions[int(symbol)*width] // the assembly checks nothing
		}
		s.steps(&block, s.enter[at*width:][:(Block+1)*width], s.leave[at*width:][:Block*width])
	}
	if spare.IsZero() {
		spare = s.dense.newCheckpoint()
	}
	s.save(spare)
	return spare, s.shift
}

// resized leaves a little room, since the pieces of a sequence differ by a block.
func resized(rows []vec, size int) []vec {
	if size > cap(rows) {
		return make([]vec, size, size+size/32)
	}
	return rows[:size]
}

func (s *Sweep) reach(g int) {
	p, lengths := &s.pasts[g], &s.dense.groups[g]
	if p.latest == 0 {
		p.latest = len(p.open) - lengths.depth
		copy(p.open[p.latest:], p.open)
		copy(p.peaks[p.latest:], p.peaks)
	}
	p.latest--
	s.instructions.reachGroup(&s.fronts[g], min(lanes, s.dense.states-g*lanes), p.open[p.latest:], p.peaks[p.latest:], lengths)
}

func (s *Sweep) load(from Checkpoint) {
	for g := range from.groups {
		saved, f, p := &from.groups[g], &s.fronts[g], &s.pasts[g]
		s.enter[g], f.tail, f.fresh = saved.enter, saved.tail, saved.fresh
		p.latest = len(p.open) - len(saved.past)
		copy(p.open[p.latest:], saved.past)
		copy(p.peaks[p.latest:], saved.peaks)
	}
}

func (s *Sweep) save(to Checkpoint) {
	for g := range to.groups {
		saved, f, p := &to.groups[g], &s.fronts[g], &s.pasts[g]
		saved.enter, saved.tail, saved.fresh = s.enter[len(s.leave)+g], f.tail, f.fresh
		copy(saved.past, p.open[p.latest:])
		copy(saved.peaks, p.peaks[p.latest:])
	}
	s.shift = s.dense.rebase(to)
}

// at returns one state's score from rows laid out as [row][group].
func (d *Dense) at(rows []vec, row, state int) float64 {
	return rows[row*len(d.groups)+int(uint(state)/lanes)][uint(state)%lanes]
}

// Enters reports whether some path enters the state at this position of the latest Run.
func (s *Sweep) Enters(position, state int) bool {
	return s.dense.at(s.enter, position, state) > impossible
}
