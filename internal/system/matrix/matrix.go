// Package matrix holds the float32 kernels of a small neural network: plain Go, AVX2, AVX-512 and NEON.
// All give the same bits, except that one NaN may stand for another. accel/gen writes the assembly.
//
// A slice that is written must not overlap one that is read. Sizes that do not fit their slices panic.
package matrix

import "fmt"

// lanes is what every row's length is a multiple of.
const lanes = 16

// Kernels is the kernels of one instruction set. The zero value is plain Go.
type Kernels struct{ set instructions }

type instructions uint8

const (
	plain instructions = iota
	avx2
	avx512
	neon
)

var names = [...]string{plain: "scalar", avx2: "avx2", avx512: "avx512", neon: "neon"}

// For returns the kernels for one of accel's back ends, by name. "opencl" takes the CPU's best.
// "brick", and any that this CPU cannot run, take plain Go.
func For(backend string) Kernels {
	sets := available()
	if backend == "opencl" || backend == "auto" {
		return Kernels{sets[len(sets)-1]}
	}
	for _, set := range sets {
		if names[set] == backend {
			return Kernels{set}
		}
	}
	return Kernels{}
}

// Shape describes the product of an M×K matrix a and a K×N matrix b. N is a multiple of 16. The rest are
// strides, in elements: a's element is a[i*ARow+p*ACol], b's is b[p*BRow+j] and the result's is c[i*CRow+j].
// Rows of a and of b may overlap, as in a convolution, and ARow = 1 transposes a. Rows of c may not overlap.
type Shape struct{ M, N, K, ARow, ACol, BRow, CRow int }

// MulAdd adds a·b to c. Each element is one chain of fused multiply-adds in order of p,
// starting from its value in c.
func (k Kernels) MulAdd(c, a, b []float32, s Shape) { k.product(c, c, s.CRow, a, b, s) }

// MulBias sets c to a·b + bias. It is MulAdd with each chain starting from bias[j].
func (k Kernels) MulBias(c, a, b, bias []float32, s Shape) { k.product(c, bias, 0, a, b, s) }

func (k Kernels) product(c, start []float32, startRow int, a, b []float32, s Shape) {
	if s.N%lanes != 0 || min(s.M, s.N, s.K, s.ARow, s.ACol, s.BRow, s.CRow) < 0 || s.M > 1 && s.CRow < s.N {
		panic(fmt.Sprintf("matrix: no product has the shape %+v", s))
	}
	if !holds(c, s.M, s.CRow, s.N, 1) || !holds(start, s.M, startRow, s.N, 1) ||
		!holds(a, s.M, s.ARow, s.K, s.ACol) || !holds(b, s.K, s.BRow, s.N, 1) {
		panic(fmt.Sprintf("matrix: a slice is too short for the shape %+v", s))
	}
	switch {
	case s.M == 0 || s.N == 0:
	case k.set == plain || s.K == 0:
		productPlain(c, start, startRow, a, b, s)
	default:
		k.set.product(c, start, startRow, a, b, s)
	}
}

// holds reports whether x holds every element of a matrix.
func holds(x []float32, rows, rowStride, columns, columnStride int) bool {
	return rows == 0 || columns == 0 || (rows-1)*rowStride+(columns-1)*columnStride < len(x)
}

// AddRectified adds x[i] to sum[i] where x[i] > 0. Both have one length, a multiple of 16.
func (k Kernels) AddRectified(sum, x []float32) {
	checkPair(sum, x)
	if k.set == plain || len(x) == 0 {
		addRectifiedPlain(sum, x)
	} else {
		k.set.addRectified(&sum[0], &x[0], len(x))
	}
}

// Gate sets x[i] to gradient[i] where x[i] > 0, and to 0 elsewhere. Both have one length, a multiple of 16.
func (k Kernels) Gate(x, gradient []float32) {
	checkPair(x, gradient)
	if k.set == plain || len(x) == 0 {
		gatePlain(x, gradient)
	} else {
		k.set.gate(&x[0], &gradient[0], len(x))
	}
}

func checkPair(a, b []float32) {
	if len(a) != len(b) || len(a)%lanes != 0 {
		panic(fmt.Sprintf("matrix: lengths %d and %d are not one multiple of %d", len(a), len(b), lanes))
	}
}
