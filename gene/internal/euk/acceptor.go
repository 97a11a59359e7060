package euk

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
	branchWidth = 7 // TACTAAC in budding yeast, the longest known
	branchOrder = 1
	// nearestBranch leaves room for YAG and one base.
	nearestBranch = 4
	// sharpColumns is how far from the exon each column of the tract is estimated alone, in bases.
	sharpColumns = 8
	// Beyond that, a column is pooled with one more neighbour on each side for every poolingStep bases.
	poolingStep = 4
	// distancePseudo is the weight of the prior distances, in introns.
	distancePseudo = 20
)

var (
	tractWindow   = window{-48, 2}
	branchChoices = -tractWindow.from - nearestBranch + 1
)

// acceptorOdds is an Acceptor as odds against the background.
type acceptorOdds struct {
	branch    [1 << (2 * branchWidth)]float32
	distances []float64
	tract     [][siteWords]float64
}

func newAcceptorOdds(z *Zone) *acceptorOdds {
	a, intron := &z.Acceptor, z.PlainIntron.Probs[0]
	odds := &acceptorOdds{distances: a.Distances, tract: make([][siteWords]float64, tractWindow.width())}
	for column := range odds.tract {
		background := intron
		if column+tractWindow.from >= 0 {
			background = z.PlainIntergenic.Probs[0]
		}
		for word := range siteWords {
			odds.tract[column][word] = prob(a.Tract, column, word) / background[word%len(background)]
		}
	}
	// The motif's first two bases have no context within the word, so they are averaged over it.
	for word := range odds.branch {
		ratio := 1.0
		for column := range branchWidth {
			part := word >> (2 * (branchWidth - 1 - column))
			ratio *= meanProb(a.Branch, column, part, column) / meanProb(z.PlainIntron, 0, part, column)
		}
		odds.branch[word] = float32(ratio)
	}
	return odds
}

// branchWord is the branch motif that ends just before position at.
func branchWord(words []uint16, at int) int {
	return int(words[at-2]&wordMask)<<2 | int(words[at-1]&3)
}

// near is the odds of the columns that no branch point reaches, for an exon that starts at position at.
func (o *acceptorOdds) near(words []uint16, at int) float64 {
	odds := 1.0
	for offset := -nearestBranch; offset < tractWindow.to; offset++ {
		odds *= o.tract[offset-tractWindow.from][words[at+offset]%siteWords]
	}
	return odds
}

// far is the odds of the rest, summed over the branch point's places by Horner's rule.
func (o *acceptorOdds) far(words []uint16, at int) float64 {
	sum := 0.0
	for distance := -tractWindow.from; ; distance-- {
		sum += float64(o.distances[distance-nearestBranch] * float64(o.branch[branchWord(words, at-distance)]))
		if distance == nearestBranch {
			return sum
		}
		sum = float64(sum * o.tract[-distance-tractWindow.from][words[at-distance]%siteWords])
	}
}

// acceptorCounts holds expected counts, over the branch point's places.
type acceptorCounts struct {
	branch, tract [][]float64
	distances     []float64
	shares        []float64
}

func newAcceptorCounts() *acceptorCounts {
	return &acceptorCounts{
		branch: newCounts(branchWidth, branchOrder), tract: newCounts(tractWindow.width(), siteOrder),
		distances: make([]float64, branchChoices), shares: make([]float64, branchChoices),
	}
}

// add counts the acceptor before position at. The branch motif must start within room bases of it.
func (c *acceptorCounts) add(o *acceptorOdds, words []uint16, at, room int) {
	shares := c.shares[:max(1, min(branchChoices, room-branchWidth-nearestBranch+1))]
	tract, total := 1.0, 0.0
	for k := range shares {
		distance := nearestBranch + k
		if k > 0 {
			tract *= o.tract[-distance-tractWindow.from][words[at-distance]%siteWords]
		}
		shares[k] = float64(tract * o.distances[k] * float64(o.branch[branchWord(words, at-distance)]))
		total += shares[k]
	}
	inTract := 0.0
	for k := len(shares) - 1; k >= 0; k-- {
		share, distance := shares[k]/total, nearestBranch+k
		c.distances[k] += share
		countColumns(c.branch, words[at-distance-branchWidth:], share)
		if inTract += share; k > 0 {
			c.tract[-distance-tractWindow.from][words[at-distance]%siteWords] += inTract
		}
	}
	countColumns(c.tract[-nearestBranch-tractWindow.from:], words[at-nearestBranch:], 1)
}

// pooledTract adds to each column its neighbours, the more the farther it lies from the exon.
func (c *acceptorCounts) pooledTract() [][]float64 {
	pooled := newCounts(len(c.tract), siteOrder)
	for column := range pooled {
		reach := max(0, -(column+tractWindow.from)-sharpColumns+poolingStep-1) / poolingStep
		for other := max(0, column-reach); other <= column+reach; other++ {
			addRow(pooled[column], c.tract[other])
		}
	}
	return pooled
}

func (c *acceptorCounts) fit(prior Acceptor) Acceptor {
	distances, total := make([]float64, branchChoices), 0.0
	for k := range distances {
		distances[k] = float64(distancePseudo * prior.Distances[k])
		for offset, share := range [...]float64{0.25, 0.5, 0.25} {
			distances[k] += float64(share * c.distances[min(max(k+offset-1, 0), branchChoices-1)])
		}
		total += distances[k]
	}
	for k := range distances {
		distances[k] /= total
	}
	return Acceptor{fitSite(c.branch, prior.Branch), distances, fitSite(c.pooledTract(), prior.Tract)}
}
