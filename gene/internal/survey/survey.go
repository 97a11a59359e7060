// Package survey finds out what an assembly holds before anything is trained on it: its domain, the
// prokaryotic contigs of a eukaryote, and the organelles.
//
// A window of each piece (windows.go) has its genes guessed and its traits counted (traits.go), and these are
// weighed (evidence.go). A short contig says little, so it also takes the evidence of those like it (groups.go).
// Last, the bases on each side decide (conclude.go).
package survey

import (
	"context"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// leastEvidence is the most bases that are not judged at all.
	leastEvidence = 5000
	// clearRate is the score from which a domain is beyond doubt, in nats a base.
	clearRate = 0.0002
	// A record is of a domain if its own score passes aloneBar, or passes groupBar once it is
	// made up to borrowedBases from its group, if it has one. In nats.
	aloneBar, groupBar = 25, 14
	borrowedBases      = 150_000
	// shortestPlaced is the length under which a record that was not judged is left unclear, in bases. It teaches next to nothing.
	shortestPlaced = 500
	// seedBands is how many bands of GC content seed groups: one for the records that lean to each domain.
	seedBands = 16
)

// organelleAndProkaryoteCodes holds the genetic codes that no nucleus uses.
var organelleAndProkaryoteCodes = []int{2, 3, 4, 5, 9, 11, 13, 14, 16, 21, 22, 23, 24, 25, 32, 33}

// Piece is a stretch of a record. Records are numbered from 0.
type Piece struct {
	Bases  dna.Seq
	Record int
}

// Findings is what the survey makes of an input.
type Findings struct {
	Eukaryote bool
	// Doubtful says that the other domain is likely enough to be mentioned.
	Doubtful bool
	// Foreign marks the prokaryotic records of a eukaryote. It is nil for a prokaryote.
	Foreign []bool
}

// Run surveys the pieces of so many records. The genetic code is the user's, or 0.
func Run(ctx context.Context, pieces []Piece, records, code int, options decode.Options) (Findings, error) {
	sizes, total := make([]int, records), 0
	for _, p := range pieces {
		bases := sequenced(p.Bases)
		sizes[p.Record], total = sizes[p.Record]+bases, total+bases
	}
	if slices.Contains(organelleAndProkaryoteCodes, code) {
		return Findings{}, nil
	}
	if total <= leastEvidence {
		return Findings{Eukaryote: code != 0}, nil
	}
	s, err := judge(ctx, pieces, records, code, options)
	if err != nil {
		return Findings{}, err
	}
	sides, err := s.sides(ctx, pieces, options.Threads)
	if err != nil {
		return Findings{}, err
	}
	return s.conclude(sides, sizes, code != 0), nil
}

// survey holds the evidence of the records that were judged.
type survey struct {
	placeOf  []int // of each record among those judged, or -1
	evidence []evidence
	groupOf  []int
	groups   [2 * seedBands]evidence
	grouping *grouping
}

func judge(ctx context.Context, pieces []Piece, records, code int, options decode.Options) (*survey, error) {
	windows, owners := chooseWindows(pieces)
	each := make([]evidence, len(windows))
	if err := Measure(ctx, windows, code, options, func(i int, t *Traits) { each[i] = evidenceOf(t) }); err != nil {
		return nil, err
	}
	s := &survey{placeOf: slices.Repeat([]int{-1}, records)}
	var compositions []composition
	for i, record := range owners {
		if s.placeOf[record] < 0 {
			s.placeOf[record] = len(s.evidence)
			s.evidence, compositions = append(s.evidence, evidence{}), append(compositions, composition{})
			s.groupOf = append(s.groupOf, int(dna.GC(windows[i:i+1])*seedBands))
		}
		at := s.placeOf[record]
		s.evidence[at] = s.evidence[at].plus(each[i], 1)
		compositions[at].count(windows[i])
	}
	for at, e := range s.evidence {
		if e.score() > 0 {
			s.groupOf[at] += seedBands
		}
	}
	s.grouping = regroup(compositions, s.groupOf, len(s.groups))
	for at, e := range s.evidence {
		if group := s.groupOf[at]; group != alone {
			s.groups[group] = s.groups[group].plus(e, 1)
		}
	}
	return s, nil
}

// sides returns 1 for each record that is prokaryotic, -1 for a eukaryotic one, and 0 where that is unclear.
func (s *survey) sides(ctx context.Context, pieces []Piece, threads int) ([]int, error) {
	withGroup := func(own evidence, group int) int {
		if group == alone || own.bases >= borrowedBases {
			return own.beyond(groupBar)
		}
		others := s.groups[group].plus(own, -1)
		return own.plus(others, min(1, (borrowedBases-own.bases)/max(others.bases, 1))).beyond(groupBar)
	}
	sides := make([]int, len(s.placeOf))
	for record, at := range s.placeOf {
		if at >= 0 {
			if sides[record] = s.evidence[at].beyond(aloneBar); sides[record] == 0 {
				sides[record] = withGroup(s.evidence[at], s.groupOf[at])
			}
		}
	}
	if !slices.Contains(sides, 1) || !slices.Contains(sides, -1) {
		return sides, nil
	}
	// The input is mixed, so the records that were not judged must be placed by their composition.
	var left []Piece
	taken := make([]bool, len(sides))
	for _, p := range pieces {
		if s.placeOf[p.Record] < 0 && !taken[p.Record] && len(p.Bases) >= shortestPlaced {
			left, taken[p.Record] = append(left, p), true
		}
	}
	return sides, parallel.Each(ctx, threads, len(left), func(i int) {
		var c composition
		c.count(grammar.Middle(left[i].Bases, WindowBases))
		if group, fits := s.grouping.nearest(&c, alone); fits {
			sides[left[i].Record] = withGroup(evidence{}, group)
		}
	})
}
