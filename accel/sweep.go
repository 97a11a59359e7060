package accel

import "slices"

// Sweep runs the dense recurrence over one stretch of symbols at a time, and keeps what is needed
// to trace a path back through the latest. It is for one goroutine.
type Sweep struct {
	dense        *Dense
	instructions kind
	fronts       []front
	pasts        []past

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
// blocks. The symbols must be in range, and unchanged until the next Run.
func (s *Sweep) Run(from Checkpoint, symbols []int32) (Checkpoint, float64) {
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
		copy(block[:], symbols[at:])
		for _, symbol := range block {
			_ = s.dense.emissions[int(symbol)*width] // the assembly checks nothing
		}
		s.instructions.steps(s.dense, s.fronts, &block, s.enter[at*width:][:(Block+1)*width], s.leave[at*width:][:Block*width])
	}
	return s.save()
}

func resized(rows []vec, size int) []vec {
	return slices.Grow(rows[:0], size)[:size]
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
	for g, saved := range s.dense.split(from) {
		f, p := &s.fronts[g], &s.pasts[g]
		s.enter[g], f.tail = *saved.enter(), *saved.tail()
		f.fresh = block{*saved.open(0), *saved.emitted(0)}
		running := f.tail
		p.latest = len(p.open)
		for age := saved.blocks() - 1; age > 0; age-- {
			p.latest--
			open, emitted := saved.open(age), saved.emitted(age)
			own := open[0]
			for lane := range own {
				for s := 1; s < Block; s++ {
					own[lane] = max(own[lane], open[s][lane])
				}
				running[lane] = max(own[lane], running[lane]+emitted[lane])
			}
			p.open[p.latest], p.peaks[p.latest] = *open, peak{*emitted, own, running}
		}
	}
}

func (s *Sweep) save() (Checkpoint, float64) {
	to := Checkpoint{make([]vec, len(s.from.data))}
	groups := s.dense.split(to)
	for g, saved := range groups {
		f, p := &s.fronts[g], &s.pasts[g]
		*saved.enter(), *saved.tail() = s.enter[len(s.leave)+g], f.tail
		*saved.open(0), *saved.emitted(0) = f.fresh.open, f.fresh.emitted
		for age := 1; age < saved.blocks(); age++ {
			*saved.open(age), *saved.emitted(age) = p.open[p.latest+age-1], p.peaks[p.latest+age-1].emitted
		}
	}
	s.dense.clearPadding(groups[len(groups)-1])
	s.shift = rebase(groups)
	return to, s.shift
}

// clearPadding gives the last group's unused lanes one value, since each back end computes a different number of them.
func (d *Dense) clearPadding(last savedGroup) {
	for lane := (d.states-1)%lanes + 1; lane < lanes; lane++ {
		for i := range last {
			last[i][lane] = impossible
		}
	}
}

// at returns one state's score from rows laid out as [row][group].
func (d *Dense) at(rows []vec, row, state int) float64 {
	return rows[row*len(d.groups)+int(uint(state)/lanes)][uint(state)%lanes]
}

// Enters reports whether some path enters the state at this position of the latest Run.
func (s *Sweep) Enters(position, state int) bool {
	return s.dense.at(s.enter, position, state) > impossible
}
