package prok

import (
	"cmp"
	"context"
	"slices"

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
	// lowGC is that of the two groups that are kept ready for AT-rich organisms too scarce to form their own.
	// One has the usual code and one the rare, so that only the code decides between them.
	lowGC       = 0.3
	spareGroups = 2
	// spareBases is added to each group's bases, so that an empty one keeps a chance.
	spareBases = 1000
)

// mixtureSchedule is looser than one organism's: contigs between two like groups change sides for ever.
var mixtureSchedule = train.Schedule{MinRounds: 3, MaxRounds: 8, Tolerance: 0.02}

// TrainMeta fits a model to a mixture of organisms.
func TrainMeta(ctx context.Context, job grammar.Training) (*Mixture, grammar.Outcome, error) {
	contigs := splitAtGaps(grammar.FirstPieces(job.Pieces, mostMixedBases))
	code, err := dna.NewCode(cmp.Or(job.Code, usualCode))
	if err == nil {
		err = spellAll(ctx, contigs, code, job.Options.Threads)
	}
	if err != nil {
		return nil, grammar.Outcome{}, err
	}
	l := &mixtureLearner{mixture: &Mixture{}, contigs: contigs, options: job.Options}
	if err := l.start(ctx, job.Code); err != nil {
		return nil, grammar.Outcome{}, err
	}
	var outcome grammar.Outcome
	if bases := totalBases(contigs); bases < leastBases {
		outcome.Warnings = []string{tooLittle(bases)}
	} else if outcome.History, err = train.Run(ctx, l, mixtureSchedule, job.Progress); err != nil {
		return nil, outcome, err
	} else {
		outcome.Warnings = doubts(contigs, l.last.parse)
	}
	slices.SortStableFunc(l.mixture.Groups, func(a, b mixtureGroup) int { return cmp.Compare(b.Share, a.Share) })
	return l.mixture, outcome, nil
}

// mixtureLearner is a mixture with the contigs that it learns from. It implements [train.Learner].
type mixtureLearner struct {
	mixture *Mixture
	gc      []float64 // of each group, when it was formed
	contigs []contig
	options decode.Options
	last    choice
}

// start groups the contigs by composition, and gives each group its starting model.
func (l *mixtureLearner) start(ctx context.Context, code int) error {
	groups := max(1, min(totalBases(l.contigs)/groupBases, maxGroups-spareGroups))
	g, err := group(ctx, l.contigs, groups, groupingPasses, l.options)
	if err != nil {
		return err
	}
	var bases []int
	for k, list := range members(g.of, groups) {
		own := pick(l.contigs, list)
		if len(own) == 0 && len(l.contigs) > 0 {
			continue
		}
		m, err := (&expectation{gc: gcOf(own)}).startingModel(ctx, own, code, l.options)
		if err != nil {
			return err
		}
		l.mixture.Groups = append(l.mixture.Groups, mixtureGroup{Composition: g.chains[k], Model: m})
		l.gc, bases = append(l.gc, gcOf(own)), append(bases, totalBases(own))
	}
	for _, number := range [spareGroups]int{usualCode, rareCode} {
		if spare, _ := dna.NewCode(number); code == 0 {
			m := textbook(spare, lowGC).fit(&counts{}, nil)
			l.mixture.Groups = append(l.mixture.Groups, mixtureGroup{Composition: m.Background, Model: m})
			l.gc, bases = append(l.gc, lowGC), append(bases, 0)
		}
	}
	l.setShares(bases)
	return nil
}

func (l *mixtureLearner) setShares(bases []int) {
	for k, share := range estimate(bases, slices.Repeat([]float64{1}, len(bases)), spareBases) {
		l.mixture.Groups[k].Share = share
	}
}

// Decode parses each contig by the group that suits it.
func (l *mixtureLearner) Decode(ctx context.Context) (parse grammar.Parse, err error) {
	l.last, err = l.mixture.choose(ctx, l.contigs, false, l.options)
	return l.last.parse, err
}

// Compare describes a round.
func (l *mixtureLearner) Compare(before, now grammar.Parse) train.Round {
	return grammar.Compare(before, now)
}

// Reestimate fits each group to the contigs that it took.
func (l *mixtureLearner) Reestimate(ctx context.Context, now grammar.Parse, _ int) error {
	groups := l.mixture.Groups
	lists, bases := members(l.last.groups, len(groups)), make([]int, len(groups))
	err := parallel.Each(ctx, l.options.Threads, len(groups), func(k int) {
		own := pick(l.contigs, lists[k])
		seen, err := l.last.models[k].count(ctx, own, pick(now.Genes, lists[k]), 1)
		if err != nil {
			return // only a cancelled context, which Each reports
		}
		var words wordCounts
		for i := range own {
			words.add(&own[i], 0, len(own[i].bases), 1)
		}
		groups[k].Model, groups[k].Composition, bases[k] = textbook(groups[k].Model.code(), l.gc[k]).fit(seen, groups[k].Model), words.fit(l.gc[k]), totalBases(own)
	})
	l.setShares(bases)
	return err
}
