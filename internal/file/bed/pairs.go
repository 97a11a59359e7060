package bed

import (
	"bytes"

	"github.com/annotate/annotate/internal/file/input"
)

// BEDPE has two intervals in a row, a pair's mates, and writes ". -1 -1" for one that is not mapped.

// IsPair reports whether the current row has the form of BEDPE. In BED, column 6 is a strand.
func (s *Scanner) IsPair() bool {
	if len(s.fields) < 6 {
		return false
	}
	if s.isUnmapped(0) || s.isUnmapped(3) {
		return true
	}
	if len(s.fields[5]) < 2 { // spares parsing in every row of reads
		return false
	}
	start, hasStart := coordinate(s.fields[4])
	end, hasEnd := coordinate(s.fields[5])
	hasStrands := bytes.ContainsAny(s.Field(8), "+-") && bytes.ContainsAny(s.Field(9), "+-")
	return hasStart && hasEnd && start <= end && (string(s.fields[3]) == string(s.fields[0]) || hasStrands)
}

func (s *Scanner) isUnmapped(first int) bool {
	return len(s.fields) >= 6 && string(s.fields[first+1]) == "-1" && string(s.fields[first+2]) == "-1"
}

// Fragment returns what the current row spans as BEDPE. It is not whole if the mates are not on one
// chromosome. A row too short for two mates is the fragment itself, as MACS has it.
func (s *Scanner) Fragment() (fragment Interval, whole bool, err error) {
	if len(s.fields) < 6 {
		return s.interval, true, nil
	}
	if s.isUnmapped(0) || s.isUnmapped(3) {
		return fragment, false, nil
	}
	start, hasStart := coordinate(s.fields[4])
	end, hasEnd := coordinate(s.fields[5])
	if !hasStart || !hasEnd || end < start {
		return fragment, false, s.text.Errorf("columns 4 to 6 must be the second mate's chromosome, start and end, as in BEDPE, but the row is %s", input.Excerpt(s.text.Bytes()))
	}
	return Interval{s.interval.Chrom, min(start, s.interval.Start), max(end, s.interval.End)}, string(s.fields[3]) == s.interval.Chrom, nil
}
