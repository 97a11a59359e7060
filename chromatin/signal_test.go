package chromatin

import (
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
	"github.com/annotate/annotate/model"
)

func measured(cell, mark string, kind Kind, values ...float64) Measurement {
	return Measurement{Cell: cell, Mark: mark, Kind: kind, Chromosomes: []string{"chr1"}, Read: func(string) (_, _ []float64) { return values, nil }}
}

func join(measurements ...Measurement) (*Tracks, error) {
	var signals []*Signal
	for _, m := range measurements {
		s, err := m.Pack()
		if err != nil {
			return nil, err
		}
		signals = append(signals, s)
	}
	return Join(signals)
}

func mustJoin(t testing.TB, measurements ...Measurement) *Tracks {
	t.Helper()
	tracks, err := join(measurements...)
	if err != nil {
		t.Fatal(err)
	}
	return tracks
}

// In strongAndWeak the first two states differ only in strength, and both lie far above the background.
// They have the same lengths, and the same states follow them.
var strongAndWeak = struct {
	means [][]float64
	chain hsmm.Chain
}{
	[][]float64{{120, 60}, {40, 20}, {1, 1}},
	hsmm.Chain{
		Start: []float64{0, 0, 1}, Transitions: [][]float64{{0, 0, 1}, {0, 0, 1}, {0.5, 0.5, 0}},
		Durations: []model.Duration{hsmm.Geometric(12, 0), hsmm.Geometric(12, 0), hsmm.Geometric(150, 0)},
	},
}

// worstRecall returns the least share of a true state's bins that a model gives its number.
func worstRecall(t *testing.T, m *Model, tracks *Tracks, cell string, truth []decode.Segment) float64 {
	t.Helper()
	segments, err := m.Segment(t.Context(), tracks, cell, decode.Options{})
	if err != nil {
		t.Fatal(err)
	}
	var found []int
	for _, s := range segments {
		found = append(found, slices.Repeat([]int{s.State - 1}, (s.End-s.Start)/m.BinSize())...)
	}
	bins, right := make([]float64, m.States()), make([]float64, m.States())
	for _, s := range truth {
		for _, state := range found[s.Start:s.End] {
			if bins[s.State]++; state == s.State {
				right[state]++
			}
		}
	}
	worst := 1.0
	for state := range bins {
		worst = min(worst, right[state]/bins[state])
	}
	return worst
}

func checkMeans(t *testing.T, m *Model, want [][]float64, scale, tolerance float64) {
	t.Helper()
	for state, row := range m.p.means() {
		for mark, mean := range row {
			if math.Abs(mean/scale/want[state][mark]-1) > tolerance {
				t.Fatalf("the means are %.2f, want %v times %v", m.p.means(), scale, want)
			}
		}
	}
}

func TestStatesThatDifferOnlyInStrength(t *testing.T) {
	const bins, variance = 40_000, 0.1
	random := rand.New(rand.NewPCG(1, 1))
	path := hsmmtest.Path(random, &strongAndWeak.chain, bins)
	counts := hsmmtest.Counts(random, strongAndWeak.means, variance, path)
	tracks := mustJoin(t, measured("K", "a", Counts, counts[0]...), measured("K", "b", Counts, counts[1]...))
	for _, baumWelch := range []bool{false, true} {
		m := mustTrain(t, tracks, 3, Options{BaumWelch: baumWelch})
		checkMeans(t, m, strongAndWeak.means, 1, 0.04)
		if d := m.p.Dispersion; math.Abs(d.Total/variance-1) > 0.15 || d.Shares > 0.002 {
			t.Errorf("the dispersion is %+v", d)
		}
		if gap := hsmmtest.LawDistance(m.p.Durations[0], strongAndWeak.chain.Durations[0], 100); gap > 0.1 {
			t.Errorf("the lengths are off by %.2f", gap)
		}
		if recall := worstRecall(t, m, tracks, "K", path); recall < 0.97 {
			t.Errorf("a state has only %.2f of its bins", recall)
		}
	}

	text := []byte("K\tchr1\na\tb\n")
	for bin := range bins { // at the Poisson tail of 1e-4, for means of 6.9 and 3.9
		text = append(text, "01"[min(int(counts[0][bin])/19, 1)], '\t', "01"[min(int(counts[1][bin])/13, 1)], '\n')
	}
	binarized := mustParse(t, string(text))
	if recall := worstRecall(t, mustTrain(t, binarized, 3, Options{}), binarized, "K", path); recall > 0.9 {
		t.Errorf("binarizing finds %.2f of each state too, so the case is too easy", recall)
	}
}

