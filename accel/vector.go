package accel

//go:generate go run -C gen .

// The assembly is called by name, and not through function values, so that its arguments do not escape.

const scoreBytes = 8

// minStatesToPick is where picking out the states worth leaving starts to cost less than trying them all.
const minStatesToPick = 20

// vectorLanes is the number of states that each instruction set takes at once.
var vectorLanes = [...]int{scalar: 1, avx2: 4, avx512: 8, neon: 2}

// reachGroup runs reach for the first so many states of a group.
func (k kind) reachGroup(f *front, states int, past [][Block]vec, peaks []peak, p *groupLengths) {
	_, _ = past[p.depth], peaks[p.depth]
	for lane := 0; lane < states; lane += vectorLanes[k] {
		if k == scalar {
			reachScalar(f, lane, past, peaks, p)
			continue
		}
		k.reachVector(&f.fresh.open[0][lane], &past[0][0][lane], &peaks[0].emitted[lane], &p.scores[0][lane], &p.bounds[0].low[lane], p.depth)
	}
}

func (s *Sweep) steps(symbols *[Block]int32, enter, leave []vec) {
	d, k := s.dense, s.instructions
	if k == scalar {
		stepsScalar(d, s.fronts, symbols, enter, leave)
		return
	}
	var slack *float64
	if d.states >= minStatesToPick && d.slack > impossible {
		slack = &d.slack
	}
	k.stepsVector(&s.fronts[0], symbols, &d.emissions[0], &d.transitions[0], &enter[0], &leave[0], &s.sources[0], slack,
		len(s.fronts)*lanes*scoreBytes, d.states, (d.states+vectorLanes[k]-1)/vectorLanes[k])
}
