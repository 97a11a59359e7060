package evidence

import (
	"maps"
	"slices"
	"strings"
)

// tally gathers the hints of one file, in memory that grows only with the distinct ones.
type tally struct {
	name      string
	sequences map[string]*sequenceTally
	lengths   map[string]int // as the file's header gives them
	// emptiness says why the file has no hints, should it have none.
	emptiness string
}

type sequenceTally struct {
	introns map[span]support
	coding  map[frame]Coding
}

type span struct {
	start, end int
	strand     Strand
}

type frame struct {
	span
	phase int
}

type support struct{ reads, proteins int }

func newTally(name string) *tally {
	return &tally{name: name, sequences: map[string]*sequenceTally{}, lengths: map[string]int{}, emptiness: "it is empty, with no spliced reads or protein alignments"}
}

// firstWord is a sequence's id. Some aligners keep the whole of its FASTA header.
func firstWord(name string) string {
	id, _, _ := strings.Cut(name, " ")
	return id
}

func (t *tally) on(name string) *sequenceTally {
	s := t.sequences[firstWord(name)]
	if s == nil {
		s = &sequenceTally{introns: map[span]support{}}
		t.sequences[strings.Clone(firstWord(name))] = s
	}
	return s
}

func (t *tally) addIntron(name string, at span, by support) {
	if at.start < at.end && by != (support{}) {
		introns := t.on(name).introns
		before := introns[at]
		introns[at] = support{before.reads + by.reads, before.proteins + by.proteins}
	}
}

func (t *tally) addCoding(name string, piece Coding) {
	s, key := t.on(name), frame{span{piece.Start, piece.End, piece.Strand}, piece.Phase}
	if s.coding == nil {
		s.coding = map[frame]Coding{}
	}
	piece.add(s.coding[key])
	s.coding[key] = piece
}

func (t *tally) hints() map[string]Hints {
	hints := make(map[string]Hints, len(t.sequences))
	for id, s := range t.sequences {
		introns := make([]Intron, 0, len(s.introns))
		for at, by := range s.introns {
			introns = append(introns, Intron{at.start, at.end, at.strand, by.reads, by.proteins})
		}
		slices.SortFunc(introns, compareIntrons)
		hints[id] = Hints{introns, slices.SortedFunc(maps.Values(s.coding), compareCoding)}
	}
	return hints
}