func TestSignalInAnyUnitGivesItsParameters(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	path := hsmmtest.Path(random, &strongAndWeak.chain, 20_000)
	var values []float64
	for _, s := range path { // log-normal, which asinh makes normal where it is strong
		for range s.End - s.Start {
			values = append(values, strongAndWeak.means[s.State][0]*math.Exp(0.25*random.NormFloat64()-0.25*0.25/2))
		}
	}
	for _, unit := range []float64{1, 1e-4} {
		scaled := slices.Clone(values)
		for bin := range scaled {
			scaled[bin] *= unit
		}
		tracks := mustJoin(t, measured("K", "a", Continuous, scaled...))
		m := mustTrain(t, tracks, 3, Options{})
		checkMeans(t, m, strongAndWeak.means, unit, 0.04)
		if recall := worstRecall(t, m, tracks, "K", path); recall < 0.97 || math.Abs(m.p.Spreads[0][0]-0.25) > 0.02 {
			t.Errorf("unit %v: recall %.2f, spreads %.3f", unit, recall, m.p.Spreads)
		}
	}
}

// Deep has four times the reads of Shallow, which lacks a mark. A third of Deep is amplified threefold, as its control shows.
func TestDepthControlsAndMissingMarks(t *testing.T) {
	const bins = 30_000
	random := rand.New(rand.NewPCG(3, 3))
	path := hsmmtest.Path(random, &strongAndWeak.chain, bins)
	draw := func(depth float64) [][]float64 {
		means := hsmm.CloneMatrix(strongAndWeak.means)
		for _, row := range means {
			row[0], row[1] = depth*row[0], depth*row[1]
		}
		return hsmmtest.Counts(random, means, 0.05, path)
	}
	plain, amplified := draw(1.2), draw(3.6)
	background := slices.Concat(slices.Repeat([]float64{1.8}, bins/3), slices.Repeat([]float64{0.6}, 2*bins/3))
	all := []Measurement{measured("Shallow", "a", Counts, draw(0.5)[0]...)}
	for mark, name := range []string{"a", "b"} {
		m, values := measured("Deep", name, Counts), slices.Concat(amplified[mark][:bins/3], plain[mark][bins/3:])
		m.Control, m.Read = "input", func(string) (_, _ []float64) { return values, background }
		all = append(all, m)
	}
	tracks := mustJoin(t, all...)
	m := mustTrain(t, tracks, 3, Options{})
	for _, cell := range tracks.Cells() {
		if recall := worstRecall(t, m, tracks, cell, path); recall < 0.95 {
			t.Errorf("%s: a state has only %.2f of its bins", cell, recall)
		}
	}
	other := draw(8)
	deeper := mustJoin(t, measured("New", "b", Counts, other[1]...), measured("New", "unknown", Counts, other[0]...))
	if recall := worstRecall(t, m, deeper, "New", path); recall < 0.95 {
		t.Errorf("in a new cell, a state has only %.2f of its bins", recall)
	}
}

func mixedTracks(t testing.TB, bins int) *Tracks {
	random := rand.New(rand.NewPCG(4, 4))
	counts := hsmmtest.Counts(random, [][]float64{{9, 3, 0.9, 30}, {4, 4, 0.5, 10}, {1, 1, 0.01, 3}}, 0.3, hsmmtest.Path(random, &known().Chain, bins))
	counts[3][0] = math.NaN()
	return mustJoin(t, measured("K", "a", Counts, counts[0]...), measured("K", "b", Counts, counts[1]...),
		measured("K", "peak", Presence, counts[2]...), measured("K", "wave", Continuous, counts[3]...))
}

