package main

import "fmt"

const (
	singleSize, cacheLine = 4, 64 // bytes
	// tileRows rows of 16 columns fill AVX2's registers, as do 64 columns those of AVX-512.
	tileRows = 6
)

// generateMatrix writes the kernels of internal/system/matrix, with a product for each number of columns.
func generateMatrix(m singles, suffix string, widths ...int) {
	for _, columns := range widths {
		generateProduct(m, fmt.Sprint("product", columns, suffix), columns*singleSize/m.width())
	}
	generateElementwise(m, "addRectified"+suffix, func(sum, x, zero, result vector) {
		m.move(result, sum)
		m.addSingles(sum, sum, x)
		m.replaceWhereAbove(result, sum, x, zero)
	})
	generateElementwise(m, "gate"+suffix, func(x, gradient, zero, result vector) {
		m.move(result, zero)
		m.replaceWhereAbove(result, gradient, x, zero)
	})
	generateMultiplyAddPeak(m, "peak"+suffix)
}

// product sets a panel of c to start + a·b, a tile at a time. A tile's sums stay in registers
// for the whole depth. Strides are in bytes.
type product struct {
	singles
	c, start, a      word    // the tile's first rows
	aRow, twoRows    word    // offsets within a
	aCol, bRow       word    // what one step of depth adds to thirds and to b
	thirds           [2]word // rows 0 and 3 of the tile in a, at the present depth
	b, depth, stride word
	sums             [tileRows][]vector
	row              []vector // of b
	factors          []vector
}

func generateProduct(m singles, name string, vectors int) {
	m.function(name, "c", "start", "a", "b", "rows", "depth", "cRow", "startRow", "aRow", "aCol", "bRow")
	p := product{
		singles: m, c: loaded(m, "c"), start: loaded(m, "start"), a: loaded(m, "a"),
		aRow: loaded(m, "aRow"), twoRows: loaded(m, "aRow"), aCol: loaded(m, "aCol"), bRow: loaded(m, "bRow"),
		thirds: [2]word{m.newWord(), m.newWord()}, b: m.newWord(), depth: m.newWord(),
		row: newVectors(m, vectors), factors: newVectors(m, 2),
	}
	p.stride = p.depth // they are never needed together
	for i := range p.sums {
		p.sums[i] = newVectors(m, vectors)
	}
	m.addWord(p.twoRows, p.aRow)
	rows := loaded(m, "rows")

	m.label("tile")
	m.jumpIfGreater(rows, tileRows-1, fmt.Sprint("rows", tileRows))
	for height := 1; height < tileRows; height++ {
		m.jumpIfEqual(rows, height, fmt.Sprint("rows", height))
	}
	m.ret()
	for height := 1; height < tileRows; height++ {
		p.tile(height)
		m.ret()
	}
	p.tile(tileRows)
	for range tileRows / 2 {
		m.addWord(p.a, p.twoRows)
	}
	advance(m, rows, -tileRows)
	m.jump("tile")
}

func (p product) tile(height int) {
	sums, thirds := p.sums[:height], p.thirds[:(height+2)/3]
	p.label(fmt.Sprint("rows", height))
	p.eachSum(sums, p.start, "startRow", func(sum vector, at address) { p.move(sum, at) })
	for _, third := range thirds {
		p.offsetWord(third, p.a, 0)
	}
	if len(thirds) > 1 {
		p.addWord(thirds[1], p.aRow)
		p.addWord(thirds[1], p.twoRows)
	}
	p.loadArgument(p.b, "b")
	p.loadArgument(p.depth, "depth")

	p.label(fmt.Sprint("step", height))
	for j, v := range p.row {
		p.move(v, p.b.at(j*p.width()))
	}
	p.prefetch(thirds[0].at(cacheLine)) // for the next tiles of a transposed a, whose stride no processor follows
	offsets := [3][]word{nil, {p.aRow}, {p.twoRows}}
	for i := range sums {
		factor := p.factors[i%2]
		p.loadFactor(factor, thirds[i/3], offsets[i%3]...)
		for j, sum := range sums[i] {
			p.multiplyAdd(sum, p.row[j], factor)
		}
	}
	for _, third := range thirds {
		p.addWord(third, p.aCol)
	}
	p.addWord(p.b, p.bRow)
	repeat(p, p.depth, fmt.Sprint("step", height))

	p.eachSum(sums, p.c, "cRow", func(sum vector, at address) { p.store(at, sum) })
}

// eachSum pairs a tile's sums with their places in a matrix, and moves the matrix past those rows.
func (p product) eachSum(sums [][]vector, matrix word, stride argument, do func(vector, address)) {
	p.loadArgument(p.stride, stride)
	for _, row := range sums {
		for j, sum := range row {
			do(sum, matrix.at(j*p.width()))
		}
		p.addWord(matrix, p.stride)
	}
}

// generateElementwise writes to[i] = f(to[i], from[i]), for a count of one vector or more.
func generateElementwise(m singles, name string, f func(to, from, zero, result vector)) {
	m.function(name, "to", "from", "count")
	to, from, count := loaded(m, "to"), loaded(m, "from"), loaded(m, "count")
	first, second, zero, result := m.newVector(), m.newVector(), m.newVector(), m.newVector()
	m.clear(zero)
	m.label("next")
	m.move(first, to.at(0))
	m.move(second, from.at(0))
	f(first, second, zero, result)
	m.store(to.at(0), result)
	advance(m, to, m.width())
	advance(m, from, m.width())
	advance(m, count, -m.width()/singleSize)
	m.jumpIfGreater(count, 0, "next")
	m.ret()
}

// peakRound is the number of multiply-adds in a round: enough to hide any latency.
const peakRound = 24

// generateMultiplyAddPeak writes a loop of multiply-adds that touches no memory.
func generateMultiplyAddPeak(m singles, name string) {
	m.function(name, "rounds")
	independent := peakRound
	if m.width() == 32 {
		independent /= 2 // AVX2 has 16 registers
	}
	rounds, zero, sums := loaded(m, "rounds"), m.newVector(), newVectors(m, independent)
	for _, v := range append(sums, zero) {
		m.clear(v)
	}
	m.label("round")
	for i := range peakRound {
		m.multiplyAdd(sums[i%independent], zero, zero)
	}
	repeat(m, rounds, "round")
	m.ret()
}
