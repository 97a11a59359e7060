package binarize

import (
	"math"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/file/input"
)

func TestPoissonThreshold(t *testing.T) {
	upperTail := func(mean float64, from uint64) (sum float64) {
		for k := float64(from); k < float64(from)+100+20*math.Sqrt(mean); k++ {
			logFactorial, _ := math.Lgamma(k + 1)
			sum += math.Exp(k*math.Log(mean) - mean - logFactorial)
		}
		return sum
	}
	for _, mean := range []float64{0.3, 1, 7.5, 800, 1e6} {
		for _, tail := range []float64{0.25, 1e-4, 1e-30} {
			if k := poissonThreshold(mean, tail); upperTail(mean, k) < tail || upperTail(mean, k+1) >= tail {
				t.Errorf("mean %v, tail %v: got %d", mean, tail, k)
			}
		}
	}
	if k := poissonThreshold(0, 1e-4); k != 1 {
		t.Errorf("a mean of zero gives %d", k)
	}
}

func TestACellInALegacyCodePageIsRefused(t *testing.T) {
	_, err := ReadTable(input.NewReader(strings.NewReader("H\xe9La\tm\treads.bed\n"), "in"), ".")
	if err == nil || !strings.Contains(err.Error(), "is not UTF-8") {
		t.Errorf("got %v", err)
	}
}

// Whatever the files hold, counts stay on the listed chromosomes, and a read counts once at most.
func FuzzRows(f *testing.F) {
	f.Add("chr1\t1000\n", "chr1\t0\t36\t2.5\t0\t-\nchr1\t990\t2000\t1\t0\t+\nchrU\t1\t2\t3\t0\t+\n", "A\tm\treads.bed\tcontrol.bed\n")
	f.Add("chr1\t1000\n", ".\t-1\t-1\tchr1\t5\t9\nchr1\t0\t36\tchr1\t300\t336\tn\t1\t+\t-\n", "")
	f.Add("chr1\t1000\n", "chr1\t0\t1\t80\nchr1\t500\t502\t0\n", "")
	f.Fuzz(func(t *testing.T, sizes, rows, tableText string) {
		open := func(text string) *input.Reader { return input.NewReader(strings.NewReader(text), "in") }
		if table, err := ReadTable(open(tableText), "."); err == nil && (len(table.Files()) == 0 || strings.Contains(table.Cells[0], "/")) {
			t.Fatalf("accepted the table %+v", table)
		}
		chromosomes, err := ReadSizes(open(sizes))
		if err != nil || len(sizes) > 12 { // longer ones could ask for gigabytes
			return
		}
		for _, kind := range []Kind{Reads, Peaks, BedGraph} {
			l, err := newLayout(chromosomes, Options{Kind: kind, BinSize: 200, Shift: 100, Uncovered: Guess})
			if err != nil {
				return
			}
			tally := l.newTally([]string{"in"})
			_ = tally.readText(open(rows)) // the rows before a fault must be sound too
			tally.average()
			tally.settle()
			total := 0
			for name, counts := range tally.counts {
				if len(counts) != l.bins(name) {
					t.Fatalf("%s has %d bins", name, len(counts))
				}
				for _, count := range counts {
					total += int(count)
				}
			}
			if kind == Reads && total > tally.file.rows {
				t.Fatalf("%d rows gave %d reads", tally.file.rows, total)
			}
		}
	})
}
