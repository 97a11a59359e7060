package network

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/matrix"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/model"
)

const (
	// A step learns from a fixed number of batches, whatever the threads.
	batchesInStep, batchChoices = 4, 128
	fittingRate, fittingDecay   = 0.003, 0.1
	warmUpSteps                 = 200
	// plainTrust scales the plain model's log-odds, to which a shipped head's output is added. That model is too sure of itself.
	plainTrust = 0.7
	// Of the choices under slightChance, which are many and teach little, one in slightShare is drawn.
	slightChance, slightShare = 0.01, 3
	// hiddenBases of each window are blanked, so that the few true sites are not learned by heart.
	hiddenBases = 16
	// ReportSteps is how often [Fit] reports.
	ReportSteps = 1000
)

// Teacher is a genome under its self-trained model, with its reference genes.
type Teacher struct {
	Lattice *parse.Lattice
	Genes   [][]grammar.Gene
	// Share is how often it is drawn from, against the others.
	Share int
}

// course is a teacher's choices, and whether the reference takes each.
type course struct {
	examples []example
	truths   []bool
}

// student works out the gradient of one batch at a time.
type student struct {
	batch
	rng        *rand.Rand
	gradient   *Network
	departures [channels]float32 // of one window's features from the usual
	missed     float64
}

// Fit makes the weights that ship, by logistic regression of whether the reference takes a choice. The own heads
// judge from the DNA alone. The shipped heads add to the plain model's log-odds, and so learn only what it misses.
// progress is told the mean error of the latter.
func Fit(ctx context.Context, teachers []Teacher, steps int, options decode.Options, progress func(step int, missed float64)) (*Network, error) {
	courses, err := coursesOf(ctx, teachers, options.Threads)
	if err != nil {
		return nil, err
	}
	n, optimiser := randomNetwork(rand.New(rand.NewPCG(1, 0))), newAdam(learnedWeights)
	var students [batchesInStep]*student
	for i := range students {
		students[i] = &student{batch: batch{Kernels: matrix.For(options.Backend.String())}, rng: rand.New(rand.NewPCG(2, uint64(i))), gradient: newNetwork()}
	}
	for step := 1; step <= steps; step++ {
		turned := n.turned()
		if err := parallel.Each(ctx, options.Threads, len(students), func(i int) { students[i].study(n, turned, courses) }); err != nil {
			return nil, err
		}
		sum := students[0]
		for _, s := range students[1:] {
			sum.absorb(s)
		}
		for channel, departure := range sum.departures {
			n.usual[channel] += float32(departure / float32(min(step, ReportSteps/2)))
		}
		rate := fittingRate * min(float32(step)/warmUpSteps, float32(steps-step+1)/float32(steps))
		optimiser.step(n.all[:learnedWeights], sum.gradient.all[:learnedWeights], rate, fittingDecay)
		if step%ReportSteps == 0 {
			progress(step, sum.missed/(ReportSteps*batchesInStep*batchChoices))
			sum.missed = 0
		}
	}
	return n, nil
}

// coursesOf lists each teacher's course as often as its share.
func coursesOf(ctx context.Context, teachers []Teacher, threads int) (courses []*course, err error) {
	for _, t := range teachers {
		c := &course{}
		if c.examples, err = examplesOf(ctx, t.Lattice, threads); err != nil {
			return nil, err
		}
		for i := range t.Lattice.Lists {
			c.truths = append(c.truths, t.Lattice.Lists[i].Taken(t.Genes[i])...)
		}
		courses = append(courses, slices.Repeat([]*course{c}, t.Share)...)
	}
	return courses, nil
}

// absorb takes over another student's gradient.
func (s *student) absorb(other *student) {
	for i, slope := range other.gradient.all {
		s.gradient.all[i] += slope
	}
	clear(other.gradient.all)
	s.missed, other.missed = s.missed+other.missed, 0
}

// draw returns a random choice, and 1 if it is true.
func (s *student) draw(courses []*course) (example, float32) {
	c := courses[s.rng.IntN(len(courses))]
	for {
		i := s.rng.IntN(len(c.examples))
		if e := c.examples[i]; e.list.Choices[e.choice].Chance > slightChance || s.rng.IntN(slightShare) == 0 {
			if c.truths[i] {
				return e, 1
			}
			return e, 0
		}
	}
}

// study adds the gradient of some random choices.
func (s *student) study(n *Network, turned *turnedWeights, courses []*course) {
	var answers [batchChoices]float32
	s.examples = slices.Grow(s.examples[:0], len(answers))[:len(answers)]
	for i := range answers {
		s.examples[i], answers[i] = s.draw(courses)
	}
	s.describe(n, true, func(window []float32) {
		for range hiddenBases {
			clear(window[4*s.rng.IntN(windowBases):][:4])
		}
	})
	clear(s.departures[:])
	for k, feature := range s.row(0)[:trunkFeatures] {
		s.departures[k%channels] += float32(feature / (trunkScale * pooledRows))
	}
	s.runHeads(n)
	for i, e := range s.examples {
		shipped, own := s.outputs(i)
		*shipped = logistic(*shipped+float32(plainTrust*e.plainOdds(e.choice))) - answers[i]
		*own = logistic(*own) - answers[i]
		s.missed += float64(max(*shipped, -*shipped))
	}
	s.backward(n, turned, s.gradient)
}

// plainOdds returns the plain model's log-odds of a choice.
func (s *source) plainOdds(choice int) float64 {
	chance := min(max(float64(s.list.Choices[choice].Chance), parse.LeastChance), 1-parse.LeastChance)
	return model.Log(chance / (1 - chance))
}
