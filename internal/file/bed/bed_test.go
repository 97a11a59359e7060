package bed

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/file/input"
)

func parse(text string) (intervals []Interval, err error) {
	s := NewScanner(input.NewReader(strings.NewReader(text), "x.bed"))
	for s.Scan() {
		intervals = append(intervals, s.Interval())
	}
	return intervals, s.Err()
}

var sameIntervals = []string{
	"chr1\t0\t100000\ntrack\t5\t5\n",
	"browser position chr1:1-9\ntrack name=\"a b\"\n#note\nchr1\t0\t100000\ta b\t0\t+\n\ntrack 5  5",
	"\ufeff\"chrom\"\t\"start\"\t\"end\"\r\n\"chr1\"\t0\t1e+05\t\r\n\t\t\r\n\"track\"\t 5\t5 \r\n",
}

func TestAccepted(t *testing.T) {
	for _, text := range sameIntervals {
		if intervals, err := parse(text); err != nil || fmt.Sprint(intervals) != "[{chr1 0 100000} {track 5 5}]" {
			t.Errorf("%q: got %v, %v", text, intervals, err)
		}
	}
}

func TestRefused(t *testing.T) {
	for row, want := range map[string]string{
		"chr1,1,2":                   "expected a sequence name",
		"\t1\t2":                     "expected a sequence name",
		"chr1\t-1\t2":                `the start "-1" is not`,
		"chr1\t1.000\t2000":          `the start "1.000" is not`,
		"chr1\t1\t1.23E+08":          `the end "1.23E+08" is not`,
		"chr1\t1\t99999999999999999": `the end "99999999999999999" is not`,
		"chr1\t9\t2":                 "the end 2 lies before the start 9",
		"chr1\tRefSeq\tCDS\t1\t9":    `the start "RefSeq" is not`,
	} {
		if _, err := parse("chr1\t0\t1\n" + row); err == nil || !strings.HasPrefix(err.Error(), "x.bed: line 2: "+want) {
			t.Errorf("%q: got %v; want %s", row, err, want)
		}
	}
}

func FuzzScanner(f *testing.F) {
	for _, text := range sameIntervals {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		intervals, _ := parse(text)
		for _, i := range intervals {
			if i.Chrom == "" || i.Start < 0 || i.End < i.Start {
				t.Fatalf("accepted %+v", i)
			}
		}
	})
}
