package param

import (
	"github.com/annotate/annotate/model"
)

// Acceptor models an intron's 3' end: plain intron, then a branch point at some distance, then a
// tract that runs on to the AG and into the exon. Where the branch point lies is summed over.
type Acceptor struct {
	Branch model.Chain `json:"branch"`
	// Distances[k] is the probability that nearestBranch+k bases lie between the branch motif and the exon.
	Distances []float64   `json:"distances"`
	Tract     model.Chain `json:"tract"` // over tractWindow
}

const (
	BranchWidth = 7 // TACTAAC in budding yeast, the longest known
	BranchOrder = 1
	// NearestBranch leaves room for YAG and one base.
	NearestBranch = 4
)

var (
	TractWindow   = Window{-48, 2}
	BranchChoices = -TractWindow.From - NearestBranch + 1
)

// AcceptorOdds is an Acceptor as odds against the background.
type AcceptorOdds struct {
	Branch    [1 << (2 * BranchWidth)]float32
	Distances []float64
	Tract     [][SiteWords]float64
}

func NewAcceptorOdds(z *Zone) *AcceptorOdds {
	a, intron := &z.Acceptor, z.PlainIntron.Probs[0]
	odds := &AcceptorOdds{Distances: a.Distances, Tract: make([][SiteWords]float64, TractWindow.Width())}
	for column := range odds.Tract {
		background := intron
		if column+TractWindow.From >= 0 {
			background = z.PlainIntergenic.Probs[0]
		}
		for word := range SiteWords {
			odds.Tract[column][word] = Prob(a.Tract, column, word) / background[word%len(background)]
		}
	}
	// The motif's first two bases have no context within the word, so they are averaged over it.
	for word := range odds.Branch {
		ratio := 1.0
		for column := range BranchWidth {
			part := word >> (2 * (BranchWidth - 1 - column))
			ratio *= MeanProb(a.Branch, column, part, column) / MeanProb(z.PlainIntron, 0, part, column)
		}
		odds.Branch[word] = float32(ratio)
	}
	return odds
}

// BranchWord is the branch motif that ends just before position at.
func BranchWord(words []uint16, at int) int {
	return int(words[at-2]&WordMask)<<2 | int(words[at-1]&3)
}

// Near is the odds of the columns that no branch point reaches, for an exon that starts at position at.
func (o *AcceptorOdds) Near(words []uint16, at int) float64 {
	odds := 1.0
	for offset := -NearestBranch; offset < TractWindow.To; offset++ {
		odds *= o.Tract[offset-TractWindow.From][words[at+offset]%SiteWords]
	}
	return odds
}

// Far is the odds of the rest, summed over the branch point's places by Horner's rule.
func (o *AcceptorOdds) Far(words []uint16, at int) float64 {
	sum := 0.0
	for distance := -TractWindow.From; ; distance-- {
		sum += float64(o.Distances[distance-NearestBranch] * float64(o.Branch[BranchWord(words, at-distance)]))
		if distance == NearestBranch {
			return sum
		}
		sum = float64(sum * o.Tract[-distance-TractWindow.From][words[at-distance]%SiteWords])
	}
}
