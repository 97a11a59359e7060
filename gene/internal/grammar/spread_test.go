package grammar

import (
	"slices"
	"testing"

	"github.com/annotate/annotate/gene/internal/dna"
)

func TestSpread(t *testing.T) {
	for _, c := range []struct {
		name          string
		pieces, wants []int
		bases         int
	}{
		{"little is taken whole", []int{100, 50}, []int{100, 50}, 160},
		{"many pieces give a window each", slices.Repeat([]int{100}, 40), slices.Repeat([]int{10}, 16), 160},
		{"few pieces give wider windows", []int{1000, 5, 1000}, []int{80, 5, 80}, 160},
		{"a few bases", []int{100, 100}, []int{2, 2}, 3},
	} {
		var pieces []dna.Seq
		for _, length := range c.pieces {
			pieces = append(pieces, make(dna.Seq, length))
		}
		var lengths []int
		for i, window := range Spread(pieces, c.bases) {
			lengths = append(lengths, len(window))
			if &window[0] != &pieces[i][(len(pieces[i])-len(window))/2] {
				t.Errorf("%s: window %d is not the middle of its piece", c.name, i)
			}
		}
		if !slices.Equal(lengths, c.wants) {
			t.Errorf("%s: windows of %v, want %v", c.name, lengths, c.wants)
		}
	}
}
