package custom

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/modelfile"
	"github.com/annotate/annotate/internal/file/names"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/model"
)

// The laws that a column may have.
const (
	gaussian = "gaussian"
	poisson  = "poisson"
)

const (
	maxColumns = 256
	// The limits on numbers keep their squares and ratios finite, and counts exact.
	maxNumber, minDeviation = 1e15, 1e-30
	// widestBound is the greatest size of a position's score, in nats: 180 standard deviations.
	widestBound = 1 << 14
)

// Column is one number at each position, with its law in each state. Columns are independent, given the state.
type Column struct {
	Name       string    `json:"name"`
	Law        string    `json:"law"`
	Means      []float64 `json:"means"`
	Deviations []float64 `json:"deviations,omitempty"` // standard deviations; Poisson's follow from its means
}

func (m *Model) columnNames() []string {
	var list []string
	for _, column := range m.Columns {
		list = append(list, column.Name)
	}
	return list
}

func (m *Model) checkColumns() error {
	switch {
	case m.Symbols != nil || m.Emissions != nil || m.Order != 0:
		return errors.New("model.columns: a model of numbers cannot also have symbols, order or emissions")
	case len(m.Columns) < 1 || len(m.Columns) > maxColumns:
		return fmt.Errorf("model.columns: has %d entries, and must have from 1 to %d", len(m.Columns), maxColumns)
	}
	if err := names.CheckList("column", m.columnNames()); err != nil {
		return fmt.Errorf("model.columns: %w", err)
	}
	for i, column := range m.Columns {
		if err := column.check(modelfile.Index("model.columns", i), len(m.States)); err != nil {
			return err
		}
	}
	return nil
}

func (c Column) check(field string, states int) error {
	within := func(name string, row []float64, least float64) error {
		for state, x := range row {
			if !(x >= least && x <= maxNumber) {
				return fmt.Errorf("%s: is %v, and must be from %v to %v", modelfile.Index(field+name, state), x, least, maxNumber)
			}
		}
		return hsmm.CheckRows(field+name, row, states)
	}
	switch {
	case c.Law == poisson && c.Deviations != nil:
		return fmt.Errorf("%s.deviations: a Poisson law has only means", field)
	case c.Law == poisson:
		return within(".means", c.Means, 0)
	case c.Law != gaussian:
		return fmt.Errorf("%s.law: is %q, and must be %s or %s", field, c.Law, gaussian, poisson)
	}
	if err := within(".means", c.Means, -maxNumber); err != nil {
		return err
	}
	return within(".deviations", c.Deviations, minDeviation)
}

// deviation is a state's standard deviation, or 1 for a count that is always zero.
func (c Column) deviation(state int) float64 {
	if c.Law == gaussian {
		return c.Deviations[state]
	}
	return max(math.Sqrt(c.Means[state]), 1)
}

// numbers is B over columns, an [hsmm.Family].
type numbers struct {
	columns   []Column // changed in place
	start     []Column // the model before training
	fixed     map[int]bool
	bound     float64
	sequences []Sequence
}

// After the count of positions, a state has these sums for each column. They are of z, a number's
// distance from the starting mean in starting deviations, so that they have one scale and do not cancel.
const (
	sumSeen = iota
	sumZ
	sumSquares
	sumsPerColumn
)

func (m *Model) numbers(sequences []Sequence) *numbers {
	n := &numbers{columns: m.Columns, fixed: m.among(m.Fixed.Emissions), bound: widestBound, sequences: sequences}
	for _, c := range m.Columns {
		n.start = append(n.start, Column{c.Name, c.Law, slices.Clone(c.Means), slices.Clone(c.Deviations)})
	}
	// The decoder sums exactly while the longest explicit segment scores under this.
	const exactNats = 1 << 26
	for _, d := range m.Durations {
		for n.bound*float64(d.Min+len(d.Probs)) > exactNats {
			n.bound /= 2
		}
	}
	return n
}

