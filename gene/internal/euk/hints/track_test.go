package hints_test

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/hints"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/internal/file/evidence"
)

// withEnds returns 100 bases, of which those from 20 to 70 begin and end with two of four letters.
func withEnds(ends string) dna.Seq {
	bases := bytes.Repeat([]byte("C"), 100)
	copy(bases[20:], ends[:2])
	copy(bases[68:], ends[2:])
	return dna.Encode(bases)
}

func luresOf(bases dna.Seq, given evidence.Hints, origin int) parse.Lures {
	return hints.Tracks{hints.NewTrack(bases, given, origin)}.Lures()[0]
}

var (
	forwardIntron = parse.Lures{{{At: 20, Kind: parse.Donor}, {At: 70, Kind: parse.Acceptor}}}
	reverseIntron = parse.Lures{1: {{At: -70, Kind: parse.Donor}, {At: -20, Kind: parse.Acceptor}}}
)

func TestSpliceSitesSettleTheStrand(t *testing.T) {
	for _, c := range []struct {
		ends   string
		strand evidence.Strand
		want   parse.Lures
	}{
		{"GTAG", evidence.Unknown, forwardIntron}, {"gcag", evidence.Unknown, forwardIntron}, {"ATAC", evidence.Forward, forwardIntron},
		{"CTAC", evidence.Unknown, reverseIntron}, {"CTGC", evidence.Reverse, reverseIntron}, {"GTAT", evidence.Unknown, reverseIntron},
		{"GTAG", evidence.Reverse, parse.Lures{}}, {"GTAC", evidence.Forward, parse.Lures{}}, {"NTAG", evidence.Unknown, parse.Lures{}},
	} {
		given := evidence.Hints{Introns: []evidence.Intron{{Start: 20, End: 70, Strand: c.strand, Reads: 1}}}
		if got := luresOf(withEnds(c.ends), given, 0); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s on strand %d: got %v, want %v", c.ends, c.strand, got, c.want)
		}
	}
}

func TestOnlyHintsWithinAPieceAreKept(t *testing.T) {
	const origin = 1000
	var given evidence.Hints
	for _, span := range [][2]int{{0, 50}, {990, 1070}, {1020, 1021}, {1020, 1070}, {1020, 1101}, {1099, 1200}, {1 << 30, 1<<30 + 50}} {
		given.Introns = append(given.Introns, evidence.Intron{Start: span[0], End: span[1], Reads: 1})
		if span[0] < origin || span[1] > origin+100 {
			given.Coding = append(given.Coding, evidence.Coding{Start: span[0], End: span[1], Strand: evidence.Forward, First: true, Last: true, Proteins: 1})
		}
	}
	if got := luresOf(withEnds("GTAG"), given, origin); !reflect.DeepEqual(got, forwardIntron) {
		t.Errorf("got %v, want %v", got, forwardIntron)
	}
	if got := luresOf(nil, given, 0); !reflect.DeepEqual(got, parse.Lures{}) {
		t.Errorf("an empty sequence got %v", got)
	}
}

func TestAProteinsEndsSpeakForAStartAndAStop(t *testing.T) {
	given := evidence.Hints{Coding: []evidence.Coding{
		{Start: 3, End: 12, Strand: evidence.Forward, First: true},
		{Start: 15, End: 21, Strand: evidence.Forward},
		{Start: 30, End: 39, Strand: evidence.Forward, Last: true},
		{Start: 60, End: 90, Strand: evidence.Reverse, First: true, Last: true},
	}}
	want := parse.Lures{{{At: 3, Kind: parse.Start}, {At: 42, Kind: parse.Stop}}, {{At: -90, Kind: parse.Start}, {At: -57, Kind: parse.Stop}}}
	if got := luresOf(withEnds("CCCC"), given, 0); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestImpossibleOddsAreRefused(t *testing.T) {
	var worth hints.Worth
	if err := worth.Check("evidence"); err != nil {
		t.Error(err)
	}
	worth.Odds[1][2] = -1e9
	if err := worth.Check("evidence"); err == nil || !strings.HasPrefix(err.Error(), "evidence.odds[1][2]:") {
		t.Errorf("got error %v", err)
	}
}
