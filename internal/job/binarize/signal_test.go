package binarize

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/file/input"
)

const testBins = 5000

// callsOf binarizes one file, and returns a character for each bin.
func callsOf(t *testing.T, name, rows string, options Options) (calls, warnings string) {
	t.Helper()
	folder := t.TempDir()
	table, err := ReadTable(input.NewReader(strings.NewReader("K\tm\t"+name), "table"), folder)
	if err := cmp.Or(err, os.WriteFile(filepath.Join(folder, name), []byte(rows), 0o600)); err != nil {
		t.Fatal(err)
	}
	options.Kind, options.BinSize, options.Shift, options.PValue, options.Uncovered = Auto, 200, 100, 1e-4, cmp.Or(options.Uncovered, Guess)
	chromosome := Chromosome{"chr1", 200 * testBins}
	called, err := Cell(t.Context(), table, "K", []Chromosome{chromosome}, options)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := called.Write(&text, chromosome); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Split(text.String(), "\n")[2:], ""), strings.Join(called.Warnings, " ")
}

// eachCount gives rows for a Poisson background of 1.5 reads, with a peak every 200 bins.
func eachCount(rows func(bin, count int) string) string {
	var text strings.Builder
	random := rand.New(rand.NewPCG(1, 1))
	for bin := range testBins {
		count := 0
		for range 50 {
			count += 1 - min(random.IntN(33), 1)
		}
		if bin%200 < 5 {
			count += 20
		}
		text.WriteString(rows(bin, count))
	}
	return text.String()
}

func TestSignalInAnyUnitGivesTheCallsOfItsCounts(t *testing.T) {
	scaled := func(unit float64) string {
		return eachCount(func(bin, count int) string {
			return fmt.Sprintf("chr1\t%d\t%d\t%g\n", 200*bin, 200*bin+200, unit*float64(count))
		})
	}
	want, warnings := callsOf(t, "counts.bg", scaled(1), Options{})
	if ones := strings.Count(want, "1"); ones < 125 || ones > 130 || warnings != "" {
		t.Fatalf("counts give %d calls, and the warnings %q", ones, warnings)
	}
	cuts := eachCount(func(bin, count int) (rows string) { // single bases, as for the ends of reads
		for i := range count {
			rows += fmt.Sprintf("chr1\t%d\t%d\t1\n", 200*bin+3*i, 200*bin+3*i+1)
		}
		return rows
	})
	for i, rows := range []string{scaled(119.37), scaled(0.013), scaled(1.3), scaled(5), cuts} {
		if got, warnings := callsOf(t, "scaled.bg", rows, Options{}); got != want || !strings.Contains(warnings, "not counts") {
			t.Errorf("file %d: %d calls, and the warnings %q", i, strings.Count(got, "1"), warnings)
		}
	}
}

func TestSignalAtSitesIsAveragedOverThem(t *testing.T) {
	const (
		percent = "chr1\t10\t11\t90\nchr1\t50\t52\t75\nchr1\t210\t211\t20\nchr1\t610\t611\t0\n"
		shares  = "chr1\t10\t11\t1\nchr1\t50\t52\t0.75\nchr1\t210\t211\t0.2\nchr1\t610\t611\t0.1\n"
		tiles   = "chr1\t0\t50\t80\nchr1\t200\t250\t0\n"
	)
	for _, c := range []struct {
		rows          string
		options       Options
		want, warning string
	}{
		{percent, Options{}, "10202", "from a mean of 50"},
		{shares, Options{}, "10202", "from a mean of 0.5"},
		{percent, Options{Threshold: 15}, "11202", "single sites"},
		{percent, Options{Threshold: 1, Uncovered: Zero}, "10000", ""},
		{tiles, Options{Threshold: 50}, "00000", "--uncovered missing"},
		{tiles, Options{Threshold: 50, Uncovered: Missing}, "10222", ""},
	} {
		if got, warnings := callsOf(t, "sites.bg", c.rows, c.options); got[:5] != c.want || !strings.Contains(warnings, c.warning) {
			t.Errorf("%q, %+v: got %s and the warnings %q", c.rows, c.options, got[:5], warnings)
		}
	}
}

func TestAFragmentCountsOnceAtItsMiddle(t *testing.T) {
	const pair, strays = "chr1\t900\t950\tchr1\t1250\t1300\tn\t60\t+\t-\n", ".\t-1\t-1\tchr1\t5\t55\tn\t0\t.\t+\nchr1\t5\t55\tchr2\t5\t55\tn\t9\t+\t-\n"
	for name, rows := range map[string]string{
		"a.bedpe": pair + pair, "by-content.bed": pair + pair, "strays.bed": strays + pair + strays + pair,
		"swapped.bedpe": pair + "chr1\t1250\t1300\tchr1\t900\t950\n", "macs.bedpe": "chr1\t900\t1300\nchr1\t900\t1300\n",
	} {
		for _, center := range []bool{false, true} {
			twice, warnings := callsOf(t, name, rows, Options{Center: center, Threshold: 2})
			thrice, _ := callsOf(t, name, rows, Options{Center: center, Threshold: 3})
			if strings.TrimRight(twice, "0") != "000001" || strings.Contains(thrice, "1") || strings.Contains(warnings, "4 of 6 pairs") != (name == "strays.bed") {
				t.Errorf("%s: got %.10s and the warnings %q", name, twice, warnings)
			}
		}
	}
}

// A pile of reads outside the regions would raise the threshold above the peaks.
func TestRegionsKeepAPileUpOutOfTheBackground(t *testing.T) {
	rows := eachCount(func(bin, count int) string {
		if bin == 4500 {
			count = 100_000
		}
		return strings.Repeat(fmt.Sprintf("chr1\t%d\t%d\t.\t0\t+\n", 200*bin, 200*bin+36), count)
	})
	spoiled, _ := callsOf(t, "reads.bed", rows, Options{})
	kept, _ := callsOf(t, "reads.bed", rows, Options{Regions: map[string][][2]int{"chr1": {{2, 1000}, {1010, 4000}}}})
	if strings.Count(spoiled, "1") != 1 || kept[:6] != "221110" || strings.Count(kept, "2") != 2+10+1000 || strings.Count(kept, "1") < 90 {
		t.Errorf("got %d calls without regions, and with them %d: %.10s", strings.Count(spoiled, "1"), strings.Count(kept, "1"), kept)
	}
}
