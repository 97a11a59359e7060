package learn

import "github.com/annotate/annotate/gene/internal/euk/param"

const (
	// sharpColumns is how far from the exon each column of the tract is estimated alone, in bases.
	sharpColumns = 8
	// Beyond that, a column is pooled with one more neighbour on each side for every poolingStep bases.
	poolingStep = 4
	// distancePseudo is the weight of the prior distances, in introns.
	distancePseudo = 20
)

// acceptorCounts holds expected counts, over the branch point's places.
type acceptorCounts struct {
	branch, tract [][]float64
	distances     []float64
	shares        []float64
}

func newAcceptorCounts() *acceptorCounts {
	return &acceptorCounts{
		branch: param.NewCounts(param.BranchWidth, param.BranchOrder), tract: param.NewCounts(param.TractWindow.Width(), param.SiteOrder),
		distances: make([]float64, param.BranchChoices), shares: make([]float64, param.BranchChoices),
	}
}

// add counts the acceptor before position at. The branch motif must start within room bases of it.
func (c *acceptorCounts) add(o *param.AcceptorOdds, words []uint16, at, room int) {
	shares := c.shares[:max(1, min(param.BranchChoices, room-param.BranchWidth-param.NearestBranch+1))]
	tract, total := 1.0, 0.0
	for k := range shares {
		distance := param.NearestBranch + k
		if k > 0 {
			tract *= o.Tract[-distance-param.TractWindow.From][words[at-distance]%param.SiteWords]
		}
		shares[k] = float64(tract * o.Distances[k] * float64(o.Branch[param.BranchWord(words, at-distance)]))
		total += shares[k]
	}
	inTract := 0.0
	for k := len(shares) - 1; k >= 0; k-- {
		share, distance := shares[k]/total, param.NearestBranch+k
		c.distances[k] += share
		countColumns(c.branch, words[at-distance-param.BranchWidth:], share)
		if inTract += share; k > 0 {
			c.tract[-distance-param.TractWindow.From][words[at-distance]%param.SiteWords] += inTract
		}
	}
	countColumns(c.tract[-param.NearestBranch-param.TractWindow.From:], words[at-param.NearestBranch:], 1)
}

// pooledTract adds to each column its neighbours, the more the farther it lies from the exon.
func (c *acceptorCounts) pooledTract() [][]float64 {
	pooled := param.NewCounts(len(c.tract), param.SiteOrder)
	for column := range pooled {
		reach := max(0, -(column+param.TractWindow.From)-sharpColumns+poolingStep-1) / poolingStep
		for other := max(0, column-reach); other <= column+reach; other++ {
			addRow(pooled[column], c.tract[other])
		}
	}
	return pooled
}

func (c *acceptorCounts) fit(prior param.Acceptor, weight float64) param.Acceptor {
	distances, total := make([]float64, param.BranchChoices), 0.0
	for k := range distances {
		distances[k] = float64(distancePseudo * prior.Distances[k])
		for offset, share := range [...]float64{0.25, 0.5, 0.25} {
			distances[k] += float64(share * c.distances[min(max(k+offset-1, 0), param.BranchChoices-1)])
		}
		total += distances[k]
	}
	for k := range distances {
		distances[k] /= total
	}
	return param.Acceptor{Branch: fitSignal(c.branch, prior.Branch, weight), Distances: distances, Tract: fitSignal(c.pooledTract(), prior.Tract, weight)}
}
