package matrix

func available() []instructions { return []instructions{plain, neon} }

func (instructions) multiply(p *panel) {
	product16NEON(p.c, p.start, p.a, p.b, p.rows, p.depth, p.cRow, p.startRow, p.aRow, p.aCol, p.bRow)
}

func (instructions) addRectified(to, from *float32, count int) { addRectifiedNEON(to, from, count) }
func (instructions) gate(to, from *float32, count int)         { gateNEON(to, from, count) }

//go:noescape
func product16NEON(c, start, a, b *float32, rows, depth, cRow, startRow, aRow, aCol, bRow int)

//go:noescape
func addRectifiedNEON(to, from *float32, count int)

//go:noescape
func gateNEON(to, from *float32, count int)

// peakNEON multiplies and adds in registers alone, for BenchmarkProduct.
func peakNEON(rounds int)
