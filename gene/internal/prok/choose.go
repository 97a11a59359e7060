package prok

import (
	"context"
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/model"
)

// A contig is parsed by the group whose composition fits it best. Composition says little of the genetic
// code, so the best group with another code parses it too, if that is within otherCodeGap nats a base.
const otherCodeGap = 0.05

// usualCodeCost is what a contig pays for taking the usual code in a group of another, in nats.
const usualCodeCost = 3.0

// choice is the parse of some contigs, each by the group that suits it.
type choice struct {
	contigs []contig
	rate    bool
	options decode.Options

	parse  grammar.Parse // its Scores include the handicaps
	groups []int         // of each contig
	takers []*Model      // of each contig: its group's model, or that under another code
	models []*compiled   // of each group that parsed a contig
}

// entrant is a contig that a model may take.
type entrant struct {
	contig int
	// handicap is what the parse's score leaves out: the group's share, and the likelihood of its background.
	handicap float64
}

// heat is what one model made of its entrants.
type heat struct {
	*parser
	model    *Model
	group    int
	entrants []entrant
	parse    grammar.Parse
}

// choose parses each of some spelt contigs under the groups that could suit it, and keeps the likeliest parse.
func (m *Mixture) choose(ctx context.Context, contigs []contig, rate bool, options decode.Options) (*choice, error) {
	c := &choice{contigs: contigs, rate: rate, options: options, groups: make([]int, len(contigs))}
	c.takers, c.models = make([]*Model, len(contigs)), make([]*compiled, len(m.Groups))
	c.parse = grammar.Parse{Genes: make([][]grammar.Gene, len(contigs)), Scores: slices.Repeat([]float64{math.Inf(-1)}, len(contigs))}
	entrants, err := m.shortlist(ctx, contigs, options)
	if err != nil {
		return nil, err
	}
	for k, list := range entrants {
		if len(list) == 0 {
			continue
		}
		h, err := c.run(ctx, m.Groups[k].Model, k, list)
		if err == nil && m.OtherCodes {
			err = c.tryCodes(ctx, h, nextCodes[h.model.Code]...)
		}
		if err != nil {
			return nil, err
		}
		c.models[k] = h.compiled
	}
	c.parse.Score, c.parse.Bases = sum(c.parse.Scores), totalBases(contigs)
	return c, nil
}

// run parses some contigs under a model, and gives its group those that it explains best so far.
func (c *choice) run(ctx context.Context, m *Model, group int, entrants []entrant) (*heat, error) {
	compiled, err := m.compile(c.options)
	if err != nil {
		return nil, err
	}
	own := make([]contig, len(entrants))
	for j, e := range entrants {
		own[j] = c.contigs[e.contig].under(compiled.code)
	}
	h := &heat{model: m, group: group, entrants: entrants}
	if h.parser, h.parse, err = compiled.parse(ctx, own, nil, c.options); err != nil {
		return nil, err
	}
	won, wins := grammar.Parse{Genes: make([][]grammar.Gene, len(own))}, make([]bool, len(own))
	for j, e := range entrants {
		if score := h.parse.Scores[j] + e.handicap; score > c.parse.Scores[e.contig] {
			won.Genes[j], wins[j], c.parse.Scores[e.contig] = slices.Clone(h.parse.Genes[j]), true, score
		}
	}
	if c.rate {
		err = h.rate(ctx, won, c.options)
	}
	for j, e := range entrants {
		if wins[j] {
			c.groups[e.contig], c.takers[e.contig], c.parse.Genes[e.contig] = group, m, won.Genes[j]
		}
	}
	return h, err
}

// kept returns, for each group, the contigs that it took under its own code.
func (c *choice) kept() [][]int {
	lists := members(c.groups, len(c.models))
	for k := range lists {
		lists[k] = slices.DeleteFunc(lists[k], func(i int) bool { return c.takers[i].Code != c.models[k].code.Number })
	}
	return lists
}

// nextCodes holds the codes that a group's contigs may have instead of its own.
var nextCodes = map[int][]int{usualCode: rivalCodes[:], rareCode: {glycineCode, usualCode}, glycineCode: {usualCode}, amberCode: {usualCode}}

// tryCodes runs a heat's model again under other genetic codes, on the contigs that may have those.
func (c *choice) tryCodes(ctx context.Context, h *heat, codes ...int) error {
	for _, code := range codes {
		entrants, err := c.suspects(ctx, h, code)
		if err != nil {
			return err
		}
		if len(entrants) == 0 {
			continue
		}
		next, err := c.run(ctx, h.model.recoded(code), h.group, entrants)
		if err == nil && code == rareCode {
			err = c.tryCodes(ctx, next, glycineCode)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// suspects returns the contigs of a heat that may have another code. Those that code 4 has taken, and that
// read TGA as glycine, are freed for code 25 to take.
func (c *choice) suspects(ctx context.Context, h *heat, code int) ([]entrant, error) {
	entrants, scratches := slices.Clone(h.entrants), make([]scratch, parallel.Workers(c.options.Threads, len(h.entrants)))
	err := parallel.EachOn(ctx, c.options.Threads, len(entrants), func(worker, j int) {
		e, own, genes := &entrants[j], h.contigs[j:j+1], h.parse.Genes[j:j+1]
		switch {
		case code == usualCode:
			e.handicap -= usualCodeCost
		case code != glycineCode && len(own[0].bases) >= leastRecoded && h.worthTrying(code, own, genes, &scratches[worker]):
			e.handicap -= neededGain(code, own)
		case code == glycineCode && h.parse.Scores[j]+e.handicap == c.parse.Scores[e.contig] && readsGlycine(own[0].codonsOf(genes[0])):
			c.parse.Scores[e.contig] = math.Inf(-1)
		default:
			e.contig = -1
		}
	})
	return slices.DeleteFunc(entrants, func(e entrant) bool { return e.contig < 0 }), err
}

// shortlist returns, for each group, the contigs whose composition it suits.
func (m *Mixture) shortlist(ctx context.Context, contigs []contig, options decode.Options) ([][]entrant, error) {
	var whole, between []*wordScorer
	var priors [maxGroups]float64
	for k, g := range m.Groups {
		priors[k] = model.Log(g.Share)
	}
	for groups := range slices.Chunk(m.Groups, accel.RowWidth) {
		var compositions, backgrounds []model.Chain
		for _, g := range groups {
			compositions, backgrounds = append(compositions, g.Composition), append(backgrounds, g.Model.Background)
		}
		whole, between = append(whole, newWordScorer(compositions, options.Backend)), append(between, newWordScorer(backgrounds, options.Backend))
	}
	type entry struct {
		groups    [2]int // -1 for none
		handicaps [2]float64
	}
	entries, scratches := make([]entry, len(contigs)), make([]scratch, parallel.Workers(options.Threads, len(contigs)))
	err := parallel.EachOn(ctx, options.Threads, len(contigs), func(worker, i int) {
		var fits [maxGroups]float64
		contigs[i].scoreWords(fits[:], whole, &scratches[worker])
		for k := range m.Groups {
			if m.Groups[k].Model.Revision > 0 {
				fits[k] += priors[k]
			}
		}
		entries[i].groups = m.likeliest(fits[:len(m.Groups)], len(contigs[i].bases))
		for rank, k := range entries[i].groups {
			if k >= 0 {
				base := between[k/accel.RowWidth].score(&contigs[i], &scratches[worker])
				entries[i].handicaps[rank] = priors[k] + float64(m.Groups[k].Model.weights().words*base[k%accel.RowWidth])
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
