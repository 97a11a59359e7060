package main

// A word is an integer or pointer register, and a vector holds float64 lanes. Both are numbered
// from zero in each function.
type (
	word   int
	vector int
)

// argument names one of a function's arguments, which are all the size of a word.
type argument string

// address is a place in memory.
type address struct {
	base   word
	offset int
}

func (w word) at(offset int) address { return address{w, offset} }

// operand is a vector or an address.
type operand interface{ isOperand() }

func (vector) isOperand()  {}
func (address) isOperand() {}

type operation int

const (
	add operation = iota
	maximum
	minimum
)

// machine is what the kernels need of an instruction set. A result comes first among the arguments.
// A kernel may use 16 vectors and 13 words at a time.
type machine interface {
	// width is the size of a vector in bytes.
	width() int
	function(name string, arguments ...argument)
	loadArgument(to word, from argument)
	ret()
	comment(text string)

	newWord() word
	setWord(to word, value int)
	// offsetWord sets to = from + offset.
	offsetWord(to, from word, offset int)
	addWord(to, other word)
	multiplyWord(to, other word)
	loadUint32(to word, from address)

	label(name string)
	jump(label string)
	jumpIfEqual(w word, value int, label string)
	jumpIfGreater(w word, value int, label string)
	jumpIfBelow(a, b word, label string)
	jumpIfAnyBit(w word, mask int, label string)
	// jumpUnlessAbove jumps if a <= b in every lane.
	jumpUnlessAbove(a, b vector, label string)

	newVector() vector
	// splat fills a vector with one value.
	splat(to vector, value float64)
	broadcast(to vector, from address)
	// broadcastElement fills a vector with array[index].
	broadcastElement(to vector, array, index word)
	move(to vector, from operand)
	store(to address, from vector)
	apply(op operation, to, a vector, b operand)
	// secondBest fills a vector with the lesser of its best even lane and its best odd lane.
	secondBest(v vector)
	// listAbove appends the numbers of the lanes in which a > b to a list of int32, and moves list to
	// its new end. It counts lanes from first, which it moves past them. It may write a vector past the end.
	listAbove(list, first word, a, b vector)
}

func newVectors(m machine, n int) []vector {
	vectors := make([]vector, n)
	for i := range vectors {
		vectors[i] = m.newVector()
	}
	return vectors
}

func loaded(m machine, from argument) word {
	to := m.newWord()
	m.loadArgument(to, from)
	return to
}

func copyWord(m machine, from word) word {
	to := m.newWord()
	m.offsetWord(to, from, 0)
	return to
}

func advance(m machine, w word, by int) { m.offsetWord(w, w, by) }

// repeat ends a loop that runs count times.
func repeat(m machine, count word, label string) {
	advance(m, count, -1)
	m.jumpIfGreater(count, 0, label)
}
