package hints

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/internal/file/evidence"
	"github.com/annotate/annotate/internal/system/parallel"
)

// Both ends of an intron are one kind here.
const (
	startKind = iota
	stopKind
	spliceKind
	kinds
)

const (
	// Without evidence, a site is taken for true from sureChance, and for false under falseChance.
	sureChance, falseChance = 0.9, 0.1
	// The shares of a class's log-odds that go to a start or stop, to a splice site, and to the pair of an intron's
	// two sites. They are under 1 because a gene's sites do not get their evidence apart from each other.
	endShare, spliceShare, pairShare = 1.0, 0.6, 0.4
	// lackShare multiplies that of a splice site whose class speaks against it. Some of the sure sites are false, so the counts understate that.
	lackShare = 2
	// pseudoSites draw the odds of a thin class toward even, or for a supported class toward supportOdds.
	pseudoSites, supportOdds = 1.0, 8.0
)

// deepShare is the share of sure splice sites that a deep library supports, at least.
const deepShare = 0.5

// largestWorth bounds a class's log-odds, in nats.
const largestWorth = 8

// Worth holds the log-odds that each class gives a site, by kind of site.
type Worth struct {
	Odds [kinds][classCount]float64 `json:"odds"`
	// Deep says that reads support most of the sure introns.
	Deep bool `json:"deep,omitempty"`
	// Hints tells which evidence it was learned from: how many introns and coding pieces that held.
	Hints [2]int `json:"hints"`
}

// Check refuses odds that no learning gives.
func (w *Worth) Check(field string) error {
	for kind, row := range w.Odds {
		for class, odds := range row {
			if math.Abs(odds) > largestWorth {
				return fmt.Errorf("%s.odds[%d][%d]: is %v, and must lie between -%d and %[5]d", field, kind, class, odds, largestWorth)
			}
		}
	}
	return nil
}

func kindOf(site *parse.Site) int {
	switch site.Kind {
	case parse.Start:
		return startKind
	case parse.Stop:
		return stopKind
	}
	return spliceKind
}

// Learn finds what the evidence is worth, from a lattice that does not yet know it.
func (tracks Tracks) Learn(ctx context.Context, l *parse.Lattice, threads int) (*Worth, error) {
	var sum census
	var lock sync.Mutex
	err := parallel.Each(ctx, threads, len(tracks), func(i int) {
		c := tracks[i].census(l, i)
		lock.Lock()
		defer lock.Unlock()
		sum.add(&c)
	})
	return sum.worth(), err
}

// Apply adds the evidence to a lattice's bonuses, and gives it the supported introns as pairs.
// If worth is nil, it is learned from each sequence alone.
func (tracks Tracks) Apply(ctx context.Context, l *parse.Lattice, worth *Worth, threads int) error {
	err := parallel.Each(ctx, threads, len(tracks), func(i int) {
		own := worth
		if own == nil {
			c := tracks[i].census(l, i)
			own = c.worth()
		}
		tracks[i].apply(&l.Lists[i], own)
	})
	if err != nil {
		return err
	}
	return l.OpenPairs()
}

func (t *Track) apply(list *parse.Shortlist, w *Worth) {
	siteOdds := make([]float64, len(list.Sites))
	for i := range list.Choices {
		choice := &list.Choices[i]
		site := &list.Sites[choice.Site]
		classes, kind := t.classes(site, int(choice.Frame)), kindOf(site)
		odds, share := w.Odds[kind][classes[0]]+w.Odds[kind][classes[1]], endShare
		if kind == spliceKind {
			share = spliceShare
			if odds < 0 {
				share = spliceShare * lackShare
			}
		}
		choice.Bonus += float32(share * odds)
		siteOdds[choice.Site] = max(siteOdds[choice.Site], odds)
	}
	for _, intron := range t.introns {
		if p, listed := pairOf(list, intron); listed {
			p.Bonus = float32(pairShare * (0.1 + float64(min(siteOdds[p.Left], siteOdds[p.Right])*t.shareAtEnds(&list.Sites[p.Left], &list.Sites[p.Right], intron))))
			list.Pairs = append(list.Pairs, p)
		}
	}
	slices.SortStableFunc(list.Pairs, func(a, b parse.Pair) int { return cmp.Compare(a.Left, b.Left) })
}

// pairOf finds an intron's two sites.
func pairOf(list *parse.Shortlist, intron evidence.Intron) (p parse.Pair, listed bool) {
	reverse, left, right := intron.Strand == evidence.Reverse, parse.Donor, parse.Acceptor
	if reverse {
		left, right = right, left
	}
	p = parse.Pair{Left: list.Find(intron.Start, left, reverse), Right: list.Find(intron.End, right, reverse)}
	return p, p.Left >= 0 && p.Right >= 0
}

// shareAtEnds is 1 for the commonest intron at its two sites, and less for one that skips an exon now and then.
func (t *Track) shareAtEnds(left, right *parse.Site, intron evidence.Intron) float64 {
	most := intron.Reads
	for _, site := range [2]*parse.Site{left, right} {
		near(t.junctions, site, 1, func(s *span, _, _ int) {
			if s.from == intron.Start || s.to == intron.End {
				most = max(most, s.reads)
			}
		})
	}
	return math.Sqrt(float64(intron.Reads+1) / float64(most+1))
}
