package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

func maxPlusARM64() (string, error) {
	m := newNEON()
	generateReach(m, "reachNEON")
	generateSteps(m, "stepsNEON")
	m.runningSums()
	return m.text.String(), nil
}

// neon is the machine for arm64. Words and vectors are the registers of the same number.
type neon struct {
	text           strings.Builder
	arguments      []argument
	words, vectors int
}

func newNEON() *neon {
	m := &neon{}
	m.text.WriteString("#include \"textflag.h\"\n")
	return m
}

// The registers that one instruction of the machine may overwrite.
const (
	scratchVector          = vector(31)
	scratchWord, otherWord = word(19), word(20)
)

func (w word) String() string    { return fmt.Sprintf("R%d", int(w)) }
func (a address) String() string { return fmt.Sprintf("%d(%v)", a.offset, a.base) }

func (m *neon) emit(format string, arguments ...any) {
	fmt.Fprintf(&m.text, "\t"+format+"\n", arguments...)
}

// encoding is a three-register vector instruction that Go's assembler lacks.
type encoding struct {
	format string // in Arm's syntax
	bits   int
}

var (
	arithmetic = [...]encoding{
		add:     {"fadd v%d.2d, v%d.2d, v%d.2d", 0x4e60d400},
		maximum: {"fmax v%d.2d, v%d.2d, v%d.2d", 0x4e60f400},
		minimum: {"fmin v%d.2d, v%d.2d, v%d.2d", 0x4ee0f400},
	}
	compareGreater = encoding{"fcmgt v%d.2d, v%d.2d, v%d.2d", 0x6ee0e400}
	addWidened     = [...]encoding{{"saddw v%d.4s, v%d.4s, v%d.4h", 0x0e601000}, {"saddw2 v%d.4s, v%d.4s, v%d.8h", 0x4e601000}}
)

func (m *neon) encode(e encoding, to, a, b vector) {
	m.emit("WORD $0x%08x // "+e.format, e.bits|int(b<<16|a<<5|to), to, a, b)
}

func (m *neon) width() int { return 16 }

func (m *neon) function(name string, arguments ...argument) {
	fmt.Fprintf(&m.text, "\nTEXT ·%s(SB), NOSPLIT, $0-%d\n", name, 8*len(arguments))
	m.arguments, m.words, m.vectors = arguments, 0, 0
}

func (m *neon) loadArgument(to word, from argument) {
	m.emit("MOVD %s+%d(FP), %v", from, 8*slices.Index(m.arguments, from), to)
}

func (m *neon) ret()                { m.emit("RET") }
func (m *neon) comment(text string) { m.emit("// %s", text) }

func (m *neon) newWord() word {
	m.words++
	return word(m.words - 1)
}

func (m *neon) setWord(to word, value int)           { m.emit("MOVD $%d, %v", value, to) }
func (m *neon) offsetWord(to, from word, offset int) { m.emit("ADD $%d, %v, %v", offset, from, to) }
func (m *neon) addWord(to, other word)               { m.emit("ADD %v, %v", other, to) }
func (m *neon) multiplyWord(to, other word)          { m.emit("MUL %v, %v", other, to) }
func (m *neon) loadUint32(to word, from address)     { m.emit("MOVWU %v, %v", from, to) }

func (m *neon) label(name string) { fmt.Fprintf(&m.text, "\n%s:\n", name) }
func (m *neon) jump(label string) { m.emit("B %s", label) }

func (m *neon) jumpIfEqual(w word, value int, label string) {
	m.emit("CMP $%d, %v", value, w)
	m.emit("BEQ %s", label)
}

func (m *neon) jumpIfGreater(w word, value int, label string) {
	m.emit("CMP $%d, %v", value, w)
	m.emit("BGT %s", label)
}

func (m *neon) jumpIfBelow(a, b word, label string) {
	m.emit("CMP %v, %v", b, a)
	m.emit("BLO %s", label)
}

func (m *neon) jumpIfAnyBit(w word, mask int, label string) {
	m.emit("TST $%d, %v", mask, w)
	m.emit("BNE %s", label)
}

func (m *neon) jumpUnlessAbove(a, b vector, label string) {
	m.encode(compareGreater, scratchVector, a, b)
	m.emit("VMOV V%d.D[0], %v", scratchVector, scratchWord)
	m.emit("VMOV V%d.D[1], %v", scratchVector, otherWord)
	m.emit("ORR %v, %v", otherWord, scratchWord)
	m.emit("CBZ %v, %s", scratchWord, label)
}

func (m *neon) newVector() vector {
	m.vectors++
	return vector(m.vectors - 1)
}

func (m *neon) splat(to vector, value float64) {
	m.emit("MOVD $0x%x, %v", math.Float64bits(value), scratchWord)
	m.emit("VDUP %v, V%d.D2", scratchWord, to)
}

func (m *neon) broadcast(to vector, from address) { m.emit("VLD1R %v, [V%d.D2]", from, to) }
func (m *neon) store(to address, from vector)     { m.emit("FMOVQ F%d, %v", from, to) }

func (m *neon) move(to vector, from operand) {
	if v, ok := from.(vector); ok {
		m.emit("VMOV V%d.B16, V%d.B16", v, to)
	} else {
		m.emit("FMOVQ %v, F%d", from, to)
	}
}

func (m *neon) apply(op operation, to, a vector, b operand) {
	v, ok := b.(vector)
	if !ok {
		v = scratchVector
		m.move(v, b)
	}
	m.encode(arithmetic[op], to, a, v)
}

func (m *neon) broadcastElement(to vector, array, index word) {
	m.emit("ADD %v<<3, %v, %v", index, array, scratchWord)
	m.broadcast(to, scratchWord.at(0))
}

func (m *neon) secondBest(v vector) {
	m.emit("VEXT $8, V%[1]d.B16, V%[1]d.B16, V%d.B16", v, scratchVector)
	m.apply(minimum, v, v, scratchVector)
}

func (m *neon) listAbove(list, first word, a, b vector) {
	m.encode(compareGreater, scratchVector, a, b)
	for lane := range 2 {
		m.emit("MOVW %v, %v", first, list.at(0))
		advance(m, first, 1)
		m.emit("VMOV V%d.D[%d], %v", scratchVector, lane, scratchWord)
		m.emit("SUB %v<<2, %v, %v", scratchWord, list, list) // true is -1
	}
}

// runningSums is accel's RunningSums for a count of 1 or more.
func (m *neon) runningSums() {
	m.function("runningSumsNEON", "sums", "table", "index", "count", "mask")
	sums, table, index, count, mask := loaded(m, "sums"), loaded(m, "table"), loaded(m, "index"), loaded(m, "count"), loaded(m, "mask")
	row, totals, scores := m.newWord(), newVectors(m, 4), newVectors(m, 2)
	allTotals := fmt.Sprintf("[V%d.S4, V%d.S4, V%d.S4, V%d.S4]", totals[0], totals[1], totals[2], totals[3])
	m.emit("VLD1.P %v, %s", sums.at(sumsSize), allTotals)
	m.label("row")
	m.emit("MOVHU.P %v, %v", index.at(2), row)
	m.emit("AND %v, %v", mask, row)
	m.emit("ADD %v<<%d, %v, %v", row, rowShift, table, row)
	m.emit("VLD1 %v, [V%d.H8, V%d.H8]", row.at(0), scores[0], scores[1])
	for i, total := range totals {
		m.encode(addWidened[i%2], total, total, scores[i/2])
	}
	m.emit("VST1.P %s, %v", allTotals, sums.at(sumsSize))
	repeat(m, count, "row")
	m.ret()
}
