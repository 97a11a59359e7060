package survey

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// WindowBases is how much of a piece is judged. It holds some forty genes of a prokaryote.
	WindowBases = 40_000
	// fewestJudged is the least that is judged in all: the windows of a few pieces are wider.
	fewestJudged = 400_000
	// mostJudged bounds the cost, in bases. A window costs cheapestWindow at the least.
	mostJudged     = 16 << 20
	cheapestWindow = 500
)

// chooseWindows returns the middle of each piece, with its record. If that is too much, it takes
// pieces evenly, each with a chance that grows with its length.
func chooseWindows(pieces []Piece) (windows []dna.Seq, records []int) {
	width := max(WindowBases, fewestJudged/len(pieces))
	cost := func(p Piece) int { return max(cheapestWindow, min(len(p.Bases), width)) }
	// A piece is taken with a chance of its length over thinning times its cost.
	chance := func(p Piece, thinning int) float64 {
		return min(1, float64(max(len(p.Bases), cheapestWindow))/float64(thinning*cost(p)))
	}
	thinning := 1
	for ; ; thinning += 1 + thinning/4 {
		spent := 0
		for _, p := range pieces {
			spent += int(chance(p, thinning) * float64(cost(p)))
		}
		if spent <= mostJudged {
			break
		}
	}
	due := 0.0
	for _, p := range pieces {
		if due += chance(p, thinning); due >= 1 {
			windows, records, due = append(windows, grammar.Middle(p.Bases, width)), append(records, p.Record), due-1
		}
	}
	return windows, records
}
