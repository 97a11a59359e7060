package prok

import (
	"cmp"
	"context"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/model"
)

// likelihoods holds a contig's log-likelihood under each of several chains, in nats, less that under uniform bases.
type likelihoods [accel.RowWidth]float64

// wordScorer scores whole contigs under up to accel.RowWidth chains, alike on both strands.
type wordScorer struct{ tracks }

func newWordScorer(chains []model.Chain, backend accel.Backend) *wordScorer {
	s := &wordScorer{newTracks(backend)}
	for track, chain := range chains {
		var scores wordTable
		for word, p := range chain.Probs[0] {
			scores[word] = model.Log(4 * p)
		}
		for pair := range unknownPair {
			s.rows[pair][track] = fixedPoint(scores[pair>>4%len(scores)] + scores[pair>>2%len(scores)] + scores[pair%len(scores)])
		}
	}
	return s
}

func (s *wordScorer) score(c *contig, w *scratch) (scores likelihoods) {
	c.scoreWords(scores[:], []*wordScorer{s}, w)
	return scores
}

// scoreWords adds the contig's likelihoods under each scorer in turn to scores.
func (c *contig) scoreWords(scores []float64, scorers []*wordScorer, w *scratch) {
	const block = 3 * 256 // bases at a time, so that the sums stay in the cache
	for _, on := range c.strands {
		for first := 0; first < len(on); first += block {
			w.pairs = on.pairs(w.pairs, first, min(first+block, len(on)/3*3-3))
			for row, s := range scorers {
				w.sums = s.sum(w.sums, w.pairs)
				for track, sum := range &w.sums[len(w.pairs)] {
					scores[row*accel.RowWidth+track] += float64(float64(sum) * (rowUnit / 2))
				}
			}
		}
	}
}

// grouping sorts contigs by their composition.
type grouping struct {
	of     []int         // each contig's group
	chains []model.Chain // each group's words
	score  float64       // the contigs' log-likelihood
}

// group sorts spelt contigs into at most accel.RowWidth groups. It starts from equal slices by GC content, and then
// moves each contig to the group whose chain fits it best, in several passes.
func group(ctx context.Context, contigs []contig, groups, passes int, options decode.Options) (grouping, error) {
	g := grouping{of: slicesByGC(contigs, groups)}
	scores := make([]float64, len(contigs))
	scratches := make([]scratch, parallel.Workers(options.Threads, len(contigs)))
	words := make([][accel.RowWidth]wordCounts, len(scratches)) // each thread's changes, which add up to the counts
	err := parallel.EachOn(ctx, options.Threads, len(contigs), func(worker, i int) {
		words[worker][g.of[i]].add(&contigs[i], 0, len(contigs[i].bases), 1)
	})
	for pass := 0; pass < passes && err == nil; pass++ {
		g.chains = g.chains[:0]
		for k := range groups {
			var all wordCounts
			for worker := range words {
				addCounts(all[:], words[worker][k][:])
			}
			g.chains = append(g.chains, all.fit(0.5))
		}
		scorer := newWordScorer(g.chains, options.Backend)
		err = parallel.EachOn(ctx, options.Threads, len(contigs), func(worker, i int) {
			c := &contigs[i]
			fits := scorer.score(c, &scratches[worker])
			scores[i] = slices.Max(fits[:groups])
			if best := slices.Index(fits[:groups], scores[i]); best != g.of[i] {
				words[worker][g.of[i]].add(c, 0, len(c.bases), -1)
				words[worker][best].add(c, 0, len(c.bases), 1)
				g.of[i] = best
			}
		})
	}
	g.score = sum(scores)
	return g, err
}

// slicesByGC cuts the contigs, in order of GC content, into groups with equal numbers of bases.
func slicesByGC(contigs []contig, groups int) []int {
	order, gc := make([]int, len(contigs)), make([]float64, len(contigs))
	for i := range contigs {
		order[i], gc[i] = i, dna.GC([]dna.Seq{contigs[i].bases})
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(gc[a], gc[b]), a-b) })
	of, passed, total := make([]int, len(contigs)), 0, totalBases(contigs)
	for _, i := range order {
		length := len(contigs[i].bases)
		of[i] = (passed + length/2) * groups / total
		passed += length
	}
	return of
}

// members lists the indices that each group holds.
func members(of []int, groups int) [][]int {
	lists := make([][]int, groups)
	for i, k := range of {
		lists[k] = append(lists[k], i)
	}
	return lists
}

// pick returns the items with the given indices.
func pick[Item any](items []Item, indices []int) []Item {
	picked := make([]Item, len(indices))
	for k, i := range indices {
		picked[k] = items[i]
	}
	return picked
}
