package matrix

import "math"

// productPlain sets c to start + a·b.
func productPlain(c, start []float32, startRow int, a, b []float32, s Shape) {
	for i := range s.M {
		sums := c[i*s.CRow:][:s.N]
		copy(sums, start[i*startRow:])
		for p := range s.K {
			addMultiple(sums, a[i*s.ARow+p*s.ACol], b[p*s.BRow:])
		}
	}
}

// belowHalf masks the bits of a float64 that are all zero if it lies halfway between two float32s.
const belowHalf = 1<<(52-23-1) - 1

// addMultiple adds factor*row[j] to each sums[j], rounding once.
//
// In float64 the product is exact, but the sum is rounded, and then rounded again to float32. That goes
// wrong only if the first rounding lands halfway between two float32s.
func addMultiple(sums []float32, factor float32, row []float32) {
	row = row[:len(sums)]
	if factor == 0 || factor == 1 { // most of a network's inputs; the product is exact in float32 too
		for j, x := range row {
			sums[j] += float32(factor * x)
		}
		return
	}
	wide := float64(factor)
	for j, x := range row {
		product, term := float64(wide*float64(x)), float64(sums[j])
		sum := product + term
		if math.Float64bits(sum)&belowHalf == 0 {
			sum = towardExact(sum, product, term)
		}
		sums[j] = float32(sum)
	}
}

// towardExact moves sum, which is a + b rounded, one step toward the exact value.
func towardExact(sum, a, b float64) float64 {
	part := sum - a
	lost := (a - (sum - part)) + (b - part) // Knuth's two-sum
	if sum < 0 {
		lost = -lost
	}
	bits := math.Float64bits(sum)
	if lost > 0 {
		bits++
	} else if lost < 0 {
		bits--
	}
	return math.Float64frombits(bits)
}

func addRectifiedPlain(sum, x []float32) {
	for i, value := range x {
		if value > 0 {
			sum[i] += value
		}
	}
}

func gatePlain(x, gradient []float32) {
	for i, value := range x {
		x[i] = 0
		if value > 0 {
			x[i] = gradient[i]
		}
	}
}
