package main

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
)

// list repeats an item as a JSON list. A %d in it counts from 1.
func list(item string, count int) string {
	items := make([]string, count)
	for i := range items {
		items[i] = strings.ReplaceAll(item, "%d", fmt.Sprintf("%02d", i+1))
	}
	return "[" + strings.Join(items, ",") + "]"
}

// evenModel writes a model whose states are all alike, with the given further fields.
func evenModel(t *testing.T, kind string, states, shortest int, fields string) string {
	even := list(fmt.Sprint(1/float64(states)), states)
	return tempFile(t, "model.json", fmt.Sprintf(
		`{"format": "annotate-model", "version": 1, "kind": %q, "model": {"start": %s, "transitions": %s, "durations": %s, %s}}`,
		kind, even, list(even, states), list(fmt.Sprintf(`{"min": %d, "probs": [1]}`, shortest), states), fields))
}

func needMemoryCap(t *testing.T) {
	t.Helper()
	if info, _ := debug.ReadBuildInfo(); slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector cannot start under a cap on memory")
	}
}

func TestWorkTooLargeForTheMemoryIsRefused(t *testing.T) {
	needMemoryCap(t)
	t.Parallel()
	const marks = 30 // so that each bin has a pattern of its own
	noise := [][]float64{slices.Repeat([]float64{0.5}, marks)}
	track := tempFile(t, "K_binary.txt", string(hsmmtest.Binarized(rand.New(rand.NewPCG(1, 1)), "K", "chr1", noise, []decode.Segment{{End: 100_000}})))
	states := evenModel(t, "chromatin", 200, 1, `"bin_size": 200, "marks": `+list(`"m%d"`, marks)+`, "emissions": `+list(list("0.5", marks), 200))
	long := evenModel(t, "hsmm", 16, 1_000_000, `"symbols": ["a", "b"], "states": `+list(`"s%d"`, 16)+`, "emissions": `+list("[0.5, 0.5]", 16))
	column, sizes := tempFile(t, "column", "a\nb\n"), tempFile(t, "sizes", "chr1\t500000000\n")
	table := tempFile(t, "table", "A\tm\t"+tempFile(t, "one.narrowPeak", "chr1\t1\t2\n"))
	for _, args := range [][]string{
		{"segment", "--model", states, track},
		{"segment", "--states", "80", track},
		{"binarize", "--bin-size", "1", "--sizes", sizes, table},
		{"decode", "--model", long, column},
		{"train", "--model", long, column},
	} {
		const capped = `unset GOMEMLIMIT; ulimit -d 300000 -t 20; annotate --threads 2 -o "$0" "$@"`
		attempt(t, exec.Command("bash", append([]string{"-c", capped, filepath.Join(t.TempDir(), "out")}, args...)...)).
			expectFailure(t, exitFailure, "MB of memory that this process may use")
	}
}
