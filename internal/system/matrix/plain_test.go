package matrix

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func exactMultiplyAdd(a, b, c float32) float32 {
	exact := func(x float32) *big.Float { return big.NewFloat(float64(x)).SetPrec(1000) }
	sum := exact(a)
	rounded, _ := sum.Mul(sum, exact(b)).Add(sum, exact(c)).Float32()
	return rounded
}

// nearTie returns a product that is a hair short of half a unit in c's last place.
func nearTie(random *rand.Rand) (a, b, c float32) {
	unit := random.IntN(254) - 149 // the exponent of that last place
	digits := 1<<23 + random.IntN(1<<23)
	if random.IntN(4) == 0 {
		unit, digits = -149, digits>>random.IntN(24) // subnormal
	}
	hair, sign := math.Ldexp(1, -15-random.IntN(9)), func() float64 { return float64(1 - 2*random.IntN(2)) }
	a = float32(math.Ldexp(sign()*(1+hair), unit/2))
	b = float32(math.Ldexp(1-hair, unit-unit/2-1))
	return a, b, float32(math.Ldexp(sign()*float64(digits), unit))
}

func TestMultiplyAddRoundsOnce(t *testing.T) {
	random, traps := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 20000 {
		a, b, c := nearTie(random)
		if trial%2 == 0 {
			x := normal(random, 3)
			a, b, c = x[0], x[1], x[2]
		}
		want := exactMultiplyAdd(a, b, c)
		if float32(math.FMA(float64(a), float64(b), float64(c))) != want {
			traps++
		}
		for _, set := range available() {
			got := slices.Repeat([]float32{c}, lanes)
			Kernels{set}.MulAdd(got, []float32{a}, slices.Repeat([]float32{b}, lanes), Shape{M: 1, N: lanes, K: 1})
			if !sameBits(got[0], want) {
				t.Fatalf("%s: %x * %x + %x = %x, want %x", names[set], a, b, c, got[0], want)
			}
		}
	}
	if traps < 1000 {
		t.Errorf("only %d cases would go wrong if rounded twice", traps)
	}
}

func TestPlainProductIsItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		s := randomShape(random, 1+random.IntN(4), lanes*(1+random.IntN(2)), 1+random.IntN(9))
		cSize, aSize, bSize := sizes(s)
		c, a, b, bias := normal(random, cSize), normal(random, aSize), normal(random, bSize), normal(random, s.N)
		a[random.IntN(aSize)], a[random.IntN(aSize)] = 0, 1
		added, biased := slices.Clone(c), slices.Clone(c)
		Kernels{}.MulAdd(added, a, b, s)
		Kernels{}.MulBias(biased, a, b, bias, s)
		for i := range s.M {
			for j := range s.N {
				at := i*s.CRow + j
				fromC, fromBias := c[at], bias[j]
				for p := range s.K {
					x, y := a[i*s.ARow+p*s.ACol], b[p*s.BRow+j]
					fromC, fromBias = exactMultiplyAdd(x, y, fromC), exactMultiplyAdd(x, y, fromBias)
				}
				if added[at] != fromC || biased[at] != fromBias {
					t.Fatalf("%+v at %d, %d: got %v and %v, want %v and %v", s, i, j, added[at], biased[at], fromC, fromBias)
				}
			}
		}
	}
}

func TestPlainRectifiers(t *testing.T) {
	row := func(x ...float32) []float32 { return slices.Repeat(x, lanes/len(x)) }
	x, sum := row(2, -3, 0, float32(math.NaN())), row(10, 20, 30, 40)
	if (Kernels{}).AddRectified(sum, x); !slices.Equal(sum, row(12, 20, 30, 40)) {
		t.Errorf("AddRectified gave %v", sum)
	}
	if (Kernels{}).Gate(x, row(-5, 6, 7, 8)); !slices.Equal(x, row(-5, 0, 0, 0)) {
		t.Errorf("Gate gave %v", x)
	}
}
