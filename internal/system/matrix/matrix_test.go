package matrix

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func sameBits(a, b float32) bool {
	return math.Float32bits(a) == math.Float32bits(b) || math.IsNaN(float64(a)) && math.IsNaN(float64(b))
}

func normal(random *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(random.NormFloat64())
	}
	return x
}

var (
	harmless = []float32{0, float32(math.Copysign(0, -1)), 1, -1, 1e-20, -1e-42}
	extreme  = append([]float32{math.MaxFloat32, float32(math.Inf(1)), float32(math.Inf(-1)), float32(math.NaN())}, harmless...)
)

// guarded is a slice at any alignment, between sentinels.
type guarded struct {
	all      []float32
	from, to int
}

// newGuarded draws numbers, of which a quarter are special.
func newGuarded(random *rand.Rand, n int, special []float32) guarded {
	from := lanes + random.IntN(lanes)
	all := normal(random, from+n+4*lanes)
	for range n / 4 {
		all[from+random.IntN(n)] = special[random.IntN(len(special))]
	}
	return guarded{all, from, from + n}
}

func (g guarded) inner() []float32 { return g.all[g.from:g.to] }

// compare runs a kernel on copies of its operands, and wants what plain Go leaves in them and round them.
func compare(t *testing.T, what Shape, operands []guarded, kernel func(k Kernels, x [][]float32)) {
	t.Helper()
	run := func(set instructions) (all []float32) {
		var copies, inner [][]float32
		for _, g := range operands {
			g.all = slices.Clone(g.all)
			copies, inner = append(copies, g.all), append(inner, g.inner())
		}
		kernel(Kernels{set}, inner)
		return slices.Concat(copies...)
	}
	want := run(plain)
	for _, set := range available()[1:] {
		if !slices.EqualFunc(run(set), want, sameBits) {
			t.Fatalf("%s differs from plain Go for %+v", names[set], what)
		}
	}
}

func sizes(s Shape) (c, a, b int) {
	return (s.M-1)*s.CRow + s.N, (s.M-1)*s.ARow + (s.K-1)*s.ACol + 1, (s.K-1)*s.BRow + s.N
}

// randomShape draws strides that make rows coincide, overlap, touch or lie apart.
func randomShape(random *rand.Rand, m, n, k int) Shape {
	s := Shape{M: m, N: n, K: k, ARow: random.IntN(k + 3), ACol: 1, BRow: random.IntN(n + 9), CRow: n + random.IntN(3)}
	if random.IntN(2) == 0 {
		s.ARow, s.ACol = 1, random.IntN(m+3)
	}
	return s
}

func TestProductsMatchPlainGo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for m := 1; m <= 19; m++ {
		for n := lanes; n <= 9*lanes; n += lanes {
			for _, k := range []int{1, 2, 3 + random.IntN(30), 1 + random.IntN(2*blockElements/n)} {
				s, special := randomShape(random, m, n, k), harmless
				if k <= 2 {
					special = extreme // which would turn every longer chain to NaN
				}
				cSize, aSize, bSize := sizes(s)
				var operands []guarded
				for _, size := range []int{cSize, aSize, bSize, n} {
					operands = append(operands, newGuarded(random, size, special))
				}
				compare(t, s, operands, func(k Kernels, x [][]float32) { k.MulAdd(x[0], x[1], x[2], s) })
				compare(t, s, operands, func(k Kernels, x [][]float32) { k.MulBias(x[0], x[1], x[2], x[3], s) })
			}
		}
	}
}

func TestRectifiersMatchPlainGo(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for n := 0; n <= 60*lanes; n += lanes {
		operands := []guarded{newGuarded(random, n, extreme), newGuarded(random, n, extreme)}
		compare(t, Shape{N: n}, operands, func(k Kernels, x [][]float32) { k.AddRectified(x[0], x[1]) })
		compare(t, Shape{N: n}, operands, func(k Kernels, x [][]float32) { k.Gate(x[0], x[1]) })
	}
}

func TestEmptyProducts(t *testing.T) {
	k, c, bias := For("auto"), make([]float32, lanes), slices.Repeat([]float32{3}, lanes)
	k.MulAdd(nil, nil, c, Shape{N: lanes, K: 1})
	if k.MulBias(c, nil, nil, bias, Shape{M: 1, N: lanes}); !slices.Equal(c, bias) {
		t.Errorf("a product of no depth gave %v, not the bias", c)
	}
}

func TestMisfitsPanic(t *testing.T) {
	k, x := For("auto"), func(n int) []float32 { return make([]float32, n, 100) }
	s := Shape{M: 2, N: 16, K: 3, ARow: 3, ACol: 1, BRow: 16, CRow: 16}
	k.MulBias(x(32), x(6), x(48), x(16), s)
	for name, call := range map[string]func(){
		"short c":         func() { k.MulAdd(x(31), x(6), x(48), s) },
		"short a":         func() { k.MulAdd(x(32), x(5), x(48), s) },
		"short b":         func() { k.MulAdd(x(32), x(6), x(47), s) },
		"short bias":      func() { k.MulBias(x(32), x(6), x(48), x(15), s) },
		"ragged rows":     func() { k.MulAdd(x(32), x(6), x(48), Shape{M: 1, N: 8, K: 1}) },
		"overlapping c":   func() { k.MulAdd(x(32), x(6), x(48), Shape{M: 2, N: 16, K: 1, CRow: 8}) },
		"negative stride": func() { k.MulAdd(x(32), x(6), x(48), Shape{M: 1, N: 16, K: 2, ACol: -1}) },
		"unequal lengths": func() { k.Gate(x(32), x(16)) },
		"ragged length":   func() { k.AddRectified(x(8), x(8)) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}

func TestForChoosesByName(t *testing.T) {
	sets := available()
	want := map[string]instructions{"brick": plain, "avx2": plain, "neon": plain, "opencl": sets[len(sets)-1]}
	for _, set := range sets {
		want[names[set]] = set
	}
	for name, set := range want {
		if got := For(name).set; got != set {
			t.Errorf("%s takes %s, want %s", name, names[got], names[set])
		}
	}
}
