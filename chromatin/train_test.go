package chromatin

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
	"github.com/annotate/annotate/internal/system/testtool"
	"github.com/annotate/annotate/model"
)

// known has its states in the order that training gives them, and lengths far from geometric.
func known() *parameters {
	return &parameters{
		Emissions: [][]float64{
			{0.95, 0.9, 0.9, 0.8, 0.02, 0.02},
			{0.9, 0.05, 0.02, 0.02, 0.9, 0.9},
			{0.005, 0.005, 0.01, 0.005, 0.01, 0.005},
		},
		Chain: hsmm.Chain{
			Start:       []float64{0, 0, 1},
			Transitions: [][]float64{{0, 0.7, 0.3}, {0.2, 0, 0.8}, {0.6, 0.4, 0}},
			Durations: []model.Duration{
				{Min: 4, Probs: []float64{0.1, 0.4, 0.4, 0.1}},
				{Min: 2, Probs: []float64{0.5, 0, 0, 0, 0, 0, 0, 0, 0.25, 0.25}},
				{Min: 12, Tails: []model.Tail{{Mass: 1, Stay: 0.95}}},
			},
		},
	}
}

// simulated returns two cells of so many bins each. The second lacks its last mark in every other bin.
func simulated(t *testing.T, p *parameters, bins int) *Tracks {
	t.Helper()
	random := rand.New(rand.NewPCG(3, 4))
	draw := func(cell string) []byte {
		return hsmmtest.Binarized(random, cell, "chr1", p.Emissions, hsmmtest.Path(random, &p.Chain, bins))
	}
	whole, holed := draw("A"), draw("B")
	for i, line := range bytes.Split(holed, []byte("\n"))[2:] {
		if i%2 == 1 && len(line) > 0 {
			line[len(line)-1] = '2'
		}
	}
	return mustParse(t, string(whole), string(holed))
}

func mustTrain(t *testing.T, tracks *Tracks, states int, options Options) *Model {
	t.Helper()
	m, err := Train(t.Context(), tracks, states, options)
	if err != nil {
		t.Fatal(err)
	}
	if err := m.p.check(); err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTrainingRecoversAKnownModel(t *testing.T) {
	truth := known()
	tracks := simulated(t, truth, 30_000)
	for name, baumWelch := range map[string]bool{"viterbi": false, "baum-welch": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := mustTrain(t, tracks, 3, Options{BaumWelch: baumWelch}).p
			for state, law := range p.Durations {
				if hsmmtest.Distance(p.Emissions[state], truth.Emissions[state]) > 0.015 || !p.History.Converged {
					t.Errorf("state %d: the emissions are %.3f, after %v", state, p.Emissions[state], p.History)
				}
				if hsmmtest.Distance(p.Transitions[state], truth.Transitions[state]) > 0.04 {
					t.Errorf("state %d: the transitions are %.3f", state, p.Transitions[state])
				}
				if gap := hsmmtest.LawDistance(law, truth.Durations[state], 200); gap > 0.04 {
					t.Errorf("state %d: the lengths are off by %.3f: %.3f", state, gap, law.Probs)
				}
			}
		})
	}
}

// The tracks are short enough for the brick.
func TestSameModelOnAnyThreadsAndBackend(t *testing.T) {
	tracks := simulated(t, known(), 600)
	var want string
	for i, backend := range accel.Available() {
		var saved bytes.Buffer
		m := mustTrain(t, tracks, 4, Options{Options: decode.Options{Threads: 1 + i, Backend: backend}, BaumWelch: true})
		if err := m.Save(&saved); err != nil {
			t.Fatal(err)
		}
		if i == 0 {
			want = saved.String()
		} else if saved.String() != want {
			t.Errorf("%v on %d threads gives another model", backend, 1+i)
		}
	}
}

// The tracks are long enough to be decoded in chunks, and to give forward-backward three batches,
// whose order of adding would show.
func TestSameResultsOnAnyThreadsAndBackend(t *testing.T) {
	testtool.Slow(t)
	tracks := simulated(t, known(), 70_000)
	for name, baumWelch := range map[string]bool{"viterbi": false, "baum-welch": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var want string
			for i, backend := range slices.Concat(accel.Available()[1:], []accel.Backend{{}}) { // the brick is too slow
				options := decode.Options{Threads: 1 + 2*i, Backend: backend}
				got := modelAndSegments(t, tracks, 2, "B", Options{Options: options, BaumWelch: baumWelch})
				if want = cmp.Or(want, got); got != want {
					t.Errorf("%v on %d threads gives other results", backend, options.Threads)
				}
			}
		})
	}
}

