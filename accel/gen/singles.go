package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	avo "github.com/mmcloughlin/avo/operand"
)

// singles is a machine whose vectors hold float32 lanes. AVX-512 and NEON have 31 vectors to use.
type singles interface {
	machine
	clear(v vector)
	// prefetch starts to bring a place into the cache, and does nothing if there is no such place.
	prefetch(a address)
	// loadFactor loads the number at from, or at from + offset, for multiplyAdd.
	loadFactor(to vector, from word, offset ...word)
	// multiplyAdd sets sum += row * factor, with one rounding.
	multiplyAdd(sum, row, factor vector)
	addSingles(to, a, b vector)
	// replaceWhereAbove sets to = from in the lanes in which a > b.
	replaceWhereAbove(to, from, a, b vector)
}

func matrixAMD64() (string, error) {
	context := build.NewContext()
	generateMatrix(&x86{Context: context, bytes: 32}, "AVX2", 16)
	generateMatrix(&x86{Context: context, bytes: 64}, "AVX512", 16, 32, 48, 64)
	return assembly(context)
}

func (m *x86) clear(v vector) { m.VXORPS(m.vectors[v], m.vectors[v], m.vectors[v]) }

func (m *x86) prefetch(a address) { m.PREFETCHT0(m.memory(a)) }

func (m *x86) loadFactor(to vector, from word, offset ...word) {
	place := m.memory(from.at(0))
	if len(offset) > 0 {
		place = place.Idx(m.words[offset[0]], 1)
	}
	m.VBROADCASTSS(place, m.vectors[to])
}

func (m *x86) multiplyAdd(sum, row, factor vector) {
	m.VFMADD231PS(m.vectors[row], m.vectors[factor], m.vectors[sum])
}

func (m *x86) addSingles(to, a, b vector) { m.VADDPS(m.vectors[b], m.vectors[a], m.vectors[to]) }

func (m *x86) replaceWhereAbove(to, from, a, b vector) {
	var mask avo.Op
	if m.bytes == 64 {
		mask = m.K()
		m.VCMPPS(greaterThan, m.vectors[b], m.vectors[a], mask)
		m.VBLENDMPS(m.vectors[from], m.vectors[to], mask, m.vectors[to])
	} else {
		mask = m.YMM()
		m.VCMPPS(greaterThan, m.vectors[b], m.vectors[a], mask)
		m.VBLENDVPS(mask, m.vectors[from], m.vectors[to], m.vectors[to])
	}
}

func matrixARM64() (string, error) {
	m := newNEON()
	generateMatrix(m, "NEON", 16)
	return m.text.String(), nil
}

var (
	multiplyAddByLane     = encoding{"fmla v%d.4s, v%d.4s, v%d.s[0]", 0x4f801000}
	addSingles            = encoding{"fadd v%d.4s, v%d.4s, v%d.4s", 0x4e20d400}
	compareSinglesGreater = encoding{"fcmgt v%d.4s, v%d.4s, v%d.4s", 0x6ea0e400}
)

func (m *neon) clear(v vector) { m.emit("VEOR V%[1]d.B16, V%[1]d.B16, V%[1]d.B16", v) }

func (m *neon) prefetch(a address) { m.emit("PRFM %v, PLDL1KEEP", a) }

func (m *neon) loadFactor(to vector, from word, offset ...word) {
	place := fmt.Sprintf("(%v)", from)
	if len(offset) > 0 {
		place += fmt.Sprintf("(%v)", offset[0])
	}
	m.emit("FMOVS %s, F%d", place, to)
}

func (m *neon) multiplyAdd(sum, row, factor vector) { m.encode(multiplyAddByLane, sum, row, factor) }
func (m *neon) addSingles(to, a, b vector)          { m.encode(addSingles, to, a, b) }

func (m *neon) replaceWhereAbove(to, from, a, b vector) {
	m.encode(compareSinglesGreater, scratchVector, a, b)
	m.emit("VBIT V%d.B16, V%d.B16, V%d.B16", scratchVector, from, to)
}
