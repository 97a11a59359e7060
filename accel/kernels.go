package accel

import "slices"

// The dense kernels in plain Go. The assembly (see gen/) does the same, many states at once.
//
// With enter[j](s) the best score of a path that enters state j at position s, and leave[j](t)
// that of one that leaves j after position t:
//
//	leave[j](t)   = max over s of enter[j](s) + emissions of j over s..t + P[j](t-s+1)
//	enter[j](t+1) = max over i of leave[i](t) + A[i][j]
//
// Time goes in blocks of eight. reach takes the starts s that lie before the block, for all eight
// ends t at once, and skips those that cannot win. steps adds the starts within the block, and
// the transitions, for which it skips the states i that are too far behind.
// Emissions are only ever added, never subtracted, so -Inf needs no special case.

// block holds the segments that began in one block of time, scored up to the block's end.
type block struct {
	open    [Block]vec // by start
	emitted vec        // the sum of the block's emissions
}

// peak bounds the open segments of a past block, at that block's end.
type peak struct {
	emitted vec
	own     vec // the best of the block
	running vec // at least the best of this block, all older ones and the tail
}

// front is the live state of a group of states.
type front struct {
	fresh block      // the block that steps fills
	ahead [Block]vec // by end: the best earlier start, with P, without the fresh block's emissions
	short [Block]vec // P for lengths 1 to 8
	stay  vec
	// tail is the best segment that began before the kept blocks, scored up to the oldest of them.
	// It has paid stay for each position until then but one, and so stands for a start just before it.
	tail vec
}

// reachScalar moves the fresh block into the past, and fills in ahead for the next, for one state.
// The past runs from the latest block, which it writes, to the one that expires into the tail.
func reachScalar(f *front, lane int, past [][Block]vec, peaks []peak, p *groupLengths) {
	own := impossible
	for s := range Block {
		past[0][s][lane] = f.fresh.open[s][lane]
		own = larger(own, past[0][s][lane])
	}
	emitted := f.fresh.emitted[lane]
	peaks[0].emitted[lane], peaks[0].own[lane] = emitted, own
	peaks[0].running[lane] = larger(own, peaks[1].running[lane]+emitted)

	tail := f.tail[lane] + peaks[p.depth].emitted[lane]
	for s := range Block {
		tail = larger(tail+f.stay[lane], past[p.depth][s][lane])
	}
	f.tail[lane] = tail

	// Find a floor that all eight ends reach, and how far back anything can beat it.
	floor, since, depth := impossible, 0.0, 0
	for ; depth < p.depth && peaks[depth].running[lane]+since+p.bounds[depth].beyond[lane] > floor; depth++ {
		floor = larger(floor, peaks[depth].own[lane]+since+p.bounds[depth].low[lane])
		since += peaks[depth].emitted[lane]
	}
	var ahead [Block]float64
	for t := range ahead {
		ahead[t] = floor
		if depth == p.depth {
			ahead[t] = larger(floor, tail+since+p.scores[depth*Block+2+t][lane])
		}
	}

	since = 0
	for age := range depth {
		if peaks[age].own[lane]+since+p.bounds[age].high[lane] > floor {
			floor = tileScalar(&ahead, &past[age], (*[2*Block - 1]vec)(p.scores[age*Block+2:]), lane, since)
		}
		since += peaks[age].emitted[lane]
	}
	for t, score := range ahead {
		f.ahead[t][lane] = score
	}
}

// tileScalar tries the eight starts of a past block on the eight ends, and returns the lowest end.
func tileScalar(ahead *[Block]float64, open *[Block]vec, lengths *[2*Block - 1]vec, lane int, since float64) float64 {
	lane &= lanes - 1
	for s := range Block {
		score := open[s][lane] + since
		for t := range Block {
			ahead[t] = max(ahead[t], score+lengths[Block-1-s+t][lane]) // a branch would be unpredictable
		}
	}
	return slices.Min(ahead[:])
}

// stepsScalar takes one block of symbols. It reads the first row of enter, and writes the eight
// after it and eight rows of leave.
func stepsScalar(d *Dense, fronts []front, symbols *[Block]int32, enter, leave []vec) {
	width := len(fronts)
	for t, symbol := range symbols {
		left := leave[t*width:][:width]
		best := [2]float64{impossible, impossible} // of the even and of the odd states
		for j := range uint(d.states) {
			g, lane := j/lanes, j%lanes
			left[g][lane] = leaveScalar(&fronts[g], lane, t, enter[t*width+int(g)][lane], d.emissions[int(symbol)*width+int(g)][lane])
			best[j%2] = larger(best[j%2], left[g][lane])
		}
		enterScalar(d, left, smaller(best[0], best[1])+d.slack, enter[(t+1)*width:][:width])
	}
}

// leaveScalar takes position t of the block for one state, and returns the score of leaving after it.
func leaveScalar(f *front, lane uint, t int, entered, emission float64) float64 {
	lane %= lanes
	if t == 0 {
		f.fresh.emitted[lane] = 0
	}
	f.fresh.emitted[lane] += emission
	f.fresh.open[t][lane] = entered
	best := f.ahead[t][lane] + f.fresh.emitted[lane]
	for s := range t + 1 {
		f.fresh.open[s][lane] += emission
		best = larger(best, f.fresh.open[s][lane]+f.short[t-s][lane])
	}
	return best
}

// enterScalar fills in a row of enter, from those states of a row of leave that are above the threshold.
func enterScalar(d *Dense, leave []vec, threshold float64, enter []vec) {
	for g := range enter {
		enter[g] = splat(impossible)
	}
	for i := range d.states {
		left := d.at(leave, 0, i)
		if left <= threshold {
			continue
		}
		for g := range enter {
			moves, best := &d.transitions[i*len(enter)+g], &enter[g]
			for lane := range lanes {
				best[lane] = larger(best[lane], left+moves[lane])
			}
		}
	}
}
