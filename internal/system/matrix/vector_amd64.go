package matrix

import "golang.org/x/sys/cpu"

// available lists the instruction sets that this CPU runs, slowest first.
func available() []instructions {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []instructions{plain}
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ:
		return []instructions{plain, avx2}
	default:
		return []instructions{plain, avx2, avx512}
	}
}

func (set instructions) multiply(p *panel) {
	switch {
	case set == avx2:
		product16AVX2(p.c, p.start, p.a, p.b, p.rows, p.depth, p.cRow, p.startRow, p.aRow, p.aCol, p.bRow)
	case p.columns == 16:
		product16AVX512(p.c, p.start, p.a, p.b, p.rows, p.depth, p.cRow, p.startRow, p.aRow, p.aCol, p.bRow)
	case p.columns == 32:
		product32AVX512(p.c, p.start, p.a, p.b, p.rows, p.depth, p.cRow, p.startRow, p.aRow, p.aCol, p.bRow)
	case p.columns == 48:
		product48AVX512(p.c, p.start, p.a, p.b, p.rows, p.depth, p.cRow, p.startRow, p.aRow, p.aCol, p.bRow)
	default:
		product64AVX512(p.c, p.start, p.a, p.b, p.rows, p.depth, p.cRow, p.startRow, p.aRow, p.aCol, p.bRow)
	}
}

func (set instructions) addRectified(to, from *float32, count int) {
	if set == avx2 {
		addRectifiedAVX2(to, from, count)
	} else {
		addRectifiedAVX512(to, from, count)
	}
}

func (set instructions) gate(to, from *float32, count int) {
	if set == avx2 {
		gateAVX2(to, from, count)
	} else {
		gateAVX512(to, from, count)
	}
}

//go:noescape
func product16AVX2(c, start, a, b *float32, rows, depth, cRow, startRow, aRow, aCol, bRow int)

//go:noescape
func addRectifiedAVX2(to, from *float32, count int)

//go:noescape
func gateAVX2(to, from *float32, count int)

//go:noescape
func product16AVX512(c, start, a, b *float32, rows, depth, cRow, startRow, aRow, aCol, bRow int)

//go:noescape
func product32AVX512(c, start, a, b *float32, rows, depth, cRow, startRow, aRow, aCol, bRow int)

//go:noescape
func product48AVX512(c, start, a, b *float32, rows, depth, cRow, startRow, aRow, aCol, bRow int)

//go:noescape
func product64AVX512(c, start, a, b *float32, rows, depth, cRow, startRow, aRow, aCol, bRow int)

//go:noescape
func addRectifiedAVX512(to, from *float32, count int)

//go:noescape
func gateAVX512(to, from *float32, count int)

// peakAVX2 and peakAVX512 multiply and add in registers alone, for BenchmarkProduct.
func peakAVX2(rounds int)
func peakAVX512(rounds int)
