package learn

import (
	"math"

	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/model"
)

const (
	// An ATG pays for following another in its open frame by how rare that is among the counted starts, against
	// chanceOfLater for any ATG. Microsporidia, which have no leaders, pay least. laterMargin and the bounds are in nats.
	chanceOfLater                      = 0.25
	laterMargin, leastLater, mostLater = -0.7, -4.0, -1.0

	// Under fewIntrons a gene, and fully from nextToNoIntrons, splice sites pay intronlessSplice, in nats: false
	// introns would outnumber the true ones, and teach more of their kind. With no exons to be made up,
	// open frames can be trusted more, also in repeats.
	fewIntrons, nextToNoIntrons                          = 0.25, 0.1
	intronlessSplice, intronlessCoding, intronlessMasked = -3.0, 0.008, 0.02

	// A short, unsure gene is the likelier false the more spacer there is. None is dropped from a coding share of
	// denseShare, and in an empty genome those under emptySure bases would be.
	denseShare, emptySure = 0.62, 500
)

// weights adapts a regime's weights to what was counted in some bases.
func (c *counts) weights(w param.Weights, bases int) *param.Weights {
	const priorStarts = 60 // of which one follows another ATG
	later := float64(c.laterStarts+1) / float64(c.starts-c.laterStarts+priorStarts)
	w.LaterStart = min(max(model.Log(later*(1-chanceOfLater)/chanceOfLater)+laterMargin, leastLater), mostLater)

	introns := float64(len(c.intronLengths)+1) / float64(c.exons[param.SingleExon]+c.exons[param.InitialExon]+1)
	lack := min(max((fewIntrons-introns)/(fewIntrons-nextToNoIntrons), 0), 1)
	w.Splice += float64(lack * intronlessSplice)
	w.CodingBonus += float64(lack * intronlessCoding)
	w.MaskedCoding += float64(lack * intronlessMasked)

	w.LeastSure = math.Round(emptySure * max(0, 1-math.Sqrt(float64(c.coding)/float64(max(bases, 1))/denseShare)))
	return &w
}
