package prok

import (
	"math"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/model"
)

const (
	// usualLengthScore is the score of a common length of gene, in nats.
	usualLengthScore = -7.0
	// partialCost is charged for each end of a gene that runs off its contig, in nats. Such a piece has
	// neither a signal nor a length to vouch for it.
	partialCost = 0.7

	// Assemblers turn a circle so that it begins with the start codon of dnaA or repA. A start codon at the very end of
	// a contig of turnedChromosome bases is taken for such a start, and so is an ATG from turnedPlasmid bases. Shorter
	// contigs are so many that chance would do this more often. Such a start gains turnedBonus nats for its missing leader.
	turnedChromosome = 20_000
	turnedPlasmid    = 2000
	turnedBonus      = 4.0

	// A start is dropped if its gene scores under hopeless, or outclassed less than with another start,
	// in nats. Until they are scored, its words and its signals are assumed to add up to their reach.
	hopeless    = 1.0
	outclassed  = 11.0
	wordReach   = 4.0
	signalReach = 5.0
)

// passOverScores returns the scores for the first few counts of start codons passed over.
func passOverScores(cost float64) (scores [32]float64) {
	for passed := range scores {
		scores[passed] = -cost * model.Log(float64(1+passed))
	}
	return scores
}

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
	partialCost float64
	passOver    [32]float64
	trust       *weights
	revision    int
}

// beginsWithStart reports whether the start codon at a strand's first base is taken for a gene's own.
func (s *scorer) beginsWithStart(on strand) bool {
	return s.revision > 0 && (len(on) >= turnedChromosome || len(on) >= turnedPlasmid && on[0] == atg)
}

var atg = byte(dna.CodonOf("ATG"))

// scratch holds one thread's buffers.
type scratch struct {
	frame frame
	pairs []uint16
	sums  []accel.Sums
	genes []candidate
	sites []site
	kept  []site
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
	return w.keep(w.sites)
}

// keep returns a lasting copy of some sites. Those of many short contigs share one allocation.
func (w *scratch) keep(sites []site) []site {
	const slab = 1 << 12
	if len(sites) > cap(w.kept)-len(w.kept) {
		w.kept = make([]site, 0, max(slab, len(sites)))
	}
	w.kept = append(w.kept, sites...)
	return w.kept[len(w.kept)-len(sites):]
}

// addORF appends the sites of an open reading frame to w.sites, unless it is hopeless.
func (s *scorer) addORF(on strand, o orf, starts []int32, w *scratch) {
	end := o.stop + 3
	if o.open3 {
		end = int32(len(on)) + 1
	}
	s.scoreBodies(on, o, starts, end, w)
	// The starts come from 5' to 3', so the best is usually met early, and spares scoring the rest.
	floor := hopeless
	for i := range w.genes {
		g := &w.genes[i]
		if g.at >= 0 {
			s.addStart(g, on, floor, w)
		}
		floor = max(floor, g.total-outclassed)
	}
	before := len(w.sites)
	for _, g := range w.genes {
		if g.total >= floor {
			w.sites = append(w.sites, site{g.at, true, [settings]float64{model.Round(g.scores[coupled]), model.Round(g.scores[apart])}})
		}
	}
	if len(w.sites) > before {
		w.sites = append(w.sites, site{at: end})
	}
}

// addStart adds the score of a gene's start, in steps. It gives up once the total cannot reach floor.
func (s *scorer) addStart(g *candidate, on strand, floor float64, w *scratch) {
	if g.total+wordReach+signalReach < floor {
		return
	}
	window := on.startWindow(int(g.at), &w.spare)
	scores := s.starts.words(window)
	if g.total+max(scores[coupled], scores[apart])+signalReach < floor {
		g.total = math.Inf(-1)
		return
	}
	for setting, odds := range s.starts.odds(window.leader()) {
		scores[setting] += float64(s.trust.signal * model.Log(odds))
		g.scores[setting] += scores[setting]
	}
	g.total += max(scores[coupled], scores[apart])
}

// scoreBodies lists the genes of an open reading frame in w.genes, with all their scores but their starts'.
func (s *scorer) scoreBodies(on strand, o orf, starts []int32, end int32, w *scratch) {
	first := o.first
	if !o.open5 {
		first = starts[0]
	}
	w.pairs = on.pairs(w.pairs, int(first), int(o.stop)-3)
	w.sums = s.coding.sum(w.sums, w.pairs)
	w.genes = w.genes[:0]
	stop := 0.0
	if !o.open3 {
		stop = s.stops[on[o.stop]%tripletKinds]
	}
	add := func(at, firstCodon int32) {
		length := int(end - at)
		lengthScore := s.lengths.exactly(length)
		score := s.coding.score(&w.sums[(o.stop-firstCodon)/3-1]) + stop + s.passOver[min(len(w.genes), len(s.passOver)-1)]
		switch {
		case at < 0 && o.open3:
			score += s.lengths.spanning(length) - float64(2*s.partialCost) - lengthScore
		case at < 0 || o.open3:
			score += s.lengths.atLeast(length) - s.partialCost - lengthScore
		default:
			score += s.trust.geneBonus + float64(s.trust.length*(lengthScore-usualLengthScore))
		}
		w.genes = append(w.genes, candidate{site{at, true, [settings]float64{score, score}}, score + lengthScore})
	}
	turned := len(starts) > 0 && starts[0] == 0 && s.beginsWithStart(on)
	if o.open5 && !turned {
		add(-1, o.first)
	}
	for _, at := range starts {
		add(at, at)
	}
	if turned {
		w.genes[0].scores[apart] += turnedBonus
		w.genes[0].total += turnedBonus
	}
}
