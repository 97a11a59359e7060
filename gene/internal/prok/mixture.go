package prok

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/model"
)

const (
	// maxGroups is how many models a mixture may hold: their compositions fill one vector.
	maxGroups = accel.RowWidth
	// A contig is parsed by the group whose composition fits it best. Composition says little of the genetic
	// code, so the best group with another code parses it too, if that is within otherCodeGap nats a base.
	otherCodeGap = 0.05
)

// Mixture is the gene model of many organisms. Each contig takes the group that explains it best.
type Mixture struct {
	Groups []mixtureGroup `json:"groups"` // from the largest down
}

type mixtureGroup struct {
	Share       float64     `json:"share"` // of the bases
	Composition model.Chain `json:"composition"`
	Model       *Model      `json:"model"`
}

// GeneticCode is the NCBI table number of the most bases.
func (m *Mixture) GeneticCode() int {
	shares, commonest := map[int]float64{}, 0
	for _, g := range m.Groups {
		if shares[g.Model.Code] += g.Share; shares[g.Model.Code] > shares[commonest] {
			commonest = g.Model.Code
		}
	}
	return commonest
}

// Describe returns what was learned of the largest group.
func (m *Mixture) Describe() ([]grammar.Motif, []grammar.Lengths) {
	const suffix = ", in the largest group"
	motifs, lengths := m.Groups[0].Model.Describe()
	for i := range motifs {
		motifs[i].Name += suffix
	}
	for i := range lengths {
		lengths[i].Name += suffix
	}
	return motifs, lengths
}

// Check refuses values that are no model, naming the field, from field down.
func (m *Mixture) Check(field string) (err error) {
	if m == nil || len(m.Groups) == 0 || len(m.Groups) > maxGroups {
		return fmt.Errorf("%s.groups: must hold from 1 to %d groups", field, maxGroups)
	}
	var shares []float64
	for k, g := range m.Groups {
		name := modelfile.Index(field+".groups", k)
		err = cmp.Or(err, checkWords(name+".composition", g.Composition), g.Model.Check(name+".model"))
		shares = append(shares, g.Share)
	}
	return cmp.Or(err, checkShares(field+".groups[*].share", shares))
}

// Predict finds and rates the genes of linear sequences.
func (m *Mixture) Predict(ctx context.Context, sequences []dna.Seq, options decode.Options) (grammar.Parse, error) {
	contigs := splitAtGaps(sequences)
	if err := spellAll(ctx, contigs, m.Groups[0].Model.code(), options.Threads); err != nil {
		return grammar.Parse{}, err
	}
	c, err := m.choose(ctx, contigs, true, options)
	if err != nil {
		return grammar.Parse{}, err
	}
	return finish(c.parse, contigs, len(sequences)), nil
}

// choice is the parse of some contigs, each by the group that suits it.
type choice struct {
	parse  grammar.Parse
	groups []int       // of each contig
	models []*compiled // of each group
}

// entrant is a group that may take a contig.
type entrant struct {
	contig int
	// handicap is what the parse's score leaves out: the group's share, and the likelihood of its background.
	handicap float64
}

// choose parses each of some spelt contigs under the groups that could suit it, and keeps the likeliest parse.
func (m *Mixture) choose(ctx context.Context, contigs []contig, rate bool, options decode.Options) (choice, error) {
	c := choice{grammar.Parse{Genes: make([][]grammar.Gene, len(contigs))}, make([]int, len(contigs)), make([]*compiled, len(m.Groups))}
	entrants, err := m.shortlist(ctx, contigs, options)
	if err != nil {
		return c, err
	}
	best := slices.Repeat([]float64{math.Inf(-1)}, len(contigs))
	for k, list := range entrants {
		if c.models[k], err = m.Groups[k].Model.compile(options); err != nil {
			return c, err
		}
		own := make([]contig, len(list))
		for j, e := range list {
			own[j] = contigs[e.contig].under(c.models[k].code)
		}
		p, parse, err := c.models[k].parse(ctx, own, nil, options)
		if err != nil {
			return c, err
		}
		for j, e := range list {
			if score := parse.Scores[j] + e.handicap; score > best[e.contig] {
				best[e.contig], c.groups[e.contig], c.parse.Genes[e.contig] = score, k, parse.Genes[j]
			} else {
				parse.Genes[j] = nil
			}
		}
		if rate {
			if err := p.rate(ctx, parse, options); err != nil {
				return c, err
			}
		}
	}
	c.parse.Score = sum(best)
	return c, nil
}

// shortlist returns, for each group, the contigs whose composition it suits.
func (m *Mixture) shortlist(ctx context.Context, contigs []contig, options decode.Options) ([][]entrant, error) {
	var compositions, backgrounds []model.Chain
	var priors likelihoods
	for k, g := range m.Groups {
		compositions, backgrounds = append(compositions, g.Composition), append(backgrounds, g.Model.Background)
		priors[k] = model.Log(g.Share)
	}
	whole, between := newWordScorer(compositions, options.Backend), newWordScorer(backgrounds, options.Backend)
	type entry struct {
		groups    [2]int // -1 for none
		handicaps [2]float64
	}
	entries, scratches := make([]entry, len(contigs)), make([]scratch, parallel.Workers(options.Threads, len(contigs)))
	err := parallel.EachOn(ctx, options.Threads, len(contigs), func(worker, i int) {
		fits, base := whole.score(&contigs[i], &scratches[worker]), between.score(&contigs[i], &scratches[worker])
		entries[i].groups = m.likeliest(fits[:len(m.Groups)], len(contigs[i].bases))
		for rank, k := range entries[i].groups {
			if k >= 0 {
				entries[i].handicaps[rank] = priors[k] + float64(wordWeight*base[k])
			}
		}
	})
	entrants := make([][]entrant, len(m.Groups))
	for i, e := range entries {
		for rank, k := range e.groups {
			if k >= 0 {
				entrants[k] = append(entrants[k], entrant{i, e.handicaps[rank]})
			}
		}
	}
	return entrants, err
}

// likeliest returns the group that fits best, and the best with another genetic code or -1 if that is far behind.
func (m *Mixture) likeliest(fits []float64, length int) [2]int {
	best := slices.Index(fits, slices.Max(fits))
	other, bar := -1, fits[best]-float64(otherCodeGap*float64(length))
	for k, fit := range fits {
		if fit > bar && m.Groups[k].Model.Code != m.Groups[best].Model.Code {
			other, bar = k, fit
		}
	}
	return [2]int{best, other}
}
