package parse

import (
	"context"
	"math/bits"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// LeastChance is the probability from which a site is worth a second look. Each true site has a few such rivals.
	LeastChance = 0.001
	// In a sparse genome the plain model is wrong more often, and sites are few.
	leastSparseChance = 0.0002
	// Forward-backward runs over windows of listingSpan bases. Their margins span an intron or a few genes,
	// so that where a window is cut hardly matters.
	listingSpan   = 1 << 18
	listingMargin = 1 << 13
)

// Shortlist holds the few sites of a sequence that some likely parse takes, from left to right, and the
// stop codons that part them. Parsing it costs next to nothing, so its sites can be scored again and again.
type Shortlist struct {
	Sites []Site
	// Choices lists the ways to take the sites, in the sites' order.
	Choices []Choice
	// Pairs lists the introns that evidence supports.
	Pairs  []Pair
	ends   []pairEnd
	length int
}

// Choice is a start, a stop or a splice site, in one frame.
type Choice struct {
	Site   int32 // its index
	Frame  uint8
	Chance float32 // that a parse takes it, under the plain model
	// Bonus is added to its score, in nats.
	Bonus float32
}

// listedWindow is one window's part of a shortlist, with running sums that start in the window.
type listedWindow struct {
	Shortlist
	sequence, from, to int
	first, last        runningSums // at from and to
}

// shortlists runs forward-backward over all sites, and keeps the likely ones.
func (p *parser) shortlists(ctx context.Context, threads int) ([]Shortlist, error) {
	var windows []listedWindow
	for sequence, bases := range p.sequences {
		parts := 1 + len(bases)/listingSpan
		for part := range parts {
			windows = append(windows, listedWindow{sequence: sequence, from: len(bases) * part / parts, to: len(bases) * (part + 1) / parts})
		}
	}
	if err := parallel.Each(ctx, threads, len(windows), func(i int) { p.list(&windows[i]) }); err != nil {
		return nil, err
	}
	lists := make([]Shortlist, len(p.sequences))
	var reached runningSums
	for i := range windows {
		w, list := &windows[i], &lists[windows[i].sequence]
		if w.from == 0 {
			reached, list.length = runningSums{}, len(p.sequences[w.sequence])
			list.makeRoom(windows[i:])
		}
		list.extend(w, &reached)
		*w = listedWindow{}
	}
	return lists, nil
}

// makeRoom allots a list's memory at once, for the first windows that are of one sequence.
func (l *Shortlist) makeRoom(windows []listedWindow) {
	sites, choices := 0, 0
	for i := 0; i < len(windows) && windows[i].sequence == windows[0].sequence; i++ {
		sites, choices = sites+len(windows[i].Sites), choices+len(windows[i].Choices)
	}
	l.Sites, l.Choices = make([]Site, 0, sites), make([]Choice, 0, choices)
}

// extend appends a window, whose sums go on from those reached.
func (l *Shortlist) extend(w *listedWindow, reached *runningSums) {
	for _, choice := range w.Choices {
		choice.Site += int32(len(l.Sites))
		l.Choices = append(l.Choices, choice)
	}
	for _, s := range w.Sites {
		for track := range s.sums {
			s.sums[track] += reached[s.strand][track] - w.first[s.strand][track]
		}
		l.Sites = append(l.Sites, s)
	}
	for strand := range reached {
		for track := range laneTracks {
			reached[strand][track] += w.last[strand][track] - w.first[strand][track]
		}
	}
}

func (p *parser) list(w *listedWindow) {
	c, length := p.compiler(w.sequence), len(p.sequences[w.sequence])
	defer c.release()
	least := LeastChance
	if p.model.Sparse {
		least = leastSparseChance
	}
	compile := func(edges *decode.Edges, sequence, from, to int) {
		c.begin(edges, from)
		c.blocks(sequence, from, w.from, false)
		w.first, c.listing = c.reached, true
		c.blocks(sequence, w.from, w.to, w.to == length)
		w.last, c.listing = c.reached, false
		c.blocks(sequence, w.to, to, to == length && w.to < length)
		c.end(to, length, &c.reached)
	}
	p.decoder.Posterior(compile, w.sequence, length, max(0, w.from-listingMargin), min(length, w.to+listingMargin), func(posterior *decode.SparsePosterior) {
		w.keepLikely(c.listed, posterior, least)
	})
}

func (l *Shortlist) keepLikely(sites []listedSite, posterior *decode.SparsePosterior, least float64) {
	// open has a bit for each frame in which a kept site has come since the last barrier.
	open := [2]uint8{everyFrame, everyFrame}
	likely := posterior.Likely()
	for i := range sites {
		s, marks := &sites[i].Site, &sites[i].marks
		if !s.isCut() {
			var tried uint8
			for ; len(likely) > 0 && likely[0] < sites[i].end; likely = likely[1:] {
				tried = s.frames
			}
			for s.frames = 0; tried != 0; tried &= tried - 1 {
				frame := bits.TrailingZeros8(tried)
				if chance := posterior.Taken(int(marks[frame]), int(marks[frame+1])); chance >= least || s.lured && chance > 0 {
					s.frames |= 1 << frame
					l.Choices = append(l.Choices, Choice{Site: int32(len(l.Sites)), Frame: uint8(frame), Chance: float32(chance)})
				}
			}
		}
		if s.Kind == Stop && s.frames == 0 {
			if bit := uint8(1) << s.ownFrame(); open[s.strand]&bit != 0 {
				l.Sites, open[s.strand] = append(l.Sites, *s), open[s.strand]&^bit
			}
		} else if s.frames != 0 {
			l.Sites, open[s.strand] = append(l.Sites, *s), open[s.strand]|s.frames
		}
	}
}
