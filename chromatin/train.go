package chromatin

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/train"
)

// DefaultBinSize is ChromHMM's, in bases: about one nucleosome with its linker.
const DefaultBinSize = 200

const (
	// trainingBins is the size of the training sample, for each state. With 18 states, one that
	// covers a thousandth of the genome is seen in 5,000 bins.
	trainingBins = 300_000
	// profilesPerState is the number of points that k-means gets for each cluster.
	profilesPerState = 1500
	// widestReach is how far, in bins, a start looks each way. Further, promoters merge with the
	// enhancers beside them.
	widestReach = 3
)

// heats are a contest among starts, since training only climbs to the nearest optimum. In each, the
// likeliest starts so far get some rounds on a sample of so many bins for each state.
var heats = []struct{ starts, rounds, bins int }{{12, 6, 25_000}, {3, 6, 100_000}}

// Baum-Welch moves in smaller steps than Viterbi training, so it gets a finer test.
var (
	viterbiSchedule   = train.Schedule{MinRounds: 3, MaxRounds: 60, Tolerance: 1e-3}
	baumWelchSchedule = train.Schedule{MinRounds: 3, MaxRounds: 200, Tolerance: 5e-4}
)

// Options say how to train. The zero value is Viterbi training on all cores, for bins of [DefaultBinSize].
type Options struct {
	decode.Options
	BinSize   int  // in bases; binarized files do not say
	BaumWelch bool // count over all paths, not the best one alone
	// Progress, unless nil, is called after each round.
	Progress func(train.Round)
}

// Train learns a model with the given number of states. The same tracks always give the same model.
func Train(ctx context.Context, tracks *Tracks, states int, options Options) (*Model, error) {
	binSize := cmp.Or(options.BinSize, DefaultBinSize)
	if states < 2 || states > MaxStates || binSize < 1 || binSize > MaxBinSize {
		return nil, fmt.Errorf("a model needs 2 to %d states and bins of 1 to %d bases, not %d and %d", MaxStates, MaxBinSize, states, binSize)
	}
	p, err := bestStart(ctx, tracks, states, options.Options)
	if err != nil {
		return nil, err
	}
	p.BinSize, p.Marks = binSize, tracks.Marks()
	s := tracks.sample(states*trainingBins, states)
	learner, schedule := p.learner(s, options.Options), viterbiSchedule
	if options.BaumWelch {
		learner.BaumWelch, schedule = true, baumWelchSchedule
	}
	if p.History, err = learner.Train(ctx, schedule, options.Progress); err != nil {
		return nil, err
	}
	p.renumber(stateOrder(p.strengths()))
	m := &Model{p: p}
	if s.isThinned() {
		m.thinnedTo = s.bins()
	}
	return m, nil
}

// bestStart returns the winner of the heats, with its states rearranged.
func bestStart(ctx context.Context, tracks *Tracks, states int, options decode.Options) (parameters, error) {
	starts := make([]parameters, heats[0].starts)
	for number, heat := range heats {
		s, failures, each := tracks.sample(states*heat.bins, states), make([]error, heat.starts), options
		starts, each.Threads = starts[:heat.starts], 1
		threads, err := trainingThreads(ctx, s, states, options.Threads)
		if err != nil {
			return parameters{}, err
		}
		err = parallel.Each(ctx, threads, len(starts), func(i int) {
			p := &starts[i]
			if number == 0 {
				*p = s.begin(states, 1+i%widestReach, rand.New(rand.NewPCG(uint64(i), 0))) // the same start every time
			}
			p.History, failures[i] = train.Run(ctx, p.learner(s, each), train.Schedule{MaxRounds: heat.rounds}, nil)
		})
		if err := cmp.Or(err, cmp.Or(failures...)); err != nil {
			return parameters{}, err
		}
		slices.SortStableFunc(starts, func(a, b parameters) int { return cmp.Compare(b.lastScore(), a.lastScore()) })
	}
	return rearranged(ctx, starts[0], tracks.sample(states*moveBins, states), options)
}

func (p *parameters) lastScore() float64 { return p.History.Rounds[len(p.History.Rounds)-1].Score }

func (p *parameters) learner(s sample, options decode.Options) *hsmm.Learner {
	return &hsmm.Learner{Chain: &p.Chain, Prior: startingChain(len(p.Emissions)), Data: s.data(p), Options: options, Revive: p.reviver(s)}
}
