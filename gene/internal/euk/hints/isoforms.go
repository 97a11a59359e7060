package hints

import (
	"context"
	"slices"
	"sort"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/evidence"
)

const (
	// isoformTries is how many junctions are tried for each gene.
	isoformTries = 5
	// A junction is tried if it has fewestReads, and leastShare of those of the gene's median intron.
	fewestReads, leastShare = 3, 0.1
	// insistence is the bonus that it then gets, in nats. An isoform that needs more is too unlike a gene.
	insistence = 30
	// leastKept is the share of the main transcript's length that an isoform needs. Shorter ones mostly stop early.
	leastKept = 0.5
	// leastConfidence is what an isoform needs, given its junction.
	leastConfidence = 0.85
	// leastRivalry is the share of the reads of an intron that it replaces which a new intron needs.
	leastRivalry = 0.2
)

// AddIsoforms gives each gene the further transcripts that its other junctions lead to. In each round, every gene's
// next junction is favoured and the lattice is parsed again. An isoform's confidence is given that junction.
func (tracks Tracks) AddIsoforms(ctx context.Context, l *parse.Lattice, found grammar.Parse, options decode.Options) error {
	untried := make([][][]*parse.Pair, len(tracks))
	for i, genes := range found.Genes {
		for k := range genes {
			untried[i] = append(untried[i], tracks[i].otherJunctions(&l.Lists[i], &genes[k]))
		}
	}
	for round := range isoformTries {
		before := map[*parse.Pair]float32{}
		for _, pairs := range slices.Concat(untried...) {
			if round < len(pairs) {
				if _, favoured := before[pairs[round]]; !favoured {
					before[pairs[round]] = pairs[round].Bonus
					pairs[round].Bonus += insistence
				}
			}
		}
		if len(before) == 0 {
			break
		}
		others, err := l.Parse(ctx, options)
		if err != nil {
			return err
		}
		for pair, bonus := range before {
			pair.Bonus = bonus
		}
		for i, genes := range others.Genes {
			for k := range genes {
				tracks[i].offer(found.Genes[i], &genes[k].Gene)
			}
		}
	}
	return nil
}

// otherJunctions returns the pairs that overlap a gene and are not its introns, the commonest first.
func (t *Track) otherJunctions(list *parse.Shortlist, g *grammar.Gene) []*parse.Pair {
	reads := []int{0}
	for exon := range len(g.Exons) - 1 {
		if intron := t.intron(g.Exons[exon].End, g.Exons[exon+1].Start); intron != nil {
			reads = append(reads, intron.Reads)
		}
	}
	slices.Sort(reads)
	least := max(fewestReads, int(leastShare*float64(reads[len(reads)/2])))
	var others []*span
	for s := range t.junctions.overlapping(g.Start(), g.End()) {
		if s.reverse == g.Reverse && s.reads >= least && !hasIntron(&g.Gene, s.from, s.to) {
			others = append(others, s)
		}
	}
	slices.SortStableFunc(others, func(a, b *span) int { return b.reads - a.reads })
	var pairs []*parse.Pair
	for _, s := range others {
		if p := list.Pair(s.from, s.to, s.reverse); p != nil {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

func hasIntron(g *gff.Gene, from, to int) bool {
	i := slices.IndexFunc(g.Exons, func(exon gff.Exon) bool { return exon.End == from })
	return i >= 0 && i+1 < len(g.Exons) && g.Exons[i+1].Start == to
}

// offer adds a transcript to the one gene that it overlaps, if it is whole, new and supported throughout.
func (t *Track) offer(genes []grammar.Gene, other *gff.Gene) {
	i := sort.Search(len(genes), func(i int) bool { return genes[i].End() > other.Start() })
	if i == len(genes) || genes[i].Start() >= other.End() || i+1 < len(genes) && genes[i+1].Start() < other.End() {
		return
	}
	g := &genes[i]
	if other.Reverse != g.Reverse || other.PartialLeft || other.PartialRight || other.Confidence < leastConfidence || float64(other.Length()) < leastKept*float64(g.Length()) {
		return
	}
	fresh := false
	for exon := range len(other.Exons) - 1 {
		intron := t.intron(other.Exons[exon].End, other.Exons[exon+1].Start)
		if intron == nil || t.isOutdone(intron, &g.Gene) {
			return
		}
		holds := func(known gff.Gene) bool { return hasIntron(&known, intron.Start, intron.End) }
		fresh = fresh || !holds(g.Gene) && !slices.ContainsFunc(g.Isoforms, holds)
	}
	if fresh {
		t.CountSupport(other)
		g.Isoforms = append(g.Isoforms, *other)
	}
}

// isOutdone reports whether an intron of a gene overlaps another, and has far more reads.
func (t *Track) isOutdone(intron *evidence.Intron, g *gff.Gene) bool {
	for exon := range len(g.Exons) - 1 {
		rival := t.intron(g.Exons[exon].End, g.Exons[exon+1].Start)
		if rival != nil && rival.Start < intron.End && intron.Start < rival.End && float64(intron.Reads) < leastRivalry*float64(rival.Reads) {
			return true
		}
	}
	return false
}
