package prok

import (
	"cmp"
	"context"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/train"
)

const (
	// groupBases is the DNA that a group needs, on average, to be worth having.
	groupBases = 250_000
	// groupingPasses is how often contigs are reassigned by composition while groups form.
	groupingPasses = 8
	// mostMixedBases bounds what a mixture is trained on.
	mostMixedBases = 16 << 20
	// mostOwnGroups is how many groups the input forms by itself: their compositions fill one vector.
	mostOwnGroups = accel.RowWidth
	// spareBases is added to each group's bases, so that an empty one keeps a chance.
	spareBases = 1000
)

// mixtureSchedule is looser than one organism's: contigs between two like groups change sides for ever.
var mixtureSchedule = train.Schedule{MinRounds: 3, MaxRounds: 8, Tolerance: 0.02}

// TrainMeta fits a model to a mixture of organisms.
func TrainMeta(ctx context.Context, job grammar.Training) (*Mixture, grammar.Outcome, error) {
	contigs := splitAtGaps(grammar.FirstPieces(job.Pieces, mostMixedBases))
	if len(contigs) <= 1 {
		m, outcome, err := Train(ctx, job)
		if err != nil {
			return nil, outcome, err
		}
		return &Mixture{Groups: []mixtureGroup{{1, m.Background, m}}}, outcome, nil
	}
	code, err := dna.NewCode(cmp.Or(job.Code, usualCode))
	if err == nil {
		err = spellAll(ctx, contigs, code, job.Options.Threads)
	}
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	l := &mixtureLearner{mixture: &Mixture{OtherCodes: job.Code == 0}, contigs: contigs, options: job.Options, last: &choice{}}
	if err := l.start(ctx, job.Code); err != nil {
		return nil, grammar.Outcome{}, err
	}
	var outcome grammar.Outcome
	if bases := totalBases(contigs); bases < leastBases {
		_, err = train.Run(ctx, l, briefSchedule(bases), nil)
		outcome.Warnings = append([]string{tooLittle(bases)}, l.last.frameshifts()...)
	} else if outcome.History, err = train.Run(ctx, l, mixtureSchedule, job.Progress); err == nil {
		outcome.Warnings = append(l.last.frameshifts(), doubts(contigs, l.last.parse)...)
	}
	if err != nil {
		return nil, outcome, err
	}
	slices.SortStableFunc(l.mixture.Groups, func(a, b mixtureGroup) int { return cmp.Compare(b.Share, a.Share) })
	return l.mixture, outcome, nil
}

// mixtureLearner is a mixture with the contigs that it learns from. It implements [train.Learner].
type mixtureLearner struct {
	mixture *Mixture
	priors  []*prior // of each group
	contigs []contig
	options decode.Options
	last    *choice
}

// start forms the groups: those that the contigs make by their composition, and one for each organism of the bank,
// which stand ready for what is too scarce for a group of its own.
func (l *mixtureLearner) start(ctx context.Context, code int) error {
	relatives, own := shippedBank(), min(totalBases(l.contigs)/groupBases, mostOwnGroups)
	if code != 0 && !bankKnows(code) {
		relatives, own = nil, max(own, 1)
	}
	bases, err := l.formGroups(ctx, own, relatives, code)
	if err != nil {
		return err
	}
	priors := relatives.standing(code)
	priors = priors[:min(len(priors), maxGroups-mostOwnGroups)]
	groups := make([]mixtureGroup, len(priors))
	err = parallel.Each(ctx, l.options.Threads, len(priors), func(k int) { groups[k] = priors[k].fitGroup(&counts{}, &wordCounts{}, nil) })
	l.mixture.Groups, l.priors = append(l.mixture.Groups, groups...), append(l.priors, priors...)
	l.setShares(append(bases, make([]int, len(groups))...))
	return err
}

// formGroups sorts the contigs by composition, gives each group its starting model, and returns the bases of each.
func (l *mixtureLearner) formGroups(ctx context.Context, groups int, relatives bank, code int) (bases []int, err error) {
	if groups == 0 {
		return nil, nil
	}
	g, err := group(ctx, l.contigs, groups, groupingPasses, l.options)
	if err != nil {
		return nil, err
	}
	for k, list := range members(g.of, groups) {
		own := pick(l.contigs, list)
		if len(own) == 0 {
			continue
		}
		e, err := expect(ctx, own, relatives, l.options.Threads)
		if err != nil {
			return nil, err
		}
		m, err := e.startingModel(ctx, own, code, l.options)
		if err != nil {
			return nil, err
		}
		l.mixture.Groups = append(l.mixture.Groups, mixtureGroup{Composition: g.chains[k], Model: m})
		l.priors, bases = append(l.priors, e.prior(m.code(), &counts{})), append(bases, totalBases(own))
	}
	return bases, nil
}

// fitGroup returns the group of some counts, but for its share. See [prior.fit].
func (p *prior) fitGroup(seen *counts, words *wordCounts, last *Model) mixtureGroup {
	return mixtureGroup{Composition: words.fitTo(&p.composition, p.firmness.words), Model: p.fit(seen, last)}
}

func (l *mixtureLearner) setShares(bases []int) {
	for k, share := range estimate(bases, slices.Repeat([]float64{1}, len(bases)), spareBases) {
		l.mixture.Groups[k].Share = share
	}
}

// Decode parses each contig by the group that suits it.
func (l *mixtureLearner) Decode(ctx context.Context) (parse grammar.Parse, err error) {
	if l.last, err = l.mixture.choose(ctx, l.contigs, false, l.options); err != nil {
		return parse, err
	}
	return l.last.parse, nil
}

// Compare describes a round.
func (l *mixtureLearner) Compare(before, now grammar.Parse) train.Round {
	return grammar.Compare(before, now)
}

// Reestimate fits each group to the contigs that it took.
func (l *mixtureLearner) Reestimate(ctx context.Context, now grammar.Parse, _ int) error {
	groups := l.mixture.Groups
	lists, bases := l.last.kept(), make([]int, len(groups))
	err := parallel.Each(ctx, l.options.Threads, len(groups), func(k int) {
		own := pick(l.contigs, lists[k])
		if len(own) == 0 {
			return
		}
		seen, err := l.last.models[k].count(ctx, own, pick(now.Genes, lists[k]), 1)
		if err != nil {
			return // only a cancelled context, which Each reports
		}
		groups[k], bases[k] = l.priors[k].fitGroup(seen, wordsOf(own), groups[k].Model), totalBases(own)
	})
	l.setShares(bases)
	return err
}
