package prok

import (
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/model"
)

const (
	// geneBonus is added to every gene, in nats. It stands for lengths coming in threes.
	geneBonus = 1.1
	// partialBonus is added for each end of a gene that runs off its contig, in nats: the logarithm of
	// the chance that a given base lies in a gene on a given strand, per base of that gene's length.
	partialBonus = -7.6
	// stopWeight scales the log-odds of a stop codon.
	stopWeight = 1.0

	// A start is dropped if its gene scores under hopeless, or outclassed less than with another start,
	// in nats. Before the signals are scored, they are assumed to add up to signalReach.
	hopeless    = -1.0
	outclassed  = 14.0
	signalReach = 9.0
)

// site is a place where a gene could start or stop.
type site struct {
	// at is the gene's boundary on the forward strand. It lies one base outside the contig where the gene runs off.
	at      int32
	isStart bool
	// A start carries all of its gene's score but the length's, for each setting.
	scores [settings]float64
}

// scorer is a model as tables of scores.
type scorer struct {
	punctuation *punctuation
	coding      *codingScorer
	starts      *startScorer
	stops       tripletScores
	lengths     *lengthScorer
}

// scratch holds one thread's buffers.
type scratch struct {
	frame frame
	pairs []uint16
	sums  []accel.Sums
	genes []candidate
	sites []site
	spare startWindow
}

// candidate is a gene of an open reading frame, known by its start.
type candidate struct {
	site
	total float64 // with the length's score, in the best setting
}

// sites returns the sites of a reading frame that a good parse could use, from left to right.
func (s *scorer) sites(on strand, reverse bool, f *frame, w *scratch) []site {
	w.sites = w.sites[:0]
	starts := f.starts
	for _, o := range f.orfs {
		s.addORF(on, o, starts[:o.starts], w)
		starts = starts[o.starts:]
	}
	if reverse {
		slices.Reverse(w.sites)
		for i := range w.sites {
			w.sites[i].at = int32(len(on)) - w.sites[i].at
		}
	}
	return slices.Clone(w.sites)
}

func (s *scorer) addORF(on strand, o orf, starts []int32, w *scratch) {
	end := o.stop + 3
	if o.open3 {
		end = int32(len(on)) + 1
	}
	best := s.scoreBodies(on, o, starts, end, w)
	floor := max(hopeless, best-outclassed) - signalReach
	best = math.Inf(-1)
	for i := range w.genes {
		g := &w.genes[i]
		if g.total < floor {
			g.total = math.Inf(-1)
		} else if g.at >= 0 {
			signal := s.starts.score(on.startWindow(int(g.at), &w.spare))
			g.scores = [settings]float64{g.scores[coupled] + signal[coupled], g.scores[apart] + signal[apart]}
			g.total += max(signal[coupled], signal[apart])
		}
		best = max(best, g.total)
	}
	floor = max(hopeless, best-outclassed)
	if o.open5 || o.open3 {
		floor = max(hopeless+partialBonus, best-outclassed)
	}
	if best < floor {
		return
	}
	for _, g := range w.genes {
		if g.total >= floor {
			w.sites = append(w.sites, site{g.at, true, [settings]float64{model.Round(g.scores[coupled]), model.Round(g.scores[apart])}})
		}
	}
	w.sites = append(w.sites, site{at: end})
}

// scoreBodies lists the genes of an open reading frame in w.genes, with all their scores but their
// starts', and returns the best total.
func (s *scorer) scoreBodies(on strand, o orf, starts []int32, end int32, w *scratch) float64 {
	first := o.first
	if !o.open5 {
		first = starts[0]
	}
	w.pairs = on.appendPairs(w.pairs[:0], int(first)+3, int(o.stop)-3)
	w.sums = s.coding.sum(w.sums, w.pairs)
	w.genes = w.genes[:0]
	best, stop := math.Inf(-1), 0.0
	if !o.open3 {
		stop = s.stops[on[o.stop]%tripletKinds]
	}
	add := func(at, firstCodon int32) {
		length := int(end - at)
		lengthScore := s.lengths.lookUp(s.lengths.exactly, length)
		score := s.coding.score(&w.sums[(o.stop-firstCodon)/3-1]) + stop + geneBonus
		if at < 0 || o.open3 {
			score += s.partialScore(length, at < 0, o.open3) - lengthScore
		}
		w.genes = append(w.genes, candidate{site{at, true, [settings]float64{score, score}}, score + lengthScore})
		best = max(best, score+lengthScore)
	}
	if o.open5 {
		add(-1, o.first)
	}
	for _, at := range starts {
		add(at, at)
	}
	return best
}

// partialScore takes the place of a length's score, for a gene that may be longer than it is seen to be.
func (s *scorer) partialScore(length int, open5, open3 bool) float64 {
	score := s.lengths.lookUp(s.lengths.atLeast, length) + partialBonus
	if open5 && open3 {
		score += model.Log(usualGene / 3 / 2) // it may also begin anywhere before the contig
	}
	return score
}
