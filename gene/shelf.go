package gene

import (
	"cmp"
	"slices"
)

// shelf keeps the pieces of lowest rank.
type shelf struct {
	pieces []piece
	sorted int // how many of the pieces are in order
	bases  int
	cutoff uint64 // once pieces have been dropped, the rank of the first
}

func (s *shelf) wants(p piece) bool { return s.cutoff == 0 || p.rank <= s.cutoff }

func (s *shelf) put(p piece) { s.pieces, s.bases = append(s.pieces, p), s.bases+len(p.bases) }

// cut sorts the pieces, and hands over those beyond their bounds.
func (s *shelf) cut(bound func(piece) int, dropped func(piece)) {
	s.sort()
	for last := len(s.pieces) - 1; last > 0 && s.bases-len(s.pieces[last].bases) >= bound(s.pieces[last]); last-- {
		p := s.pieces[last]
		s.pieces, s.bases, s.cutoff = slices.Delete(s.pieces, last, last+1), s.bases-len(p.bases), p.rank
		dropped(p)
	}
	s.sorted = len(s.pieces)
}

// sort merges the new pieces into the others, which may be a million.
func (s *shelf) sort() {
	fresh := slices.Clone(s.pieces[s.sorted:])
	slices.SortFunc(fresh, byRank)
	for old := s.sorted; len(fresh) > 0; {
		if to, next := old+len(fresh)-1, fresh[len(fresh)-1]; old > 0 && byRank(s.pieces[old-1], next) > 0 {
			s.pieces[to], old = s.pieces[old-1], old-1
		} else {
			s.pieces[to], fresh = next, fresh[:len(fresh)-1]
		}
	}
}

func byRank(a, b piece) int {
	if a.rank != b.rank {
		return cmp.Compare(a.rank, b.rank)
	}
	return slices.Compare(a.bases, b.bases)
}