// modelAndSegments trains, and returns the saved model and one cell's segments as text.
func modelAndSegments(t *testing.T, tracks *Tracks, states int, cell string, options Options) string {
	t.Helper()
	m := mustTrain(t, tracks, states, options)
	var saved bytes.Buffer
	segments, err := m.Segment(t.Context(), tracks, cell, options.Options)
	if err := cmp.Or(err, m.Save(&saved), writeSegments(&saved, segments)); err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

func TestASampleOfTooManyPatternsIsThinned(t *testing.T) {
	noise := [][]float64{slices.Repeat([]float64{0.5}, 30)}
	tracks := mustParse(t, string(hsmmtest.Binarized(rand.New(rand.NewPCG(1, 1)), "K", "chr1", noise, []decode.Segment{{End: 40_000}})))
	for states, want := range map[int]bool{2: false, MaxStates: true} {
		if s := tracks.sample(trainingBins, states); s.isThinned() != want || s.symbols()*states > maxTableCells {
			t.Errorf("%d states: %d patterns, thinned %v", states, s.symbols(), s.isThinned())
		}
	}
}

func TestSixtyFourMarks(t *testing.T) {
	truth := known()
	for state, row := range truth.Emissions {
		truth.Emissions[state] = slices.Repeat(row, 11)[:maxMarks]
	}
	for state, row := range mustTrain(t, simulated(t, truth, 2500), 3, Options{}).p.Emissions {
		if hsmmtest.Distance(row, truth.Emissions[state]) > 0.1 {
			t.Errorf("state %d: the emissions are %.2f", state, row)
		}
	}
}

func TestDataWithoutStatesDrawsAWarning(t *testing.T) {
	for _, rows := range []string{"1\t0\n", strings.Repeat("0\t0\n", 500), strings.Repeat("2\t2\n", 500)} {
		tracks := mustParse(t, "K\tchr1\na\tb\n"+rows)
		_, warnings, err := resultsOf(t, mustTrain(t, tracks, 5, Options{}), tracks)
		if err != nil || len(warnings) == 0 || !strings.HasPrefix(warnings[0], "No segment is in the states") {
			t.Errorf("%.4q: got warnings %q, error %v", rows, warnings, err)
		}
	}
}

func TestAnUnusedStateIsRevived(t *testing.T) {
	truth := known()
	p := &parameters{Chain: startingChain(3), Emissions: [][]float64{
		{0.9, 0.5, 0.5, 0.5, 0.5, 0.5},
		{0, 1, 0, 1, 1, 1}, // too poor a fit to win a bin
		truth.Emissions[2],
	}}
	learner := p.learner(simulated(t, truth, 3000).sample(6000, 3), decode.Options{})
	revive, revivals := learner.Revive, 0
	learner.Revive = func(unused []int, parse hsmm.Parse) bool {
		revivals++
		return revive(unused, parse)
	}
	if _, err := learner.Train(t.Context(), viterbiSchedule, nil); err != nil || revivals == 0 {
		t.Fatalf("error %v after %d revivals", err, revivals)
	}
	p.renumber(stateOrder(p.Emissions))
	if hsmmtest.Distance(p.Emissions[1], truth.Emissions[1]) > 0.06 {
		t.Errorf("the emissions are %.2f", p.Emissions)
	}
}

// The start spends two states on the background and one on both kinds of peak. Training alone keeps that.
func TestMovesEscapeAPoorOptimum(t *testing.T) {
	truth := known()
	s := simulated(t, truth, 10_000).sample(20_000, 3)
	p := parameters{Chain: startingChain(3), Emissions: [][]float64{
		{0.9, 0.5, 0.5, 0.5, 0.5, 0.5},
		{0.005, 0.005, 0.99, 0.005, 0.005, 0.005},
		{0.005, 0.005, 1e-6, 0.005, 0.005, 0.005},
	}}
	recovered := func(p parameters) bool {
		return hsmmtest.Distance(permuted(p.Emissions, stateOrder(p.Emissions))[1], truth.Emissions[1]) < 0.05
	}
	if _, err := p.learner(s, decode.Options{}).Train(t.Context(), viterbiSchedule, nil); err != nil || recovered(p) {
		t.Fatalf("training alone gave %.2f, error %v", p.Emissions, err)
	}
	if p, err := rearranged(t.Context(), p, s, decode.Options{}); err != nil || !recovered(p) {
		t.Errorf("got %.2f, error %v", p.Emissions, err)
	}
}

func TestCompareSuggestsTheTrueSize(t *testing.T) {
	tracks := simulated(t, known(), 2000)
	var models []*Model
	for states := 2; states <= 5; states++ {
		models = append(models, mustTrain(t, tracks, states, Options{}))
	}
	if c, err := Compare(t.Context(), tracks, models, decode.Options{}); err != nil || c.Suggested != 3 {
		t.Errorf("got %+v, error %v", c, err)
	}
}

func TestStateOrderKeepsLikeStatesTogether(t *testing.T) {
	want := [][]float64{{1, 1, 0, 0}, {0.9, 0.5, 0, 0}, {0.8, 0.3, 0, 0}, {0, 0, 0.9, 0.4}, {0, 0, 0.7, 0.1}, {0, 0, 0, 0}}
	for seed := range uint64(10) {
		shuffled := permuted(want, rand.New(rand.NewPCG(seed, 0)).Perm(len(want)))
		if got := permuted(shuffled, stateOrder(shuffled)); !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("got %v", got)
		}
	}
}
