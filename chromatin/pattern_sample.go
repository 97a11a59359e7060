package chromatin

import (
	"math"
	"math/rand/v2"

	"github.com/annotate/annotate/internal/hsmm"
)

// patternSample is windows of binarized tracks, over one list of patterns.
type patternSample struct {
	marks     int
	patterns  []pattern
	sequences [][]uint32
	thinned   bool
}

func newPatternSample(windows []window, marks []string) *patternSample {
	s := &patternSample{marks: len(marks)}
	shared := map[pattern]uint32{}
	var patterns []pattern
	var symbols, renamed []uint32 // renamed is the shared symbol plus one, or zero if not yet known
	for i, window := range windows {
		if i == 0 || window.track != windows[i-1].track {
			track := window.track
			patterns, symbols, renamed = track.patternsOver(marks), track.symbols(), make([]uint32, len(track.patterns))
		}
		sequence := make([]uint32, window.end-window.start)
		for bin, symbol := range symbols[window.start:window.end] {
			if renamed[symbol] == 0 {
				if shared[patterns[symbol]] == 0 {
					s.patterns = append(s.patterns, patterns[symbol])
					shared[patterns[symbol]] = uint32(len(s.patterns))
				}
				renamed[symbol] = shared[patterns[symbol]]
			}
			sequence[bin] = renamed[symbol] - 1
		}
		s.sequences = append(s.sequences, sequence)
	}
	return s
}

func (s *patternSample) bins() (bins int) {
	for _, sequence := range s.sequences {
		bins += len(sequence)
	}
	return bins
}

// frequencies returns how often each mark is present, where it is not missing.
func (s *patternSample) frequencies() []float64 {
	counts := make([]float64, len(s.patterns))
	for _, sequence := range s.sequences {
		for _, symbol := range sequence {
			counts[symbol]++
		}
	}
	oneState := bernoulli{hsmm.NewMatrix(1, s.marks), s.patterns}
	oneState.Reestimate([][]float64{counts})
	return oneState.probs[0]
}

func (s *patternSample) symbols() int { return len(s.patterns) }

func (s *patternSample) isThinned() bool { return s.thinned }

func (s *patternSample) data(p *parameters) hsmm.Data {
	return hsmm.Symbols[uint32]{Emitter: bernoulli{p.Emissions, s.patterns}, Kinds: len(s.patterns), Sequences: s.sequences}
}

func (s *patternSample) begin(states, reach int, random *rand.Rand) parameters {
	found := kMeans(s.profiles(states*profilesPerState, reach), states, random)
	for state, row := range found.squares {
		for mark, present := range row {
			row[mark] = (present + priorPresence) / (found.sizes[state] + 1)
		}
	}
	return parameters{Emissions: found.squares, Chain: startingChain(states)}
}

// profiles returns, for evenly spaced bins, the square root of each mark's mean within reach bins.
// Single bins are too sparse to cluster, and the root lets a weak, broad mark count.
func (s *patternSample) profiles(count, reach int) [][]float64 {
	overall, step := s.frequencies(), max(s.bins()/count, 1)
	var profiles [][]float64
	bin := 0
	for _, sequence := range s.sequences {
		for ; bin < len(sequence); bin += step {
			window := sequence[max(bin-reach, 0):min(bin+reach+1, len(sequence))]
			var present, missing [maxMarks]float64
			for _, symbol := range window {
				addToBits(&present, s.patterns[symbol].present, 1)
				addToBits(&missing, s.patterns[symbol].missing, 1)
			}
			profile := make([]float64, s.marks)
			for mark := range profile {
				profile[mark] = math.Sqrt((present[mark] + float64(missing[mark]*overall[mark])) / float64(len(window)))
			}
			profiles = append(profiles, profile)
		}
		bin -= len(sequence)
	}
	return profiles
}

func (s *patternSample) singleStateLogLikelihood() (sum float64) {
	scores := bernoulli{[][]float64{s.frequencies()}, s.patterns}.Scores()[0]
	for _, sequence := range s.sequences {
		for _, symbol := range sequence {
			sum += scores[symbol]
		}
	}
	return sum
}