func TestSameSignalModelOnAnyThreadsAndBackend(t *testing.T) {
	tracks, want := mixedTracks(t, 2500), ""
	for i, backend := range accel.Available() {
		options := decode.Options{Threads: 1 + i, Backend: backend}
		got := modelAndSegments(t, tracks, 3, "K", Options{Options: options, BaumWelch: true})
		if want = cmp.Or(want, got); got != want {
			t.Errorf("%v on %d threads gives other results", backend, options.Threads)
		}
	}
}

func TestCompareSuggestsTheTrueSizeFromSignal(t *testing.T) {
	tracks := mixedTracks(t, 3000)
	var models []*Model
	for states := 2; states <= 4; states++ {
		models = append(models, mustTrain(t, tracks, states, Options{}))
	}
	if c, err := Compare(t.Context(), tracks, models, decode.Options{}); err != nil || c.Suggested != 3 {
		t.Errorf("got %+v, error %v", c, err)
	}
}

func TestConstantMarksAndOutliersDoNotDerailTraining(t *testing.T) {
	const bins = 6000
	random := rand.New(rand.NewPCG(5, 5))
	path := hsmmtest.Path(random, &strongAndWeak.chain, bins)
	counts := hsmmtest.Counts(random, strongAndWeak.means, 0.05, path)
	for _, s := range path {
		if s.State == 2 { // a state without variance
			clear(counts[1][s.Start:s.End])
		}
	}
	counts[0][path[0].End] = 1e7
	tracks := mustJoin(t, measured("K", "a", Counts, counts[0]...), measured("K", "b", Continuous, counts[1]...),
		measured("K", "flat", Continuous, slices.Repeat([]float64{7}, bins)...), measured("K", "none", Counts, make([]float64, bins)...))
	for _, baumWelch := range []bool{false, true} {
		m := mustTrain(t, tracks, 3, Options{BaumWelch: baumWelch})
		if recall := worstRecall(t, m, tracks, "K", path); recall < 0.9 || len(tracks.Warnings()) != 3 {
			t.Errorf("recall %.2f, warnings %q, means %.2f", recall, tracks.Warnings(), m.p.means())
		}
	}
	for _, kind := range []Kind{Counts, Continuous, Presence} {
		for _, values := range [][]float64{{1}, make([]float64, 50), slices.Repeat([]float64{3}, 50)} {
			flat := mustJoin(t, measured("K", "a", kind, values...))
			if _, warnings, err := resultsOf(t, mustTrain(t, flat, 4, Options{}), flat); err != nil || len(warnings) == 0 {
				t.Errorf("%s %v: warnings %q, error %v", kind, values[0], warnings, err)
			}
		}
	}
}

func savedSignalModel(t testing.TB) string {
	t.Helper()
	return modelText(t, "chromatin-2.json")
}

func TestScoresAreThoseOfTheStatedLaws(t *testing.T) {
	m, err := Load(strings.NewReader(savedSignalModel(t)))
	if err != nil {
		t.Fatal(err)
	}
	// The means of a and b are twice the model's levels, and that of wave is 5.
	a, b, peak, wave := []float64{0, 13, 1, 2}, []float64{0, 3, 7, 0}, []float64{0, 1, 0, 1}, []float64{1, 12, -2, 5}
	tracks := mustJoin(t, measured("K", "a", Counts, a...), measured("K", "b", Counts, b...), measured("K", "peak", Presence, peak...), measured("K", "wave", Continuous, wave...))
	rows := make([]float64, 2*len(a))
	signalFamily{newSignalSample(windowsOf(tracks.tracks...), m.p.Marks, m.p.Scales), &m.p}.Sources().Sources[0].Score(rows, 2, 0, len(a))
	lg := func(x float64) float64 { y, _ := math.Lgamma(x); return y }
	ways := func(x, size float64) float64 { return lg(x+size) - lg(size) - lg(x+1) }
	for i, got := range rows {
		bin, means, spread := i/2, m.p.Emissions[i%2], m.p.Spreads[i%2][3]
		total, mean, size := a[bin]+b[bin], 2*(means[0]+means[1]), 1/0.3
		want := ways(total, size) + size*math.Log(size/(size+mean)) + total*math.Log(mean/(size+mean))
		want += ways(a[bin], 20*means[0]/mean) + ways(b[bin], 20*means[1]/mean) - ways(total, 10)
		want += math.Log(math.Abs(1 - peak[bin] - means[2]))
		z := (math.Round(math.Asinh(wave[bin]/5)*signalSteps)/signalSteps - means[3]) / spread
		if want -= z*z/2 + math.Log(spread*math.Sqrt(2*math.Pi)); math.Abs(got-want) > 2e-3 {
			t.Errorf("bin %d, state %d: got %v, want %v", bin, i%2, got, want)
		}
	}
}

