package decode

import (
	"errors"
	"fmt"
	"math"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/model"
)

// HSMM is a hidden semi-Markov model over symbols, whose segments may end anywhere.
//
// A path starts a segment at position 0. Its last segment may be cut off by the end of the data,
// and so takes the probability of being at least that long. A probability of zero is impossible.
// Probabilities are used as they are: a row may sum to less than one, but not to more.
type HSMM struct {
	// Start is π: the probability of each state for the first segment.
	Start []float64
	// Transitions is A: Transitions[i][j] is the probability that a segment of j follows one of i.
	// The diagonal counts, so leave it zero unless a state may follow itself.
	Transitions [][]float64
	// Durations is P. Each has a Min of 1 or more, and one tail at most.
	Durations []model.Duration
	// Emissions is B, as natural logarithms: Emissions[j][k] for state j and symbol k.
	// Log-odds and log-densities will do as well.
	Emissions [][]float64
}

// Symbol is the type of an observation: an index into a row of [HSMM.Emissions].
type Symbol interface {
	~uint8 | ~uint16 | ~int32 | ~uint32
}

// MaxStates is the most states that an [HSMM] may have.
const MaxStates = 1 << 11

// MaxDuration returns the longest length that a table of durations may reach, in an [HSMM] of so
// many states. A tail has no limit.
func MaxDuration(states int) int {
	return min(1<<20, maxTableCells/states)
}

const (
	// maxTableCells limits states times the longest duration. Decoding then takes a few gigabytes.
	maxTableCells = 1 << 24
	// exactRange, in nats, is the most that a score may drift between two rebasings. Sums are exact
	// up to 2^29, which leaves room for the difference of two such scores.
	exactRange = 1 << 27
	// sumSlack is how far above one a row may sum, since files hold rounded probabilities.
	sumSlack = 2e-3
)

// ImpossibleError reports data that has probability zero under the model.
type ImpossibleError struct {
	// Sequence and Position, both counted from 0, name the first symbol that no path can reach.
	Sequence, Position int
}

func (e *ImpossibleError) Error() string {
	return fmt.Sprintf("the data is impossible under the model: no path reaches symbol %d of sequence %d", e.Position+1, e.Sequence+1)
}

// check refuses a model that is misshapen, too large, or not made of probabilities.
func (h *HSMM) check() error {
	n := len(h.Start)
	if n == 0 || n > MaxStates {
		return fmt.Errorf("the model has %d states; it must have 1 to %d", n, MaxStates)
	}
	if len(h.Transitions) != n || len(h.Durations) != n || len(h.Emissions) != n {
		return fmt.Errorf("the model has %d start probabilities, but %d rows of transitions, %d of durations and %d of emissions",
			n, len(h.Transitions), len(h.Durations), len(h.Emissions))
	}
	if err := checkProbabilities(h.Start, 0); err != nil {
		return fmt.Errorf("start probabilities: %w", err)
	}
	for j := range n {
		if err := h.checkState(j); err != nil {
			return fmt.Errorf("state %d: %w", j+1, err)
		}
	}
	return nil
}

func (h *HSMM) checkState(j int) error {
	n := len(h.Start)
	if len(h.Transitions[j]) != n {
		return fmt.Errorf("%d transitions for %d states", len(h.Transitions[j]), n)
	}
	if err := checkProbabilities(h.Transitions[j], 0); err != nil {
		return fmt.Errorf("transitions: %w", err)
	}
	if err := checkDuration(h.Durations[j], n); err != nil {
		return fmt.Errorf("durations: %w", err)
	}
	if symbols := len(h.Emissions[j]); symbols == 0 || symbols != len(h.Emissions[0]) {
		return fmt.Errorf("%d emission scores; every state needs the same number, and at least one", symbols)
	}
	for _, score := range h.Emissions[j] {
		if math.IsNaN(score) || math.IsInf(score, 1) {
			return fmt.Errorf("emissions: %v is not the logarithm of a probability", score)
		}
	}
	return nil
}

func checkDuration(d model.Duration, states int) error {
	limit := MaxDuration(states)
	if d.Min < 1 || d.Min > limit {
		return fmt.Errorf("the shortest is %d; it must be 1 to %d", d.Min, limit)
	}
	if longest := d.Min - 1 + len(explicitProbs(d)); longest > limit {
		return fmt.Errorf("the table reaches length %d; the limit with %d states is %d (a geometric tail has none)", longest, states, limit)
	}
	if len(d.Tails) > 1 {
		return errors.New("more than one geometric tail")
	}
	tail := tailOf(d)
	if !(tail.Mass >= 0 && tail.Stay >= 0 && tail.Stay < 1) {
		return fmt.Errorf("a tail needs a mass of 0 to 1 and a stay of 0 to under 1, not %v and %v", tail.Mass, tail.Stay)
	}
	return checkProbabilities(d.Probs, tail.Mass)
}

