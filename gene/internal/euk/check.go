package euk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/modelfile"
	"github.com/annotate/annotate/model"
)

// Check refuses values that are no model, naming the field, from field down.
func (m *Model) Check(field string) error {
	var faults []error
	note := func(err error) { faults = append(faults, err) }
	chain := func(name string, c model.Chain, columns, order int) {
		if note(c.Check(field+name, columns)); c.Order > order {
			note(fmt.Errorf("%s%s.order: is %d, and must be at most %d", field, name, c.Order, order))
		}
	}
	if _, err := dna.NewCode(m.Code); err != nil {
		note(fmt.Errorf("%s.code: %w", field, err))
	}
	chain(".coding", m.Coding, 3, contentOrder)
	chain(".intron", m.Intron, 1, contentOrder)
	chain(".intergenic", m.Intergenic, 1, contentOrder)
	chain(".plain_intron", m.PlainIntron, 1, siteOrder)
	chain(".plain_intergenic", m.PlainIntergenic, 1, siteOrder)
	for kind, c := range m.Flanks {
		chain(modelfile.Index(".flanks", kind), c, len(m.under(kind).Probs), contentOrder)
	}
	chain(".start", m.Start, startWindow.width(), siteOrder)
	chain(".stop", m.Stop, stopWindow.width(), siteOrder)
	for phase, c := range m.Donors {
		chain(modelfile.Index(".donors", phase), c, donorWindow.width(), siteOrder)
	}
	chain(".acceptor.branch", m.Acceptor.Branch, branchWidth, branchOrder)
	chain(".acceptor.tract", m.Acceptor.Tract, tractWindow.width(), siteOrder)
	note(modelfile.CheckDistribution(field+".acceptor.distances", m.Acceptor.Distances, branchChoices))
	for kind, law := range m.ExonLengths {
		note(checkLengths(modelfile.Index(field+".exon_lengths", kind), law, shortestExon[kind]))
	}
	note(checkLengths(field+".intron_lengths", m.IntronLengths, grammar.MinIntron))
	for kind, law := range m.SpacerLengths {
		note(checkLengths(modelfile.Index(field+".spacer_lengths", kind), law, 1))
	}
	note(modelfile.CheckProbability(field+".single_exon", m.SingleExon))
	note(modelfile.CheckProbability(field+".last_intron", m.LastIntron))
	note(modelfile.CheckProbability(field+".same_strand", m.SameStrand))
	note(modelfile.CheckDistribution(field+".phases", m.Phases[:], len(m.Phases)))
	return cmp.Or(faults...)
}

func checkLengths(field string, law model.Duration, shortest int) error {
	if len(law.Tails) == 0 || slices.ContainsFunc(law.Tails, func(t model.Tail) bool { return t.Stay == 0 || t.Mass == 0 }) {
		return errors.New(field + ".tails: needs at least one tail, each with a mass and a stay above 0")
	}
	return law.Check(field, shortest)
}
