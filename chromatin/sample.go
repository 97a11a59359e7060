package chromatin

import "github.com/annotate/annotate/internal/hsmm"

// A sample is about sampleWindows stretches, which spreads it over cells, chromosomes and cores.
// None is cut shorter than shortestWindow bins, so that few segments are cut.
const sampleWindows, shortestWindow = 256, 2000

// maxTableCells limits states times patterns. Training holds a few such tables, of 8 bytes a cell.
const maxTableCells = 1 << 23

// sample is stretches of tracks, over one list of patterns.
type sample struct {
	marks     int
	patterns  []pattern
	sequences [][]uint32
	thinned   bool // it is under its budget, to keep the tables small
}

// sample takes about budget bins, evenly from all tracks, or fewer if their patterns would make
// the tables of a model with so many states too large.
func (t *Tracks) sample(budget, states int) *sample {
	lengths := make([]int, len(t.tracks))
	for i, track := range t.tracks {
		lengths[i] = track.bins
	}
	budget = min(budget, t.Bins())
	for bins := budget; ; bins /= 2 {
		s := t.gather(hsmm.SampleWindows(lengths, bins, max(bins/sampleWindows, shortestWindow)))
		if len(s.patterns)*states <= maxTableCells {
			s.thinned = bins < budget
			return s
		}
	}
}

func (t *Tracks) gather(windows []hsmm.Window) *sample {
	s := &sample{marks: len(t.marks)}
	shared := map[pattern]uint32{}
	var patterns []pattern
	var symbols, renamed []uint32 // renamed is the shared symbol plus one, or zero if not yet known
	for i, window := range windows {
		if i == 0 || window.Sequence != windows[i-1].Sequence {
			track := t.tracks[window.Sequence]
			patterns, symbols, renamed = track.patternsOver(t.marks), track.symbols(), make([]uint32, len(track.patterns))
		}
		sequence := make([]uint32, window.End-window.Start)
		for bin, symbol := range symbols[window.Start:window.End] {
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

func (s *sample) bins() (bins int) {
	for _, sequence := range s.sequences {
		bins += len(sequence)
	}
	return bins
}

// frequencies returns how often each mark is present, where it is not missing.
func (s *sample) frequencies() []float64 {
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
