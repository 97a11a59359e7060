package decode

import (
	"runtime"
	"slices"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/internal/system/testtool"
	"github.com/annotate/annotate/model"
)

func evenHSMM(states, symbols, shortest int) *HSMM {
	even := slices.Repeat([]float64{1 / float64(states)}, states)
	return &HSMM{
		Start: even, Transitions: slices.Repeat([][]float64{even}, states),
		Durations: slices.Repeat([]model.Duration{{Min: shortest, Probs: []float64{0.5, 0.5}}}, states),
		Emissions: slices.Repeat([][]float64{make([]float64, symbols)}, states),
	}
}

func TestMemoryKnowsTheSizeOfACheckpoint(t *testing.T) {
	const length = 1000
	for states, groups := range map[int]int{groupStates: 1, groupStates + 1: 2} {
		scored, err := evenHSMM(states, 1, length).scored()
		if err != nil {
			t.Fatal(err)
		}
		if got, want := accel.NewDense(&scored.Scores).CheckpointBytes(), groups*length*lengthBytes; got < want || got > want+want/50 {
			t.Errorf("a checkpoint of %d states takes %d bytes, not about %d", states, got, want)
		}
	}
}

func TestMemoryIsCloseToWhatDecodingAllocates(t *testing.T) {
	testtool.Slow(t)
	for _, c := range []struct {
		states, symbols, shortest, length int
		allPaths                          bool
	}{
		{40, 50_000, 1, 5000, false}, {40, 50_000, 1, 5000, true},
		{16, 4, 50_000, 100, false}, {16, 4, 50_000, 100, true},
		{3, 4, 20_000, 200_000, false}, {3, 4, 1000, 10_000, true},
	} {
		h := evenHSMM(c.states, c.symbols, c.shortest)
		sequences, options := [][]uint16{make([]uint16, c.length)}, Options{Threads: 1}
		var before, after runtime.MemStats
		var err error
		runtime.ReadMemStats(&before)
		if c.allPaths {
			_, err = Expect(t.Context(), h, sequences, options)
		} else {
			_, err = Viterbi(t.Context(), h, sequences, options)
		}
		runtime.ReadMemStats(&after)
		once, perThread := Memory(h.Durations, c.symbols, c.length, c.allPaths)
		if estimate, used := once+perThread, int(after.TotalAlloc-before.TotalAlloc); err != nil || estimate < used/2 || estimate > 2*used {
			t.Errorf("%+v: estimated %d bytes, and allocated %d; error %v", c, estimate, used, err)
		}
	}
}
