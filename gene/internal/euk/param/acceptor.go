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

// The branch motif.
const (
	BranchWidth = 7 // TACTAAC in budding yeast, the longest known
	BranchOrder = 1
	// NearestBranch leaves room for YAG and one base.
	NearestBranch = 4
)

// The tract covers tractReach bases of the intron, and tractFoot of the exon.
const tractReach, tractFoot = 48, 2

// The tract's window, and the number of places in it for the branch motif.
var (
	TractWindow   = Window{-tractReach, tractFoot}
	BranchChoices = -TractWindow.From - NearestBranch + 1
)

// AcceptorOdds is an Acceptor as odds against the background.
type AcceptorOdds struct {
	Branch    [1 << (2 * BranchWidth)]float32
	Distances [tractReach - NearestBranch + 1]float64
	Tract     [tractReach + tractFoot][SiteWords]float64
}

// NewAcceptorOdds tabulates the acceptor of a zone.
func NewAcceptorOdds(z *Zone) *AcceptorOdds {
	a, intron := &z.Acceptor, z.PlainIntron.Probs[0]
	odds := new(AcceptorOdds)
	copy(odds.Distances[:], a.Distances)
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
	ratios := make([]float64, len(odds.Branch))
	ratios[0] = 1
	for column := range BranchWidth {
		for part := 4<<(2*column) - 1; part >= 0; part-- {
			ratios[part] = ratios[part>>2] * (MeanProb(a.Branch, column, part, column) / MeanProb(z.PlainIntron, 0, part, column))
		}
	}
	for word, ratio := range ratios {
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
	w, t := (*[NearestBranch + tractFoot]uint16)(words[at-NearestBranch:]), o.Tract[tractReach-NearestBranch:]
	return t[0][w[0]%SiteWords] * t[1][w[1]%SiteWords] * t[2][w[2]%SiteWords] * t[3][w[3]%SiteWords] * t[4][w[4]%SiteWords] * t[5][w[5]%SiteWords]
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

// FarOfThree is Far for three sites at once, whose chains of products the processor can then overlap.
func (o *AcceptorOdds) FarOfThree(words []uint16, first, second, third int) (x, y, z float64) {
	type window = [tractReach]uint16
	const before = tractReach + 2
	a, b, c := (*window)(words[first-before:]), (*window)(words[second-before:]), (*window)(words[third-before:])
	branch := func(w *window, column int) float64 {
		return float64(o.Branch[(uint32(w[column])<<2|uint32(w[column+1])&3)%uint32(len(o.Branch))])
	}
	const last = tractReach - NearestBranch
	for column := range last {
		chance, tract := o.Distances[last-column], &o.Tract[column]
		x = float64((x + float64(chance*branch(a, column))) * tract[a[column+2]%SiteWords])
		y = float64((y + float64(chance*branch(b, column))) * tract[b[column+2]%SiteWords])
		z = float64((z + float64(chance*branch(c, column))) * tract[c[column+2]%SiteWords])
	}
	chance := o.Distances[0]
	return x + float64(chance*branch(a, last)), y + float64(chance*branch(b, last)), z + float64(chance*branch(c, last))
}
