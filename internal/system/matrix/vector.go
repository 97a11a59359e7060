package matrix

// The assembly is called by name, and not through function values, so that its arguments do not escape.

const (
	elementBytes = 4
	// blockElements is how much of b is used for all rows of a before the next is begun: 24 KB, to stay in the first cache.
	blockElements = 6 << 10
	// blockDepth is the most rows of b in a block. A transposed a takes a cache line, and maybe a page, for each.
	blockDepth = 128
)

// widest is the most columns that each instruction set takes at once.
var widest = [...]int{avx2: 16, avx512: 64, neon: 16}

// panel is a product of so few columns that one call of the assembly takes them. Its strides are in bytes.
type panel struct {
	c, start, a, b                   *float32
	rows, columns, depth             int
	cRow, startRow, aRow, aCol, bRow int
}

// product is productPlain, for sizes from 1. A chain that is cut between blocks waits in c, which changes no bit.
func (set instructions) product(c, start []float32, startRow int, a, b []float32, s Shape) {
	width := evenPart(s.N/lanes, widest[set]/lanes) * lanes
	depth := evenPart(s.K, min(blockDepth, blockElements/width))
	for p := 0; p < s.K; p += depth {
		for j := 0; j < s.N; j += width {
			set.multiply(&panel{
				c: &c[j], start: &start[j], a: &a[p*s.ACol], b: &b[p*s.BRow+j],
				rows: s.M, columns: min(width, s.N-j), depth: min(depth, s.K-p),
				cRow: s.CRow * elementBytes, startRow: startRow * elementBytes,
				aRow: s.ARow * elementBytes, aCol: s.ACol * elementBytes, bRow: s.BRow * elementBytes,
			})
		}
		start, startRow = c, s.CRow
	}
}

// evenPart returns the size that cuts a total into the fewest and most even parts of at most limit.
func evenPart(total, limit int) int {
	parts := (total + limit - 1) / limit
	return (total + parts - 1) / parts
}
