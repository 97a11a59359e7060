package custom

import (
	"bytes"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
	"github.com/annotate/annotate/internal/system/testtool"
	"github.com/annotate/annotate/model"
	"github.com/annotate/annotate/train"
)

func savedModel(t testing.TB) (*Model, string) {
	t.Helper()
	return modelIn(t, "hsmm-1.json")
}

func modelIn(t testing.TB, name string) (*Model, string) {
	t.Helper()
	text, err := os.ReadFile("../../../testdata/models/" + name)
	if err != nil {
		t.Fatal(err)
	}
	m, err := Load(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return m, string(text)
}

// knownDNA has lengths that no geometric law could mimic, and a state that only order 1 describes.
func knownDNA() *Model {
	return &Model{
		Symbols: []string{"A", "C", "G", "T"}, Order: 1, States: []string{"box", "peaks", "tail"},
		Chain: hsmm.Chain{
			Start:       []float64{1, 0, 0},
			Transitions: [][]float64{{0, 0.8, 0.2}, {0.3, 0, 0.7}, {1, 0, 0}},
			Durations: []model.Duration{
				{Min: 10, Probs: []float64{0.2, 0.2, 0.2, 0.2, 0.2}},
				{Min: 8, Probs: []float64{0.25, 0.25, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.25, 0.25}},
				{Min: 15, Tails: []model.Tail{{Mass: 1, Stay: 0.95}}},
			},
		},
		Emissions: [][]float64{
			{0.94, 0.02, 0.02, 0.02},
			{0.02, 0.02, 0.02, 0.94},
			{0.02, 0.48, 0.48, 0.02, 0.02, 0.1, 0.86, 0.02, 0.02, 0.86, 0.1, 0.02, 0.02, 0.48, 0.48, 0.02},
		},
	}
}

func drawDNA(m *Model, length int) []byte {
	random, rows := rand.New(rand.NewPCG(1, 2)), m.emitter().rows
	var bases []byte
	last := 0
	for _, segment := range hsmmtest.Path(random, &m.Chain, length) {
		for range segment.End - segment.Start {
			last = hsmm.Draw(random, rows[segment.State][4*last:4*last+4])
			bases = append(bases, "ACGT"[last])
		}
	}
	return bases
}

func vagueStart() *Model {
	m := knownDNA()
	m.Transitions = [][]float64{{0, 0.5, 0.5}, {0.5, 0, 0.5}, {1, 0, 0}}
	m.Durations = []model.Duration{hsmm.Geometric(20, 25), hsmm.Geometric(20, 25), hsmm.Geometric(20, 25)}
	m.Emissions = [][]float64{{0.4, 0.2, 0.2, 0.2}, {0.2, 0.2, 0.2, 0.4}, {0.2, 0.3, 0.3, 0.2}}
	return m
}

func TestTrainingRecoversAKnownModel(t *testing.T) {
	testtool.Slow(t)
	truth := knownDNA()
	bases := drawDNA(truth, 150_000)
	for name, baumWelch := range map[string]bool{"viterbi": false, "baum-welch": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := vagueStart()
			training := Training{Schedule: train.Schedule{MaxRounds: 30, Tolerance: 1e-4}, BaumWelch: baumWelch}
			history, unused, err := m.Train(t.Context(), []Sequence{m.FromDNA("s", bases)}, training)
			if err != nil || !history.Converged || unused != nil || m.check() != nil {
				t.Fatalf("error %v, history %v, unused %v, check %v", err, history, unused, m.check())
			}
			for state, name := range m.States {
				if gap := hsmmtest.LawDistance(m.Durations[state], truth.Durations[state], 200); gap > 0.04 {
					t.Errorf("%s: the lengths are off by %.3f: %v", name, gap, m.Durations[state])
				}
				if gap := hsmmtest.Distance(m.Transitions[state], truth.Transitions[state]); gap > 0.03 {
					t.Errorf("%s: the transitions are %.3f", name, m.Transitions[state])
				}
				if gap := hsmmtest.Distance(m.Emissions[state], truth.emitter().rows[state]); gap > 0.06 {
					t.Errorf("%s: the emissions are %.3f", name, m.Emissions[state])
				}
			}
			if m.Transitions[2][1] != 0 {
				t.Error("an impossible transition became possible")
			}
		})
	}
}

func TestFixedPartsStayAndOthersMove(t *testing.T) {
	m, start := vagueStart(), vagueStart()
	m.Start = []float64{0.5, 0.25, 0.25}
	m.Fixed = Fixed{Start: true, Transitions: []string{"box"}, Durations: []string{"peaks"}, Emissions: []string{"tail"}}
	sequences := []Sequence{m.FromDNA("s", drawDNA(knownDNA(), 5000))}
	if _, _, err := m.Train(t.Context(), sequences, Training{Schedule: train.Schedule{MaxRounds: 2}}); err != nil {
		t.Fatal(err)
	}
	for state := range 3 {
		same := []bool{
			slices.Equal(m.Transitions[state], start.Transitions[state]),
			reflect.DeepEqual(m.Durations[state], start.Durations[state]),
			slices.Equal(m.Emissions[state], start.Emissions[state]),
		}
		// The last state has only one way out, so its transitions cannot move.
		if want := []bool{state != 1, state == 1, state == 2}; !slices.Equal(same, want) || m.Start[0] != 0.5 {
			t.Errorf("state %d: transitions, lengths and emissions unchanged: %v, want %v; start %v", state, same, want, m.Start)
		}
	}
}

