package main

// reach is accel's reachScalar for one vector of states. Its pointers are to the first of those lanes.
type reach struct {
	machine
	front, past, peaks, scores, bounds, depth word
	floor, since, sum                         vector
	ahead, open                               []vector
}

func generateReach(m machine, name string) {
	m.function(name, "front", "past", "peaks", "scores", "bounds", "depth")
	r := reach{
		machine: m, front: loaded(m, "front"), past: loaded(m, "past"), peaks: loaded(m, "peaks"),
		scores: loaded(m, "scores"), bounds: loaded(m, "bounds"), depth: loaded(m, "depth"),
		floor: m.newVector(), since: m.newVector(), sum: m.newVector(),
		ahead: newVectors(m, blockLength), open: newVectors(m, blockLength/2),
	}
	r.seal()
	tail := r.expire()
	r.tiles(r.findFloor(tail))
	for t, score := range r.ahead {
		m.store(r.front.at(frontAhead+t*vecSize), score)
	}
	m.ret()
}

func (r reach) seal() {
	r.comment("Move the fresh block into the past.")
	own := r.ahead[0]
	for s, open := range r.ahead {
		r.move(open, r.front.at(frontOpen+s*vecSize))
		r.store(r.past.at(s*vecSize), open)
	}
	reduce(r, maximum, own, r.ahead, r.ahead)
	r.move(r.sum, r.front.at(frontEmitted))
	r.store(r.peaks.at(peakEmitted), r.sum)
	r.store(r.peaks.at(peakOwn), own)
	r.apply(add, r.sum, r.sum, r.peaks.at(peakSize+peakRunning))
	r.apply(maximum, r.sum, r.sum, own)
	r.store(r.peaks.at(peakRunning), r.sum)
}

// reduce combines eight vectors into one, as a tree. It overwrites four of scratch.
func reduce(m machine, op operation, to vector, from, scratch []vector) {
	for i := range 4 {
		m.apply(op, scratch[i], from[i], from[i+4])
	}
	m.apply(op, scratch[0], scratch[0], scratch[2])
	m.apply(op, scratch[1], scratch[1], scratch[3])
	m.apply(op, to, scratch[0], scratch[1])
}

func (r reach) expire() (tail vector) {
	r.comment("Merge the oldest block into the tail.")
	oldest, tail, stay := r.newWord(), r.open[0], r.open[1]
	seek := func(base word, size int) {
		r.setWord(oldest, size)
		r.multiplyWord(oldest, r.depth)
		r.addWord(oldest, base)
	}
	seek(r.peaks, peakSize)
	r.move(tail, r.front.at(frontTail))
	r.apply(add, tail, tail, oldest.at(peakEmitted))
	seek(r.past, blockSize)
	r.move(stay, r.front.at(frontStay))
	for s := range blockLength {
		r.apply(add, tail, tail, stay)
		r.apply(maximum, tail, tail, oldest.at(s*vecSize))
	}
	r.store(r.front.at(frontTail), tail)
	return tail
}

// bound sets sum to a peak's score at the present, plus a bound on P.
func (r reach) bound(peak, length address) {
	r.apply(add, r.sum, r.since, peak)
	r.apply(add, r.sum, r.sum, length)
}

// findFloor sets floor and ahead, and returns how many blocks may hold something better.
func (r reach) findFloor(tail vector) (blocks word) {
	r.comment("Find a floor that all eight ends reach, and how far back anything can beat it.")
	peak, bound, lengths, blocks := copyWord(r, r.peaks), copyWord(r, r.bounds), copyWord(r, r.scores), r.newWord()
	r.setWord(blocks, 0)
	r.splat(r.floor, impossible)
	r.splat(r.since, 0)
	r.label("scan")
	r.bound(peak.at(peakRunning), bound.at(boundBeyond))
	r.jumpUnlessAbove(r.sum, r.floor, "bounded")
	r.bound(peak.at(peakOwn), bound.at(boundLow))
	r.apply(maximum, r.floor, r.floor, r.sum)
	r.apply(add, r.since, r.since, peak.at(peakEmitted))
	advance(r, peak, peakSize)
	advance(r, bound, boundSize)
	advance(r, lengths, blockSize)
	advance(r, blocks, 1)
	repeat(r, r.depth, "scan")

	r.apply(add, tail, tail, r.since)
	for t, score := range r.ahead {
		r.apply(add, score, tail, lengths.at((2+t)*vecSize))
		r.apply(maximum, score, score, r.floor)
	}
	r.jump("tiles")
	r.label("bounded")
	for _, score := range r.ahead {
		r.move(score, r.floor)
	}
	r.jumpIfEqual(blocks, 0, "done")
	return blocks
}

func (r reach) tiles(blocks word) {
	r.label("tiles")
	r.splat(r.since, 0)
	r.label("tile")
	r.bound(r.peaks.at(peakOwn), r.bounds.at(boundHigh))
	r.jumpUnlessAbove(r.sum, r.floor, "next")
	r.comment("Try eight starts on eight ends, four starts at a time. Pairs of one length share its load.")
	length := r.floor
	for first := 0; first < blockLength; first += len(r.open) {
		for i, open := range r.open {
			r.apply(add, open, r.since, r.past.at((first+i)*vecSize))
		}
		for lag := 1 - len(r.open); lag < blockLength; lag++ { // t - i
			r.move(length, r.scores.at((blockLength+1-first+lag)*vecSize))
			for i, open := range r.open {
				if t := lag + i; t >= 0 && t < blockLength {
					r.apply(add, r.sum, open, length)
					r.apply(maximum, r.ahead[t], r.ahead[t], r.sum)
				}
			}
		}
	}
	reduce(r, minimum, r.floor, r.ahead, r.open)
	r.label("next")
	r.apply(add, r.since, r.since, r.peaks.at(peakEmitted))
	advance(r, r.past, blockSize)
	advance(r, r.peaks, peakSize)
	advance(r, r.bounds, boundSize)
	advance(r, r.scores, blockSize)
	repeat(r, blocks, "tile")
	r.label("done")
}