// checkProbabilities checks a row, given the probability that lies outside it.
func checkProbabilities(row []float64, sum float64) error {
	for _, p := range row {
		if !(p >= 0) {
			return fmt.Errorf("%v is not a probability", p)
		}
		sum += p
	}
	if sum > 1+sumSlack {
		return fmt.Errorf("the probabilities sum to %.6g, which is more than 1", sum)
	}
	return nil
}

// checkSymbols refuses a symbol that the model lacks, and a sequence too long to index.
func checkSymbols[S Symbol](h *HSMM, sequences [][]S) error {
	symbols := uint64(len(h.Emissions[0]))
	for s, sequence := range sequences {
		if len(sequence) > math.MaxInt32 {
			return fmt.Errorf("sequence %d has %d symbols; the limit is %d", s+1, len(sequence), math.MaxInt32)
		}
		for t, symbol := range sequence {
			if uint64(symbol) >= symbols {
				return fmt.Errorf("symbol %d of sequence %d is %d; the model has symbols 0 to %d", t+1, s+1, symbol, symbols-1)
			}
		}
	}
	return nil
}

// tailOf returns a duration's one tail, which has no mass if there is none.
func tailOf(d model.Duration) model.Tail {
	if len(d.Tails) == 0 {
		return model.Tail{}
	}
	return d.Tails[0]
}

// explicitProbs returns a duration's table without the zeros that nothing follows.
func explicitProbs(d model.Duration) []float64 {
	probs := d.Probs
	for tailOf(d).Mass == 0 && len(probs) > 0 && probs[len(probs)-1] == 0 {
		probs = probs[:len(probs)-1]
	}
	return probs
}

// scoredHSMM is a checked model in exact scores.
type scoredHSMM struct {
	accel.Scores
	start   []float64
	longest int // the size of the longest table of lengths
	// exactSpan is the most positions that may pass between two rebasings.
	exactSpan int
}

func (h *HSMM) scored() (*scoredHSMM, error) {
	m := &scoredHSMM{start: mapped(h.Start, model.Score)}
	var emission, transition, length float64 // the largest finite scores, in size
	for j, duration := range h.Durations {
		whole, last := scoreLengths(duration)
		m.Lengths, m.LastLengths = append(m.Lengths, whole), append(m.LastLengths, last)
		m.Transitions = append(m.Transitions, mapped(h.Transitions[j], model.Score))
		m.Emissions = append(m.Emissions, mapped(h.Emissions[j], model.Round))
		m.longest = max(m.longest, len(whole.Scores))
		emission = largestSize(emission, m.Emissions[j]...)
		transition = largestSize(transition, m.Transitions[j]...)
		length = largestSize(largestSize(length, whole.Stay), whole.Scores...)
	}
	// One segment may span the whole table, and any number of short ones may follow it.
	room := exactRange - float64(float64(m.longest+2*accel.Block)*emission)
	m.exactSpan = int(min(room/(emission+transition+length+1), math.MaxInt32))
	if room < 0 || m.exactSpan < 2*accel.Block {
		return nil, fmt.Errorf("emission scores of %.3g nats over lengths of %d are too extreme to sum exactly", emission, m.longest)
	}
	return m, nil
}

// scoreLengths returns the scores of a segment of each length, and of one that is at least that long.
// The first length of a tail is the last of the table.
func scoreLengths(d model.Duration) (whole, last accel.Lengths) {
	probs, tail := explicitProbs(d), tailOf(d)
	size := d.Min - 1 + len(probs)
	whole.Stay, last.Stay = noScore, noScore
	if tail.Mass > 0 || size == 0 {
		size++
		whole.Stay, last.Stay = model.Score(tail.Stay), model.Score(tail.Stay)
	}
	whole.Scores, last.Scores = make([]float64, size), make([]float64, size)
	atLeast := tail.Mass
	for length := size; length > 0; length-- {
		p := 0.0
		if k := length - d.Min; k == len(probs) {
			p = tail.Mass * (1 - tail.Stay)
		} else if k >= 0 {
			p = probs[k]
			atLeast += p
		}
		whole.Scores[length-1], last.Scores[length-1] = model.Score(p), model.Score(atLeast)
	}
	return whole, last
}

func mapped(row []float64, f func(float64) float64) []float64 {
	result := make([]float64, len(row))
	for i, x := range row {
		result[i] = f(x)
	}
	return result
}

func largestSize(size float64, scores ...float64) float64 {
	for _, score := range scores {
		if score > noScore && math.Abs(score) > size {
			size = math.Abs(score)
		}
	}
	return size
}
