package repeats

import (
	"fmt"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/file/bed"
	"github.com/annotate/annotate/internal/file/input"
)

// parse reads rows in which "|" stands for a tab.
func parse(rows string) (regions []bed.Interval, err error) {
	text := input.NewReader(strings.NewReader(strings.ReplaceAll(rows, "|", "\t")), "x")
	err = Each(text, func(region bed.Interval) { regions = append(regions, region) })
	return regions, err
}

const (
	outHeader = `   SW   perc perc perc  query     position in query    matching  repeat       position in repeat
score   div. del. ins.  sequence  begin end   (left)   repeat    class/family begin  end (left)  ID

`
	outRow1 = "  463   1.3  0.6  1.7  1   10  20 (80) + x  LTR/Copia  1  11  (0)  1\n"
	outRow2 = "12463   1.3  0.6  1.7  b#  1   5  (0)  C y  LINE/L1  (3)  5  1  2 *\n"
)

// forms all hold the same two regions.
var forms = map[string]string{
	"BED":                   "track name=r\nchrom|start|end\n1|9|20\nb#|0|5",
	"BED with many columns": "1|9|20|463|5|+|.|0|+\nb#|0|5",
	"GFF3":                  "##gff-version 3\n1|.|region|1|100|.|+|.|ID=1\n1|RM|dispersed_repeat|10|20|1.3|+|.|Target=x 1 11\nb%23|RM|region2|1|5|.|-|.|.\n##FASTA\n>1\nA",
	"GFF2":                  "##date 2020\n1|RepeatMasker|similarity|10|20| 1.3|+|.|Target \"Motif:x\" 1 11\nb#|RepeatMasker|similarity|1|5|1.3|-|.|Target \"Motif:y\" 1 5",
	".out":                  outHeader + outRow1 + outRow2,
	".out without a header": outRow1 + outRow2,
	".out files joined":     "There were no repetitive sequences detected in a.fa\n" + outHeader + outRow1 + outHeader + outRow2,
	"UCSC":                  "585|463|13|6|17|1|9|20|-80|+|x|LTR|Copia|1|11|0|1\n585|463|13|6|17|b#|0|5|0|-|y|LINE|L1|-3|5|1|2",
}

func TestEveryFormGivesTheSameRegions(t *testing.T) {
	for name, rows := range forms {
		if regions, err := parse(rows); err != nil || fmt.Sprint(regions) != "[{1 9 20} {b# 0 5}]" {
			t.Errorf("%s: got %v, %v", name, regions, err)
		}
	}
}

func TestRefused(t *testing.T) {
	for rows, want := range map[string]string{
		"#\n\nc|1":               "x: line 3: expected a sequence name",
		outRow1 + "c|1|9":        "line 2: expected a row of RepeatMasker's .out",
		"c|.|repeat|0|9|.|+|.|.": "whole numbers of 1 or more",
		"c|.|repeat|9|1|.|+|.|.": "in that order",
		"c|.|CDS|1|9|.|+|0|ID=a": "part of a gene",
	} {
		if _, err := parse(rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v; want %s", rows, err, want)
		}
	}
}

func FuzzEach(f *testing.F) {
	for _, rows := range forms {
		f.Add(rows)
	}
	f.Fuzz(func(t *testing.T, rows string) {
		regions, _ := parse(rows)
		for _, r := range regions {
			if r.Start < 0 || r.End < r.Start {
				t.Fatalf("bad region %v", r)
			}
		}
	})
}