func TestWordsNeedTheirWholeContext(t *testing.T) {
	m := knownDNA()
	m.Order = 2
	const missing = 64
	want := []uint16{missing, missing, 0b00_01_10, 0b01_10_11, missing, missing, missing, 0b11_11_00}
	if got := m.FromDNA("s", []byte("ACgtNTTA")).words; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRefusalsNameTheField(t *testing.T) {
	_, text := savedModel(t)
	for _, c := range []struct{ old, replacement, want string }{
		{`"rain", "snow"`, `"rain", "rain"`, `model.symbols: the symbol "rain" is there twice`},
		{`"fair", "storm"`, `"fair", "a\tb"`, "model.states: the state"},
		{`"order": 0`, `"order": 2000000000`, "model.order: 3 symbols at order 2000000000 make more words than the limit"},
		{`"order": 0`, `"order": -1`, "model.order: is -1"},
		{`"start": [0.5, 0.5]`, `"start": [0.5, 0.6]`, "model.start: the probabilities sum to 1.1"},
		{`"start": [0.5, 0.5]`, `"start": "even"`, "model.start: string does not fit"},
		{"[1, 0]", "[2, -1]", "model.transitions[1][0]: 2 is not a probability"},
		{"[0, 1],", "", "model.transitions: has 1 entries"},
		{`"min": 2`, `"min": 0`, "model.durations[1].min: is 0"},
		{`"min": 2`, `"min": 9223372036854775807`, "model.durations[1]: min and probs reach past the limit"},
		{`"stay": 0.8`, `"stay": 1`, "model.durations[0].tails[0].stay: 1 is not"},
		{`"mass": 1`, `"mass": 0.5`, "model.durations[0]: the probabilities sum to 0.5"},
		{`"mass": 1`, `"mass": 0.5, "stay": 0.5}, {"mass": 0.5`, "model.durations[0].tails: has 2 entries"},
		{"0.95, 0.05, 0", "0.95, 0.05", "model.emissions[0]: has 2 entries, and needs 3"},
		{"0.58", "0.5", "model.emissions[1]: the probabilities sum to 0.92"},
		{`["storm"]`, `["gale"]`, `model.fixed.durations: "gale" is not one of the states`},
		{`"fixed"`, `"fix"`, "model.fix: unknown field"},
	} {
		_, err := Load(strings.NewReader(strings.Replace(text, c.old, c.replacement, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got error %v, want %q", c.replacement, err, c.want)
		}
	}
}

func TestBadColumns(t *testing.T) {
	m, _ := savedModel(t)
	for text, want := range map[string]string{
		"":                            "in: the file holds no symbols",
		"sun\nhail\n":                 `in: line 2: "hail" is not one`,
		"sun\na\tsun\n":               "in: line 2: expected a symbol on every line",
		"a\tsun\nb\tsun\na\tsun\n":    `in: line 3: the rows of "a" must stand together`,
		"0\tsun\n1\train\n":           "in: the first column differs on every row",
		"Weather\t\na\tsun\na\tsun\n": "in: line 1: this looks like a title",
		"sun\n\n\nrain\n":             "in: line 2: a blank line among the symbols",
	} {
		if _, err := m.ReadColumn(input.NewReader(strings.NewReader(text), "in"), "obs"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}

func TestEmptyFieldsAreMissing(t *testing.T) {
	m, _ := savedModel(t)
	const missing = 3
	want := []Sequence{{Name: "a", words: []uint16{missing, 0, missing, 1}}}
	for _, text := range []string{
		"\"\"\nsun\n\"\"\nrain\n",
		"a\t\na\tsun\n\na\t\"\"\na\train\n",
		"\n# weather\t\nNA\t\nsun\t\n.\t\nrain\t\n\n",
	} {
		if got, err := m.ReadColumn(input.NewReader(strings.NewReader(text), "in"), "a"); !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, error %v", text, got, err)
		}
	}
}

// A model that opens must train, on any column that it can read, into a model that opens.
func FuzzModelAndColumn(f *testing.F) {
	_, text := savedModel(f)
	f.Add(text, "sun\nrain\nNA\nsnow\nsun\n", false)
	f.Add(strings.Replace(text, `"order": 0`, `"order": 2`, 1), "a\tsun\na\train\na\train\nb\tsun\n", true)
	_, text = numbersModel(f)
	f.Add(text, "3\t0.5\nNA\t-1\n40\t\n", false)
	f.Add(text, "id\tratio\treads\na\t1e9\t0\na\t2\t3\nb\t0\t1\n", true)
	f.Fuzz(func(t *testing.T, text, column string, baumWelch bool) {
		m, err := Load(strings.NewReader(text))
		if err != nil {
			return
		}
		sequences, err := m.ReadColumn(input.NewReader(strings.NewReader(column), "in"), "obs")
		if err != nil {
			return
		}
		training := Training{Options: decode.Options{Threads: 1}, Schedule: train.Schedule{MaxRounds: 2}, BaumWelch: baumWelch}
		history, _, err := m.Train(t.Context(), sequences, training)
		if err != nil {
			return
		}
		var saved bytes.Buffer
		if err := m.Save(&saved); err != nil || math.IsNaN(history.Rounds[0].Score) {
			t.Fatal(err, history)
		}
		if _, err := Load(&saved); err != nil {
			t.Fatal(err)
		}
	})
}