func (n *numbers) Sources() decode.Computed {
	logs := hsmm.NewMatrix(len(n.columns), len(n.columns[0].Means))
	for i, c := range n.columns {
		for state, mean := range c.Means {
			if logs[i][state] = model.Log(mean); c.Law == gaussian {
				logs[i][state] = model.Log(c.Deviations[state] * math.Sqrt(2*math.Pi))
			}
		}
	}
	computed := decode.Computed{Bound: n.bound, Statistics: 1 + sumsPerColumn*len(n.columns)}
	for _, s := range n.sequences {
		computed.Sources = append(computed.Sources, numberSource{n, logs, s.numbers})
	}
	return computed
}

// Reestimate counts each starting law as one more observation, so that no deviation or mean count collapses to zero.
func (n *numbers) Reestimate(sums [][]float64) {
	for state, row := range sums {
		for i, c := range n.columns {
			own, mean, deviation := row[1+sumsPerColumn*i:], n.start[i].Means[state], n.start[i].deviation(state)
			switch seen := own[sumSeen]; {
			case n.fixed[state]:
			case c.Law == poisson:
				c.Means[state] = min(max(mean+own[sumZ]*deviation/(seen+1), mean/(seen+1)), maxNumber)
			default: // a start far from the data must not widen the law, so it lends only its width
				z := own[sumZ] / max(seen, 1)
				scatter := max(own[sumSquares]-float64(z*own[sumZ]), 0)
				c.Means[state] = min(max(mean+float64(z*deviation), -maxNumber), maxNumber)
				c.Deviations[state] = min(max(deviation*math.Sqrt((scatter+1)/(seen+1)), minDeviation), maxNumber)
			}
		}
	}
}

// numberSource is one sequence as a [decode.Source].
type numberSource struct {
	*numbers
	logs   [][]float64 // [column][state]: of a Poisson mean, or of what divides a Gaussian density
	values []float64
}

func (s numberSource) Len() int { return len(s.values) / len(s.columns) }

func (s numberSource) Score(rows []float64, stride, start, end int) {
	width := len(s.columns)
	for t := start; t < end; t++ {
		row := rows[(t-start)*stride:][:len(s.logs[0])]
		clear(row)
		for i, x := range s.values[t*width:][:width] {
			if !math.IsNaN(x) {
				s.columns[i].addScores(row, x, s.logs[i])
			}
		}
		hsmm.Confine(row, s.bound)
	}
}

func (c *Column) addScores(row []float64, x float64, logs []float64) {
	switch {
	case c.Law == gaussian:
		for state := range row {
			z := (x - c.Means[state]) / c.Deviations[state]
			row[state] -= float64(z*z/2) + logs[state]
		}
	case x == 0:
		for state := range row {
			row[state] -= c.Means[state]
		}
	default:
		orderings := logFactorial(x)
		for state := range row {
			row[state] += float64(x*logs[state]) - c.Means[state] - orderings
		}
	}
}

// logFactorial has the same bits on every processor, for any count; [math.Lgamma] has not.
func logFactorial(count float64) float64 {
	const stirlingFrom = 16 // where the series below is good to 1e-11
	if count < stirlingFrom {
		product := 1.0
		for k := 2.0; k <= count; k++ {
			product *= k
		}
		return model.Log(product)
	}
	inverse := 1 / (count * count)
	series := (1./12 - float64(inverse*(1./360-inverse/1260))) / count
	return float64((count+0.5)*model.Log(count)) - count + float64(model.Log(2*math.Pi)/2) + series
}

func (s numberSource) Tally(sums []float64, state, start, end int, weight float64) {
	sums[0] += float64(weight * float64(end-start))
	for i, c := range s.start {
		own, mean, deviation := sums[1+sumsPerColumn*i:], c.Means[state], c.deviation(state)
		for t := start; t < end; t++ {
			if z := (s.values[t*len(s.start)+i] - mean) / deviation; !math.IsNaN(z) {
				own[sumSeen], own[sumZ] = own[sumSeen]+weight, own[sumZ]+float64(weight*z)
				own[sumSquares] += float64(weight * z * z)
			}
		}
	}
}
