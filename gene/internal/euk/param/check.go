package param

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/model"
)

// Check refuses values that are no model, naming the field, from field down.
func (m *Model) Check(field string) error {
	var faults []error
	note := func(err error) { faults = append(faults, err) }
	if _, err := dna.NewCode(m.Code); err != nil {
		note(fmt.Errorf("%s.genetic_code: %w", field, err))
	}
	if len(m.Zones) == 0 || len(m.Zones) > MaxZones {
		note(fmt.Errorf("%s.zones: has %d entries, and must have 1 to %d", field, len(m.Zones), MaxZones))
	}
	for i := range m.Zones {
		note(m.Zones[i].check(modelfile.Index(field+".zones", i)))
	}
	for kind, law := range m.ExonLengths {
		note(checkLengths(modelfile.Index(field+".exon_lengths", kind), law, ShortestExon[kind]))
	}
	note(checkLengths(field+".intron_lengths", m.IntronLengths, grammar.MinIntron))
	for kind, law := range m.SpacerLengths {
		note(checkLengths(modelfile.Index(field+".spacer_lengths", kind), law, 1))
	}
	if m.Weights != nil {
		note(m.Weights.check(field + ".weights"))
	}
	note(modelfile.CheckProbability(field+".single_exon", m.SingleExon))
	note(modelfile.CheckProbability(field+".last_intron", m.LastIntron))
	note(modelfile.CheckProbability(field+".same_strand", m.SameStrand))
	note(modelfile.CheckDistribution(field+".phases", m.Phases[:], len(m.Phases)))
	return cmp.Or(faults...)
}

func (z *Zone) check(field string) error {
	faults := []error{modelfile.CheckProbability(field+".gc", z.GC)}
	note := func(err error) { faults = append(faults, err) }
	chain := func(name string, c model.Chain, columns, order int) {
		if note(c.Check(field+name, columns)); c.Order > order {
			note(fmt.Errorf("%s%s.order: is %d, and must be at most %d", field, name, c.Order, order))
		}
	}
	chain(".coding", z.Coding, 3, ContentOrder)
	chain(".intron", z.Intron, 1, ContentOrder)
	chain(".intergenic", z.Intergenic, 1, ContentOrder)
	chain(".plain_intron", z.PlainIntron, 1, SiteOrder)
	chain(".plain_intergenic", z.PlainIntergenic, 1, SiteOrder)
	for kind, c := range z.Flanks {
		chain(modelfile.Index(".flanks", kind), c, len(z.Under(kind).Probs), ContentOrder)
	}
	chain(".start", z.Start, StartWindow.Width(), SiteOrder)
	chain(".stop", z.Stop, StopWindow.Width(), SiteOrder)
	for phase, c := range z.Donors {
		chain(modelfile.Index(".donors", phase), c, DonorWindow.Width(), SiteOrder)
	}
	chain(".acceptor.branch", z.Acceptor.Branch, BranchWidth, BranchOrder)
	chain(".acceptor.tract", z.Acceptor.Tract, TractWindow.Width(), SiteOrder)
	note(modelfile.CheckDistribution(field+".acceptor.distances", z.Acceptor.Distances, BranchChoices))
	return cmp.Or(faults...)
}

func checkLengths(field string, law model.Duration, shortest int) error {
	if len(law.Tails) == 0 || slices.ContainsFunc(law.Tails, func(t model.Tail) bool { return t.Stay == 0 || t.Mass == 0 }) {
		return errors.New(field + ".tails: needs at least one tail, each with a mass and a stay above 0")
	}
	return law.Check(field, shortest)
}
