package main

import "fmt"

// mixVectors is the most vectors of states that are entered at once. They share each load of a source.
const mixVectors = 10

// steps is accel's stepsScalar. A row is stride bytes long, and its states fill so many vectors.
type steps struct {
	machine
	time, entering, leaving word // the position in the block, and its rows
	left                    word // vectors still to do
	sourcesEnd              word
	scratch                 [5]word
	source, sum             vector
	highest                 vector // the best of leave in each lane
	best                    []vector
}

func generateSteps(m machine, name string) {
	m.function(name, "fronts", "symbols", "emissions", "transitions", "enter", "leave", "sources", "slack", "stride", "states", "vectors")
	s := steps{
		machine: m, time: m.newWord(), left: m.newWord(), sourcesEnd: m.newWord(),
		highest: m.newVector(), source: m.newVector(), sum: m.newVector(), best: newVectors(m, mixVectors),
	}
	for i := range s.scratch {
		s.scratch[i] = m.newWord()
	}
	s.entering, s.leaving = loaded(m, "enter"), loaded(m, "leave")
	stride, symbol := loaded(m, "stride"), loaded(m, "symbols")
	m.setWord(s.time, 0)

	m.label("step")
	s.leaveStates(symbol, stride)
	m.addWord(s.entering, stride)
	s.pickSources()
	s.enterStates(stride)
	m.addWord(s.leaving, stride)
	advance(m, symbol, 4)
	advance(m, s.time, 1)
	m.jumpIfEqual(s.time, blockLength, "done")
	m.jump("step")
	m.label("done")
	m.ret()
}

// leaveStates fills in a row of leave. There is a loop for each position of the block.
func (s steps) leaveStates(symbol, stride word) {
	front, emissions, enter, leave, done := s.scratch[0], s.scratch[1], s.scratch[2], s.scratch[3], s.scratch[4]
	s.loadUint32(done, symbol.at(0))
	s.multiplyWord(done, stride)
	s.loadArgument(emissions, "emissions")
	s.addWord(emissions, done)
	s.loadArgument(front, "fronts")
	s.loadArgument(s.left, "vectors")
	s.offsetWord(enter, s.entering, 0)
	s.offsetWord(leave, s.leaving, 0)
	s.setWord(done, 0)
	s.splat(s.highest, impossible)
	for t := 1; t < blockLength; t++ {
		s.jumpIfEqual(s.time, t, fmt.Sprint("leave", t))
	}
	for t := range blockLength {
		s.label(fmt.Sprint("leave", t))
		s.leaveVector(t, front, emissions.at(0), enter.at(0), leave.at(0))
		for _, w := range []word{emissions, enter, leave} {
			advance(s, w, s.width())
		}
		if s.width() < vecSize {
			advance(s, front, s.width())
			advance(s, done, s.width())
			s.jumpIfAnyBit(done, vecSize-1, fmt.Sprint("sameGroup", t))
			advance(s, front, frontSize-vecSize)
			s.label(fmt.Sprint("sameGroup", t))
		} else {
			advance(s, front, frontSize)
		}
		repeat(s, s.left, fmt.Sprint("leave", t))
		s.jump("left")
	}
	s.label("left")
}

func (s steps) leaveVector(t int, front word, emissions, enter, leave address) {
	emission, best := s.source, s.best[0]
	s.move(emission, emissions)
	if t == 0 {
		s.move(best, emission)
	} else {
		s.apply(add, best, emission, front.at(frontEmitted))
	}
	s.store(front.at(frontEmitted), best)
	s.apply(add, best, best, front.at(frontAhead+t*vecSize))
	for start := range t + 1 {
		open := front.at(frontOpen + start*vecSize)
		if start < t {
			s.apply(add, s.sum, emission, open)
		} else {
			s.apply(add, s.sum, emission, enter)
		}
		s.store(open, s.sum)
		s.apply(add, s.sum, s.sum, front.at(frontShort+(t-start)*vecSize))
		s.apply(maximum, best, best, s.sum)
	}
	s.store(leave, best)
	s.apply(maximum, s.highest, s.highest, best)
}

// pickSources lists the states that are worth leaving. With no slack given, the list stays that of all states.
func (s steps) pickSources() {
	slack, leave, first := s.scratch[0], s.scratch[1], s.scratch[2]
	s.loadArgument(s.sourcesEnd, "sources")
	s.loadArgument(slack, "slack")
	s.jumpIfEqual(slack, 0, "all")
	s.secondBest(s.highest)
	s.broadcast(s.sum, slack.at(0))
	s.apply(add, s.highest, s.highest, s.sum)
	advance(s, s.sourcesEnd, 4) // state 0 stays first, so that the list is never empty
	s.loadArgument(s.left, "vectors")
	s.offsetWord(leave, s.leaving, 0)
	s.setWord(first, 0)
	s.label("pick")
	s.move(s.sum, leave.at(0))
	s.listAbove(s.sourcesEnd, first, s.sum, s.highest)
	advance(s, leave, s.width())
	repeat(s, s.left, "pick")
	s.jump("picked")
	s.label("all")
	s.loadArgument(first, "states")
	s.addWord(first, first)
	s.addWord(first, first)
	s.addWord(s.sourcesEnd, first)
	s.label("picked")
}

// enterStates fills in a row of enter. There is a loop for each number of vectors that it takes at once.
func (s steps) enterStates(stride word) {
	column, enter, moves, sources := s.scratch[0], s.scratch[1], s.scratch[2], s.scratch[3]
	s.loadArgument(s.left, "vectors")
	s.loadArgument(column, "transitions")
	s.offsetWord(enter, s.entering, 0)
	s.label("columns")
	s.loadArgument(sources, "sources")
	for n := 1; n < mixVectors; n++ {
		s.jumpIfEqual(s.left, n, fmt.Sprint("enter", n))
	}
	for n := mixVectors; n > 0; n-- {
		s.label(fmt.Sprint("enter", n))
		s.splat(s.best[0], impossible)
		for _, best := range s.best[1:n] {
			s.move(best, s.best[0])
		}
		s.label(fmt.Sprint("source", n))
		s.loadUint32(moves, sources.at(0))
		s.broadcastElement(s.source, s.leaving, moves)
		s.multiplyWord(moves, stride)
		s.addWord(moves, column)
		for i, best := range s.best[:n] {
			s.apply(add, s.sum, s.source, moves.at(i*s.width()))
			s.apply(maximum, best, best, s.sum)
		}
		advance(s, sources, 4)
		s.jumpIfBelow(sources, s.sourcesEnd, fmt.Sprint("source", n))
		for i, best := range s.best[:n] {
			s.store(enter.at(i*s.width()), best)
		}
		if n == mixVectors {
			advance(s, column, n*s.width())
			advance(s, enter, n*s.width())
			advance(s, s.left, -n)
			s.jumpIfGreater(s.left, 0, "columns")
		}
		s.jump("mixed")
	}
	s.label("mixed")
}
