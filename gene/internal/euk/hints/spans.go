package hints

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/internal/file/evidence"
)

// span is an intron, or a coding piece of a protein.
type span struct {
	from, to int
	reverse  bool
	reads    int
	coding   *evidence.Coding // nil for an intron
	reach    int              // the farthest end of this span and those before it
}

// ends returns the 5' and the 3' end, as positions of the span's strand.
func (s *span) ends() (head, foot int) {
	if s.reverse {
		return -s.to, -s.from
	}
	return s.from, s.to
}

// frame is that of a coding piece, as for a site.
func (s *span) frame() int {
	head, _ := s.ends()
	return param.Mod3(head + s.coding.Phase)
}

type spans []span

// index readies the spans for overlapping.
func (list spans) index() {
	slices.SortStableFunc(list, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	reach := 0
	for i := range list {
		reach = max(reach, list[i].to)
		list[i].reach = reach
	}
}

// overlapping yields the spans that hold a base from one position to another.
func (list spans) overlapping(from, to int) iter.Seq[*span] {
	return func(yield func(*span) bool) {
		for i := sort.Search(len(list), func(i int) bool { return list[i].reach > from }); i < len(list) && list[i].from < to; i++ {
			if list[i].to > from && !yield(&list[i]) {
				return
			}
		}
	}
}