func TestCountsAreKeptWithinOnePercent(t *testing.T) {
	for count := range maxCount + 1 {
		code := countCode(count)
		if kept := countOf(code); code >= countCodes || countCode(int(kept)) != code || math.Abs(kept-float64(count)) > 0.01*float64(count) {
			t.Fatalf("%d is kept as %v", count, kept)
		}
	}
}

// This is all that gonum is ever asked here, so the same sum on two processors shows that they agree.
func TestWaysAreTheSameOnEveryProcessor(t *testing.T) {
	sum := crc32.NewIEEE()
	for step := leastSize; step <= mostSize; step++ {
		for _, x := range logWaysAt(step) {
			sum.Write(binary.AppendVarint(nil, int64(x*waysResolution)))
		}
	}
	if got := sum.Sum32(); got != 0x2c0a1855 {
		t.Errorf("the checksum is %#x", got)
	}
}

func TestBadMeasurements(t *testing.T) {
	for want, given := range map[string][]Measurement{
		"a of K is -1 in bin 2 of chr1":  {measured("K", "a", Counts, 1, -1)},
		"a of K is NaN in bin 1 of chr1": {measured("K", "a", Counts, math.NaN())},
		"a of K is +Inf":                 {measured("K", "a", Continuous, math.Inf(1))},
		"a mark needs one kind of file":  {measured("K", "a", Counts, 1), measured("L", "a", Continuous, 1)},
		"is given twice":                 {measured("K", "a", Counts, 1), measured("K", "a", Counts, 1)},
		"differ on how many bins":        {measured("K", "a", Counts, 1), measured("K", "b", Counts, 1, 2)},
		"hold no bins":                   nil,
	} {
		if _, err := join(given...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRefusalsOfASignalModelNameTheField(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"peaks"`, `"bumps"`, `model.scales[2].kind: is "bumps"`},
		{`"level": 2`, `"level": 0`, "model.scales[0].level: is 0"},
		{"[6, 2", "[-6, 2", "model.emissions[0][0]: is -6"},
		{"0, 0.25]", "0, 0]", "model.spreads[1][3]: is 0"},
		{"[0, 0, 0, 0.5],", "", "model.spreads: has 1 entries"},
		{`"total": 0.3`, `"total": -1`, "model.dispersion.total: is -1"},
	} {
		_, err := Load(strings.NewReader(strings.Replace(savedSignalModel(t), c.old, c.replacement, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got error %v, want %q", c.replacement, err, c.want)
		}
	}
}

// A model of signal that opens must be usable, or say why not.
func FuzzSignalModel(f *testing.F) {
	tracks := mixedTracks(f, 30)
	f.Add(savedSignalModel(f))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Load(strings.NewReader(text))
		if err != nil {
			return
		}
		if err := m.Save(io.Discard); err != nil {
			t.Fatal(err)
		}
		if files, _, err := resultsOf(t, m, tracks); err == nil && strings.Contains(files["emissions_2.txt"], "\tNaN") {
			t.Fatal(files["emissions_2.txt"])
		}
	})
}
