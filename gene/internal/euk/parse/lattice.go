package parse

import (
	"context"
	"math"
	"slices"
	"sort"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
)

// Shortlists are cheap to rate, so their margins can span the longest introns.
var shortlistWindow = grammar.Window{Span: 4_000_000, Margin: 200_000}

// Lattice is some sequences, each cut down to its shortlist. Set the choices' bonuses, then ask for the genes.
type Lattice struct {
	*parser
	Lists      []Shortlist
	discounted bool
}

// NewLattice lists the likely sites of linear sequences, and those that lures make likely, unless that is nil.
// The chances are those without the lures.
func NewLattice(ctx context.Context, m *param.Model, sequences []dna.Seq, lures []Lures, options decode.Options) (*Lattice, error) {
	p, err := newParser(m, sequences, lures, options.Backend)
	if err != nil {
		return nil, err
	}
	l := &Lattice{parser: p}
	if l.Lists, err = p.shortlists(ctx, options.Threads); err != nil || lures == nil {
		return l, err
	}
	return l, parallel.Each(ctx, options.Threads, len(sequences), func(i int) {
		for k, chance := range l.Chances(i) {
			l.Lists[i].Choices[k].Chance = chance
		}
	})
}

// Rated finds and rates the genes of linear sequences, by way of their shortlists. Lures keep their bonus.
func Rated(ctx context.Context, m *param.Model, sequences []dna.Seq, lures []Lures, options decode.Options) (grammar.Parse, error) {
	l, err := NewLattice(ctx, m, sequences, lures, options)
	if err != nil {
		return grammar.Parse{}, err
	}
	for i := 0; lures != nil && i < len(l.Lists); i++ {
		for k, choice := range l.Lists[i].Choices {
			if l.Lists[i].Sites[choice.Site].lured {
				l.Lists[i].Choices[k].Bonus = float32(lureBonus)
			}
		}
	}
	return l.Parse(ctx, options)
}

// Parse finds and rates the genes.
func (l *Lattice) Parse(ctx context.Context, options decode.Options) (grammar.Parse, error) {
	parse, err := grammar.Decode(ctx, l, l.sequences, options)
	if err != nil {
		return parse, err
	}
	return parse, grammar.Rate(ctx, l, l.sequences, parse, shortlistWindow, options)
}

// Compile writes the edges of the listed sites at positions from to to of a sequence.
func (l *Lattice) Compile(edges *decode.Edges, sequence, from, to int) {
	l.compile(edges, sequence, from, to, nil)
}

// Chances returns the probability of each choice of a sequence, given the bonuses.
func (l *Lattice) Chances(sequence int) []float32 {
	list := &l.Lists[sequence]
	if len(list.Choices) == 0 {
		return nil
	}
	chances, spans := make([]float32, len(list.Choices)), make([][2]int32, len(list.Choices))
	compile := func(edges *decode.Edges, sequence, from, to int) { l.compile(edges, sequence, from, to, spans) }
	position := func(choice int) int { return list.Sites[list.Choices[choice].Site].Position() }
	// Forward-backward drops what is negligible, which over a whole chromosome would add up.
	for next := 0; next < len(chances); {
		from := position(next)
		to := from + shortlistWindow.Span
		l.decoder.Posterior(compile, sequence, list.length, max(0, from-shortlistWindow.Margin), min(list.length, to+shortlistWindow.Margin), func(posterior *decode.SparsePosterior) {
			for ; next < len(chances) && position(next) < to; next++ {
				chances[next] = float32(posterior.Taken(int(spans[next][0]), int(spans[next][1])))
			}
		})
	}
	return chances
}

// compile notes in spans, unless that is nil, where each choice's edges lie.
func (l *Lattice) compile(edges *decode.Edges, sequence, from, to int, spans [][2]int32) {
	list := &l.Lists[sequence]
	first, end := list.siteFrom(from), list.siteFrom(to)
	if to == list.length {
		end = len(list.Sites)
	}
	origin, reached := list.sumsBefore(first), list.sumsBefore(end)
	next := sort.Search(len(list.Choices), func(k int) bool { return int(list.Choices[k].Site) >= first })
	ends := list.ends[sort.Search(len(list.ends), func(k int) bool { return int(list.ends[k].site) >= first }):]
	w := writer{parser: l.parser, list: list}
	w.begin(edges, from)
	for i := first; i < end; i++ {
		s, own, here := list.Sites[i], next, 0
		for track := range s.sums {
			s.sums[track] -= origin[s.strand][track]
		}
		for ; next < len(list.Choices) && int(list.Choices[next].Site) == i; next++ {
			s.scores[list.Choices[next].Frame] += fixed(float64(list.Choices[next].Bonus))
		}
		for here < len(ends) && int(ends[here].site) == i {
			here++
		}
		w.ends, ends = ends[:here], ends[here:]
		w.site(&s)
		w.closePairs()
		for ; spans != nil && own < next; own++ {
			spans[own] = [2]int32(w.marks[list.Choices[own].Frame:])
		}
	}
	for strand := range reached {
		for track := range laneTracks {
			reached[strand][track] -= origin[strand][track]
		}
	}
	w.end(to, list.length, &reached)
}

// siteFrom returns the index of the first site at or after a position.
func (l *Shortlist) siteFrom(position int) int {
	return sort.Search(len(l.Sites), func(i int) bool { return l.Sites[i].Position() >= position })
}

// sumsBefore returns each strand's sums at its last site before an index.
func (l *Shortlist) sumsBefore(index int) (sums runningSums) {
	for strand := range sums {
		for _, s := range slices.Backward(l.Sites[:index]) {
			if int(s.strand) == strand {
				sums[strand] = s.sums
				break
			}
		}
	}
	return sums
}

// Discount scales the scores of coding DNA and of introns, for bonuses that count some of the same evidence.
// Only the first call does anything.
func (l *Lattice) Discount(coding, intron float64) {
	if l.discounted {
		return
	}
	l.discounted = true
	factors := [laneTracks]float64{coding, coding, coding, intronTrack: intron}
	for _, list := range l.Lists {
		for i := range list.Sites {
			for track, sum := range list.Sites[i].sums {
				list.Sites[i].sums[track] = float64(math.Round(sum*factors[track]/unit) * unit)
			}
		}
	}
}

// Sequence returns the bases of a sequence.
func (l *Lattice) Sequence(i int) dna.Seq { return l.sequences[i] }

// Sparse reports whether the model is that of a sparse genome.
func (l *Lattice) Sparse() bool { return l.model.Sparse }
