package parse

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

const (
	// mostSlots is how many pairs of a strand may overlap. Each takes a lane for each phase, and the decoder has 255.
	mostSlots = 32
	// unlikeliestLength is the least score of a pair's length, in nats: evidence outweighs the model's idea of an intron.
	unlikeliestLength = -13
)

// Pair is an intron that evidence supports. Beside the lanes of all introns it has spare ones of its own, which
// only its donor enters and only its acceptor leaves.
type Pair struct {
	Left, Right int32   // the indexes of its sites
	Bonus       float32 // in nats, not negative
	slot        int
	relief      float64 // for its length
}

// pairEnd says that a pair begins or ends at a site.
type pairEnd struct{ site, pair int32 }

// Find returns the index of a site, or -1 if it is not listed.
func (l *Shortlist) Find(position int, kind Kind, isReverse bool) int32 {
	for i := l.siteFrom(position); i < len(l.Sites) && l.Sites[i].Position() == position; i++ {
		if s := &l.Sites[i]; s.Kind == kind && s.Reverse() == isReverse {
			return int32(i)
		}
	}
	return -1
}

// OpenPairs gives lanes to the shortlists' pairs, which must be in order of Left. Where too many overlap, the weakest go without.
func (l *Lattice) OpenPairs() (err error) {
	l.slots = 0
	for i := range l.Lists {
		list := &l.Lists[i]
		l.slots, list.ends = max(l.slots, list.allotSlots()), nil
		for k := range list.Pairs {
			p := &list.Pairs[k]
			p.relief = model.Round(max(0, unlikeliestLength-lengthScore(&l.model.IntronLengths, list.Sites[p.Right].Position()-list.Sites[p.Left].Position())))
			if p.slot >= 0 {
				list.ends = append(list.ends, pairEnd{p.Left, int32(k)}, pairEnd{p.Right, int32(k)})
			}
		}
		slices.SortStableFunc(list.ends, func(a, b pairEnd) int { return cmp.Compare(a.site, b.site) })
	}
	laws := append(l.splits.laws(l.model), slices.Repeat([]*model.Duration{&l.model.IntronLengths}, 2*3*l.slots)...)
	l.decoder, err = decode.NewSparse(laws, chunkBases)
	return err
}

// allotSlots returns how many it used.
func (l *Shortlist) allotSlots() (used int) {
	var holders [2][]*Pair
	for k := range l.Pairs {
		p := &l.Pairs[k]
		held := &holders[l.Sites[p.Left].strand]
		p.slot = slices.IndexFunc(*held, func(holder *Pair) bool { return holder.Right < p.Left })
		if p.slot < 0 && len(*held) < mostSlots {
			p.slot, *held = len(*held), append(*held, p)
		} else if p.slot < 0 {
			weakest := slices.MinFunc(*held, func(a, b *Pair) int { return cmp.Compare(a.Bonus, b.Bonus) })
			if weakest.Bonus >= p.Bonus {
				continue
			}
			p.slot, weakest.slot = weakest.slot, -1
		}
		(*held)[p.slot], used = p, max(used, len(*held))
	}
	return used
}

// lengthScore is that of the likeliest part of a law.
func lengthScore(law *model.Duration, length int) float64 {
	over := length - law.Min - len(law.Probs)
	if over < 0 {
		return 0 // the table has no unlikely length
	}
	best := math.Inf(-1)
	for _, tail := range law.Tails {
		best = max(best, model.Score(tail.Mass*(1-tail.Stay))+float64(model.Score(tail.Stay)*float64(over)))
	}
	return best
}

func (s *splits) pairLane(slot, strand, phase int) int {
	return s.intronLane(reverse+1, 0) + (2*slot+strand)*3 + phase
}

// pairPorts adds the lanes of the pairs that have an end at the site, in a phase.
func (w *writer) pairPorts(s *Site, phase int) {
	for _, end := range w.ends {
		p := &w.list.Pairs[end.pair]
		donor, acceptor := &w.list.Sites[p.Left], &w.list.Sites[p.Right]
		if s.strand == reverse {
			donor, acceptor = acceptor, donor
		}
		if !slices.Contains(w.splits.after[phase][acceptor.codon], w.splits.before[phase][donor.codon]) {
			continue // a stop codon would form
		}
		if lane := w.splits.pairLane(p.slot, int(s.strand), phase); s.Kind == Donor {
			w.to(lane, nats(fixed(float64(p.Bonus)))+p.relief-s.sums[intronTrack])
		} else {
			w.from(lane, s.sums[intronTrack])
		}
	}
}

// closePairs empties the lanes of the pairs whose right end has been written.
func (w *writer) closePairs() {
	for _, end := range w.ends {
		if p := &w.list.Pairs[end.pair]; p.Right == end.site {
			for phase := range 3 {
				w.edges.Bar(w.splits.pairLane(p.slot, int(w.list.Sites[p.Right].strand), phase))
			}
		}
	}
}

// Pair returns the pair that is an intron, or nil.
func (l *Shortlist) Pair(from, to int, isReverse bool) *Pair {
	k := sort.Search(len(l.Pairs), func(k int) bool { return l.Sites[l.Pairs[k].Left].Position() >= from })
	for ; k < len(l.Pairs) && l.Sites[l.Pairs[k].Left].Position() == from; k++ {
		if right := &l.Sites[l.Pairs[k].Right]; right.Position() == to && right.Reverse() == isReverse {
			return &l.Pairs[k]
		}
	}
	return nil
}

// Rate sets the confidences. A gene is the same whether a supported intron takes its own lanes or the common ones.
func (l *Lattice) Rate(sequence int, posterior *decode.SparsePosterior, g *grammar.Gene) {
	l.parser.Rate(sequence, posterior, g)
	list, least := &l.Lists[sequence], 1.0
	for i, exon := range g.Exons {
		if least = min(least, exon.Confidence); i == 0 || len(list.Pairs) == 0 {
			continue
		}
		if p := list.Pair(g.Exons[i-1].End, exon.Start, g.Reverse); p != nil && p.slot >= 0 && !list.Sites[p.Left].minor {
			g.Confidence = min(float64(g.Confidence*(1+model.Exp(-float64(p.Bonus)-p.relief))), 1)
		}
	}
	g.Confidence = min(g.Confidence, least)
}
