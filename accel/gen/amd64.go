package main

import (
	"math"
	"strings"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	avo "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

func maxPlusAMD64() (string, error) {
	context := build.NewContext()
	constants := map[float64]avo.Mem{
		0:          context.ConstData("zero", avo.U64(0)),
		impossible: context.ConstData("impossible", avo.U64(math.Float64bits(impossible))),
	}
	laneNumbers := context.StaticGlobal("laneNumbers")
	context.DataAttributes(attr.RODATA | attr.NOPTR)
	for lane := range 8 {
		context.AppendDatum(avo.U32(lane))
	}
	for _, m := range []*x86{{suffix: "AVX2", bytes: 32}, {suffix: "AVX512", bytes: 64}} {
		m.Context, m.constants, m.laneNumbers = context, constants, laneNumbers
		generateReach(m, "reach"+m.suffix)
		generateSteps(m, "steps"+m.suffix)
		m.runningSums()
		generatePeak(m, "peak"+m.suffix)
	}
	return assembly(context)
}

func assembly(context *build.Context) (string, error) {
	file, err := context.Result()
	if err != nil {
		return "", err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return "", err
	}
	text, err := printer.NewGoAsm(printer.Config{}).Print(file)
	_, body, _ := strings.Cut(string(text), "\n\n") // avo's own header
	return body, err
}

// x86 is the machine for AVX2 or AVX-512.
type x86 struct {
	*build.Context
	suffix      string
	bytes       int
	constants   map[float64]avo.Mem
	laneNumbers avo.Mem // 0 to 7, as int32
	words       []reg.GPVirtual
	vectors     []reg.VecVirtual
}

func (m *x86) width() int { return m.bytes }

func (m *x86) function(name string, arguments ...argument) {
	signature := ""
	for _, a := range arguments {
		signature += string(a) + " uintptr,"
	}
	m.Function(name)
	m.Attributes(attr.NOSPLIT)
	m.SignatureExpr("func(" + signature + ")")
	m.words, m.vectors = nil, nil
}

func (m *x86) loadArgument(to word, from argument) { m.Load(m.Param(string(from)), m.words[to]) }

func (m *x86) ret() {
	m.VZEROUPPER()
	m.RET()
}

func (m *x86) comment(text string) { m.Comment(text) }

func (m *x86) newWord() word {
	m.words = append(m.words, m.GP64())
	return word(len(m.words) - 1)
}

func (m *x86) memory(a address) avo.Mem { return avo.Mem{Base: m.words[a.base], Disp: a.offset} }

func (m *x86) setWord(to word, value int)           { m.MOVQ(avo.I32(value), m.words[to]) }
func (m *x86) offsetWord(to, from word, offset int) { m.LEAQ(m.memory(from.at(offset)), m.words[to]) }
func (m *x86) addWord(to, other word)               { m.ADDQ(m.words[other], m.words[to]) }
func (m *x86) multiplyWord(to, other word)          { m.IMULQ(m.words[other], m.words[to]) }
func (m *x86) loadUint32(to word, from address)     { m.MOVLQZX(m.memory(from), m.words[to]) }

func (m *x86) label(name string) { m.Label(name) }
func (m *x86) jump(label string) { m.JMP(avo.LabelRef(label)) }

func (m *x86) jumpIfEqual(w word, value int, label string) {
	m.CMPQ(m.words[w], avo.I8(value))
	m.JEQ(avo.LabelRef(label))
}

func (m *x86) jumpIfGreater(w word, value int, label string) {
	m.CMPQ(m.words[w], avo.I8(value))
	m.JGT(avo.LabelRef(label))
}

func (m *x86) jumpIfBelow(a, b word, label string) {
	m.CMPQ(m.words[a], m.words[b])
	m.JCS(avo.LabelRef(label))
}

func (m *x86) jumpIfAnyBit(w word, mask int, label string) {
	m.TESTQ(avo.I32(mask), m.words[w])
	m.JNE(avo.LabelRef(label))
}

// greaterThan is the predicate of VCMPPD and VCMPPS.
const greaterThan = avo.U8(0x1e)

func (m *x86) jumpUnlessAbove(a, b vector, label string) {
	if m.bytes == 64 {
		mask := m.K()
		m.VCMPPD(greaterThan, m.vectors[b], m.vectors[a], mask)
		m.KORTESTB(mask, mask)
	} else {
		mask := m.YMM()
		m.VCMPPD(greaterThan, m.vectors[b], m.vectors[a], mask)
		m.VTESTPD(mask, mask)
	}
	m.JEQ(avo.LabelRef(label))
}

func (m *x86) register() reg.VecVirtual {
	if m.bytes == 64 {
		return m.ZMM()
	}
	return m.YMM()
}

func (m *x86) newVector() vector {
	m.vectors = append(m.vectors, m.register())
	return vector(len(m.vectors) - 1)
}

func (m *x86) operand(o operand) avo.Op {
	if v, ok := o.(vector); ok {
		return m.vectors[v]
	}
	a, _ := o.(address)
	return m.memory(a)
}

func (m *x86) splat(to vector, value float64)    { m.VBROADCASTSD(m.constants[value], m.vectors[to]) }
func (m *x86) broadcast(to vector, from address) { m.VBROADCASTSD(m.memory(from), m.vectors[to]) }
func (m *x86) move(to vector, from operand)      { m.VMOVUPD(m.operand(from), m.vectors[to]) }
func (m *x86) store(to address, from vector)     { m.VMOVUPD(m.vectors[from], m.memory(to)) }

func (m *x86) apply(op operation, to, a vector, b operand) {
	instructions := [...]func(...avo.Op){add: m.VADDPD, maximum: m.VMAXPD, minimum: m.VMINPD}
	instructions[op](m.operand(b), m.vectors[a], m.vectors[to])
}

func (m *x86) broadcastElement(to vector, array, index word) {
	m.VBROADCASTSD(avo.Mem{Base: m.words[array], Index: m.words[index], Scale: 8}, m.vectors[to])
}

func (m *x86) secondBest(v vector) {
	best, other := m.vectors[v], m.register()
	if m.bytes == 64 {
		for _, swap := range []avo.U8{0b01_00_11_10, 0b10_11_00_01} { // halves, then quarters
			m.VSHUFF64X2(swap, best, best, other)
			m.VMAXPD(other, best, best)
		}
	} else {
		m.VPERM2F128(avo.U8(1), best, best, other)
		m.VMAXPD(other, best, best)
	}
	m.VPERMILPD(avo.U8(0b01010101), best, other)
	m.VMINPD(other, best, best)
}

func (m *x86) listAbove(list, first word, a, b vector) {
	bits, end := m.GP64(), m.memory(list.at(0))
	if m.bytes == 64 {
		mask, numbers := m.K(), m.YMM()
		m.VCMPPD(greaterThan, m.vectors[b], m.vectors[a], mask)
		m.VPBROADCASTD(m.words[first].As32(), numbers)
		m.VPADDD(m.laneNumbers, numbers, numbers)
		m.VPCOMPRESSD(numbers, mask, numbers)
		m.VMOVDQU32(numbers, end)
		m.KMOVB(mask, bits.As32())
		m.POPCNTQ(bits, bits)
		m.LEAQ(end.Idx(bits, 4), m.words[list])
		advance(m, first, 8)
		return
	}
	mask, bit := m.YMM(), m.GP64()
	m.VCMPPD(greaterThan, m.vectors[b], m.vectors[a], mask)
	m.VMOVMSKPD(mask, bits.As32())
	for range 4 {
		m.MOVL(m.words[first].As32(), end)
		advance(m, first, 1)
		m.MOVQ(bits, bit)
		m.ANDQ(avo.U8(1), bit)
		m.SHRQ(avo.U8(1), bits)
		m.LEAQ(end.Idx(bit, 4), m.words[list])
	}
}

// runningSums is accel's RunningSums for a count of 1 or more. It widens integers, which the
// machine does not describe.
func (m *x86) runningSums() {
	m.function("runningSums"+m.suffix, "sums", "table", "index", "count", "mask")
	sums, table, index, count, mask := loaded(m, "sums"), loaded(m, "table"), loaded(m, "index"), loaded(m, "count"), loaded(m, "mask")
	row, totals := m.GP64(), make([]reg.VecVirtual, sumsSize/m.bytes)
	for i := range totals {
		totals[i] = m.register()
		m.VMOVUPS(m.memory(sums.at(i*m.bytes)), totals[i])
	}
	m.label("row")
	m.MOVWQZX(m.memory(index.at(0)), row)
	m.ANDQ(m.words[mask], row)
	m.SHLQ(avo.U8(rowShift), row)
	for i, total := range totals {
		scores := m.register()
		m.VPMOVSXWD(avo.Mem{Base: m.words[table], Index: row, Scale: 1, Disp: i * m.bytes / 2}, scores)
		m.VPADDD(scores, total, total)
		m.VMOVUPS(total, m.memory(sums.at(sumsSize+i*m.bytes)))
	}
	advance(m, sums, sumsSize)
	advance(m, index, 2)
	repeat(m, count, "row")
	m.ret()
}
