package chromatin

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// ChromHMM's -splitrows writes chr1 as the chromosomes chr1.0, chr1.1 and so on, with the same number
// of rows in all but the last. An accession such as NC_000001.11 looks alike, but has no piece 0.

// pieceOf returns the chromosome that a name would be a piece of, and its number.
func pieceOf(name string) (whole string, number int, ok bool) {
	dot := strings.LastIndexByte(name, '.')
	number, err := strconv.Atoi(name[dot+1:])
	return name[:max(dot, 0)], number, dot > 0 && err == nil && number >= 0 && name[dot+1:] == strconv.Itoa(number)
}

// joinPieces puts split chromosomes together again. The tracks are sorted.
func (t *Tracks) joinPieces() error {
	var groups [][]*track
	anySplit := false
	for _, next := range t.tracks {
		if last := len(groups) - 1; last >= 0 && sameWhole(groups[last][0], next) {
			groups[last] = append(groups[last], next)
		} else {
			groups = append(groups, []*track{next})
		}
	}
	for _, group := range groups {
		anySplit = anySplit || len(group) > 1 && areEven(group)
	}
	if !anySplit {
		return nil
	}
	t.tracks = nil
	for _, group := range groups {
		if _, number, ok := pieceOf(group[0].chromosome); !ok || !areEven(group) || len(group) == 1 && number > 0 {
			t.tracks = append(t.tracks, group...)
			continue
		}
		whole, err := joined(group)
		if err != nil {
			return err
		}
		t.tracks = append(t.tracks, whole)
	}
	slices.SortStableFunc(t.tracks, compareTracks)
	t.warnings = append(t.warnings, "Chromosomes named NAME.0, NAME.1 and so on were joined into NAME, as the pieces that ChromHMM's -splitrows makes.")
	return nil
}

func sameWhole(a, b *track) bool {
	wholeA, _, okA := pieceOf(a.chromosome)
	wholeB, _, okB := pieceOf(b.chromosome)
	return okA && okB && a.cell == b.cell && wholeA == wholeB
}

// areEven reports whether tracks have the sizes of pieces. Two that lack piece 0 prove it only by being equal.
func areEven(pieces []*track) bool {
	last, size := len(pieces)-1, pieces[0].bins
	if _, number, _ := pieceOf(pieces[0].chromosome); number > 0 && last == 1 {
		return pieces[last].bins == size
	}
	return pieces[last].bins <= size && !slices.ContainsFunc(pieces[:last], func(piece *track) bool { return piece.bins != size })
}

func joined(pieces []*track) (*track, error) {
	whole := &track{file: pieces[0].file, cell: pieces[0].cell, marks: pieces[0].marks}
	whole.chromosome, _, _ = pieceOf(pieces[0].chromosome)
	symbols := map[pattern]int{}
	for i, piece := range pieces {
		if _, number, _ := pieceOf(piece.chromosome); number != i {
			return nil, fmt.Errorf("%s holds %s, a piece that ChromHMM's -splitrows made, but %s.%d is not given; give all the pieces",
				piece.file, piece.chromosome, whole.chromosome, i)
		}
		if !slices.Equal(piece.marks, whole.marks) {
			return nil, fmt.Errorf("%s and %s are pieces of one chromosome, but differ in their marks", whole.file, piece.file)
		}
		for symbol, length := range piece.eachRun {
			whole.addRun(whole.symbolOf(piece.patterns[symbol], symbols), length)
		}
	}
	return whole, nil
}
