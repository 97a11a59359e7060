package learn

import (
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/model"
)

// sparseStart returns the sparse starting model, and the same as one zone. Its background is all the DNA
// outside repeats: what a poorer background explains badly would look like genes.
func sparseStart(code *dna.Code, compact *param.Model, pieces []dna.Seq, zones []param.ZoneMap) (*param.Model, param.Zone) {
	c := emptyCounts(compact, code, trust{}, false)
	for i, piece := range pieces {
		c.addSpacerContent(piece, zones[i], 0, len(piece))
	}
	words := bothStrands(sumOfZones(c.zones).intergenic[0])
	whole := background(words, model.FitChain(words, param.ContentOrder, contentPseudo), model.FitChain(plain(words), param.SiteOrder, sitePseudo))
	backgrounds := []param.Background{whole}
	if len(c.zones) > 1 {
		backgrounds = nil
		for _, zone := range c.zones {
			words := bothStrands(zone.intergenic[0])
			backgrounds = append(backgrounds, background(words, fitAround(words, whole.Chain, zonePseudo), fitAround(plain(words), whole.Plain, zonePseudo)))
		}
	}
	m := param.SparseModel(code, backgrounds)
	for i := range m.Zones {
		m.Zones[i].GC = compact.Zones[i].GC // which placed the zones, repeats included
	}
	return m, param.SparseZone(code, &whole)
}

func background(words [][]float64, chain, plain model.Chain) param.Background {
	b := param.Background{Chain: chain, Plain: plain}
	var bases [4]float64
	total := 0.0
	for word, n := range words[0] {
		n++
		b.Pairs[word&15] += n
		bases[word&3] += n
		total += n
	}
	for pair := range b.Pairs {
		b.Pairs[pair] *= total / float64(bases[pair>>2]*bases[pair&3])
	}
	b.GC = (bases[dna.C] + bases[dna.G]) / total
	return b
}
