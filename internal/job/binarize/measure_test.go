package binarize

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/system/testtool"
)

// markedBins segments a table's one cell into two states, and returns how many bins the stronger has.
func markedBins(t *testing.T, folder, row string) (bins int) {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	table, err := ReadTable(input.NewReader(strings.NewReader(row), "table"), folder)
	must(err)
	signals, _, err := Measure(t.Context(), table, "K", []Chromosome{{"chr1", 200 * testBins}}, Options{Kind: Auto, BinSize: 200, Uncovered: Guess})
	must(err)
	tracks, err := chromatin.Join(signals)
	must(err)
	m, err := chromatin.Train(t.Context(), tracks, 2, chromatin.Options{})
	must(err)
	segments, err := m.Segment(t.Context(), tracks, "K", decode.Options{})
	must(err)
	for _, s := range segments {
		if s.State == 1 {
			bins += (s.End - s.Start) / 200
		}
	}
	return bins
}

// The peaks have 125 bins. Another 1,000 are amplified, in the control too.
func TestAControlTellsAmplifiedDNAFromPeaks(t *testing.T) {
	folder, files := t.TempDir(), map[string]string{}
	copies := func(bin int) int { return 1 + 4*min(bin/4000, 1) }
	read := func(bin int) string { return fmt.Sprintf("chr1\t%d\t%d\t.\t0\t+\n", 200*bin, 200*bin+36) }
	files["reads.bed"] = eachCount(func(bin, count int) string { return strings.Repeat(read(bin), (count+2)*copies(bin)) })
	files["signal.bg"] = eachCount(func(bin, count int) string {
		return fmt.Sprintf("chr1\t%d\t%d\t%g\n", 200*bin, 200*bin+200, 0.3*float64((count+2)*copies(bin)))
	})
	files["control.bed"] = eachCount(func(bin, _ int) string { return strings.Repeat(read(bin), 10*copies(bin)) })
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"reads.bed", "signal.bg"} {
		if without, with := markedBins(t, folder, "K m "+name), markedBins(t, folder, "K m "+name+" control.bed"); without < 1000 || with < 120 || with > 135 {
			t.Errorf("%s: %d bins are marked without the control, and %d with it", name, without, with)
		}
	}
}

func TestBigWigGivesTheCallsOfItsBedGraph(t *testing.T) {
	const python, convert = "/usr/bin/python3", `
import pyBigWig, sys
names, starts, ends, values = zip(*map(str.split, sys.stdin))
out = pyBigWig.open(sys.argv[1], "w")
out.addHeader([("chr1", int(sys.argv[2]))])
out.addEntries(list(names), list(map(int, starts)), ends=list(map(int, ends)), values=list(map(float, values)))
out.close()`
	if exec.Command(python, "-c", "import pyBigWig").Run() != nil && os.Getenv("CI") == "" {
		t.Skip("python3-pybigwig is not installed")
	}
	rows := eachCount(func(bin, count int) string { return fmt.Sprintf("chr1\t%d\t%d\t%d\n", 190*bin, 190*bin+190, count) })
	path := filepath.Join(t.TempDir(), "out")
	testtool.Run(t, []byte(rows), python, "-c", convert, path, fmt.Sprint(200*testBins))
	converted, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := callsOf(t, "a.bedGraph", rows, Options{})
	if got, _ := callsOf(t, "named-anything", string(converted), Options{}); got != want || !strings.Contains(got, "1") {
		t.Errorf("got %d calls, want %d", strings.Count(got, "1"), strings.Count(want, "1"))
	}
}
