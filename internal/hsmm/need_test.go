package hsmm_test

import (
	"runtime"
	"slices"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/system/testtool"
	"github.com/annotate/annotate/model"
)

func TestNeedIsCloseToWhatDecodingAllocates(t *testing.T) {
	testtool.Slow(t)
	for _, c := range []struct {
		states, symbols, shortest, length int
		allPaths                          bool
	}{
		{40, 50_000, 1, 5000, false}, {40, 50_000, 1, 5000, true},
		{16, 4, 50_000, 100, false}, {16, 4, 50_000, 100, true},
		{3, 4, 20_000, 200_000, false}, {3, 4, 1000, 10_000, true},
	} {
		even := slices.Repeat([]float64{1 / float64(c.states)}, c.states)
		chain := hsmm.Chain{
			Start: even, Transitions: slices.Repeat([][]float64{even}, c.states),
			Durations: slices.Repeat([]model.Duration{{Min: c.shortest, Probs: []float64{0.5, 0.5}}}, c.states),
		}
		sequences, options := [][]uint16{make([]uint16, c.length)}, decode.Options{Threads: 1}
		var before, after runtime.MemStats
		var err error
		runtime.ReadMemStats(&before)
		if h := chain.WithEmissions(hsmm.NewMatrix(c.states, c.symbols)); c.allPaths {
			_, err = decode.Expect(t.Context(), h, sequences, options)
		} else {
			_, err = decode.Viterbi(t.Context(), h, sequences, options)
		}
		runtime.ReadMemStats(&after)
		need, used := hsmm.Need(chain.Durations, c.symbols, c.length, c.allPaths), int(after.TotalAlloc-before.TotalAlloc)
		t.Log(c, need.Shared+need.Each, used)
		if estimate := need.Shared + need.Each; err != nil || estimate < used/2 || estimate > 2*used {
			t.Errorf("%+v: estimated %d bytes, and allocated %d; error %v", c, estimate, used, err)
		}
	}
}
