package decode

import (
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/accel"
)

// onDevice opens the default OpenCL device. With -short, the tests are small enough for a simulator.
func onDevice(t *testing.T) (options Options, cases uint64) {
	t.Helper()
	backend, err := accel.Open("opencl", "")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	if testing.Short() {
		return Options{Backend: backend}, 12
	}
	return Options{Backend: backend}, 100
}

// The CPU would repair a device's mistakes, so these tests compare what the device itself returns.
func TestDeviceSweepsAndTracesPiecesAsTheCPUDoes(t *testing.T) {
	options, cases := onDevice(t)
	traced := 0
	for seed := range cases {
		rng := rand.New(rand.NewPCG(seed, 11))
		h := randomShape(rng, []int{3, 8, 20}[seed%3], 30).hsmm(rng)
		// Few sizes of work-group, since PoCL compiles for each. One is smaller than most models.
		options.Backend.Device().MaxGroupSize = []int{8, 3}[seed%2]
		options.Backend.Device().LaunchReads = 1 << (8 + seed%11) // from one step in a launch to all
		d, _ := newDecoder(h, [][]uint8{observations(rng, h, 1+rng.IntN(150)), sample(rng, h, 20)}, options)
		l := layout{piece: accel.Block << rng.IntN(4), margin: accel.Block << rng.IntN(3)}
		courses, w := d.cut(l), d.newWorker(l)
		if err := d.sweepOnDevice(t.Context(), courses, l.margin, func(*course, int) {}); err != nil {
			t.Fatal(err)
		}
		for _, c := range courses {
			for _, got := range c.pieces[:len(c.pieces)-1] {
				from, start := d.warmUp(got.start, l.margin)
				if start < got.start {
					from, _ = w.now.run(c, from, start, got.start)
				}
				to, shift := w.now.run(c, from, got.start, got.end)
				if !d.dense.Equal(got.From, from) || !d.dense.Equal(got.To, to) || got.Shift != shift && got.In.State >= 0 {
					t.Fatalf("seed %d: the checkpoints of the piece at %d differ", seed, got.start)
				}
				if got.In.State < 0 {
					continue
				}
				traced++
				if out, entries := w.now.Trace(got.In, nil); out != got.Out || !slices.Equal(entries, got.Entries) {
					t.Fatalf("seed %d, piece at %d: got %v, %v; want %v, %v", seed, got.start, got.Out, got.Entries, out, entries)
				}
			}
		}
	}
	if traced < 2*int(cases) {
		t.Errorf("only %d pieces were traced", traced)
	}
}

func TestDeviceGuessesAreRightWithOrdinaryMargins(t *testing.T) {
	options, _ := onDevice(t)
	rng := rand.New(rand.NewPCG(1, 12))
	h := shape{states: 3, longest: 10, symbols: 4}.hsmm(rng)
	d, _ := newDecoder(h, [][]uint8{sample(rng, h, 2500)}, options)
	l := d.deviceLayout(t.Context())
	c := d.cut(l)[0]
	if err := d.sweepOnDevice(t.Context(), []*course{c}, l.margin, func(*course, int) {}); err != nil {
		t.Fatal(err)
	}
	guesses, w := slices.Clone(c.pieces), d.newWorker(l)
	if err := w.join(t.Context(), c); err != nil {
		t.Fatal(err)
	}
	for i := range len(c.pieces) - 1 {
		if i > 0 && !d.dense.Equal(guesses[i].From, guesses[i-1].To) || guesses[i].In != c.pieces[i+1].Out {
			t.Errorf("the CPU would have to sweep piece %d again", i)
		}
	}
}

func TestDeviceMatchesBrick(t *testing.T) {
	options, cases := onDevice(t)
	device := options.Backend.Device()
	device.MaxGroupSize, device.MaxAllocation = 8, 1<<19 // so that it takes several batches
	checkAgainstBrick(t, cases/4, []accel.Backend{options.Backend})
}

func TestASmallDeviceGetsSmallPiecesOrAnError(t *testing.T) {
	options, _ := onDevice(t)
	rng := rand.New(rand.NewPCG(1, 13))
	h := shape{states: 3, longest: 10, symbols: 4}.hsmm(rng)
	symbols := [][]uint8{sample(rng, h, 500)}
	want, _ := Viterbi(t.Context(), h, symbols, Options{})
	options.Backend.Device().MaxAllocation = 20_000
	if got, err := Viterbi(t.Context(), h, symbols, options); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the paths differ: %v", err)
	}
	options.Backend.Device().MaxAllocation = 100
	if _, err := Viterbi(t.Context(), h, symbols, options); err == nil || !strings.Contains(err.Error(), "too small") {
		t.Errorf("got %v", err)
	}
}

func TestSparseOnDeviceAgreesWithItsDefinition(t *testing.T) {
	options, cases := onDevice(t)
	options.Backend.Device().MaxAllocation = 1 << 16 // so that it takes several batches
	for seed := range 2 * cases {
		rng := rand.New(rand.NewPCG(seed, 14))
		toy := newToyLattice(rng, []int{0, 1, 5, 40, 200}[seed%5])
		sparse, err := NewSparse(toy.laws, 1+rng.IntN(120))
		if err != nil {
			t.Fatal(err)
		}
		options.Backend.Device().LaunchReads = 1 << (7 + seed%11)
		want := toy.definedViterbi()
		got, err := sparse.Viterbi(t.Context(), []int{toy.length(), toy.length()}, toy.compile, options)
		if err != nil || !reflect.DeepEqual(got, []SparsePath{want, want}) {
			t.Fatalf("seed %d: got %v, %v; want twice %v", seed, got, err, want)
		}
	}
}
