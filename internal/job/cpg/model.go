package cpg

import (
	"slices"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/job/custom"
)

// A composition is DNA with a GC content and an observed/expected CpG ratio.
type composition struct {
	name      string
	gc, ratio float64
}

// The states whose emissions are held fixed. The island's are the definition of what is sought: left
// free, they drift to GC-rich DNA at large. The depleted state keeps such DNA out of islands even
// when every free state has turned to something else.
const island, depleted = 0, 1

// compositions are where the states start. The free ones learn the genome, and so take in what only
// resembles an island, above all young repeats such as Alu.
var compositions = []composition{
	island:   {"island", 0.68, 0.85},
	depleted: {"depleted", 0.6, 0.25},
	{"AT-rich", 0.35, 0.2},
	{"average", 0.45, 0.2},
	{"GC-rich", 0.58, 0.2},
	{"repeat", 0.55, 0.45},
}

const (
	// order is how many bases the free states look back: enough to know a family of repeats.
	order = 5
	// islandLength and otherLength are mean lengths in bases. Only the latter is learned.
	islandLength, otherLength = 800, 2000
	// islandShare is the starting chance that the next segment is an island: about one in 100 kb.
	islandShare = 0.02
)

func startingModel() *custom.Model {
	held, states := []string{compositions[island].name, compositions[depleted].name}, len(compositions)
	m := &custom.Model{Symbols: []string{"A", "C", "G", "T"}, Order: order, Fixed: custom.Fixed{Durations: held[:1], Emissions: held}}
	for state, c := range compositions {
		next, length := slices.Repeat([]float64{(1 - islandShare) / float64(states-2)}, states), float64(otherLength)
		next[island] = islandShare
		if state == island {
			next, length = slices.Repeat([]float64{1 / float64(states-1)}, states), islandLength
		}
		next[state] = 0
		m.States, m.Emissions = append(m.States, c.name), append(m.Emissions, dinucleotides(c.gc, c.ratio))
		m.Start, m.Transitions = append(m.Start, 1/float64(states)), append(m.Transitions, next)
		m.Durations = append(m.Durations, hsmm.Geometric(length, 0))
	}
	return m
}

// dinucleotides returns the first-order chain of DNA with the given GC content and observed/expected
// CpG. The other pairs make up for the missing CpGs, so that each base keeps its share.
func dinucleotides(gc, ratio float64) []float64 {
	const c, g = 1, 2
	base := [4]float64{(1 - gc) / 2, gc / 2, gc / 2, (1 - gc) / 2}
	lacking := (1 - ratio) * base[c] * base[g]
	shift := func(b, lost int) float64 {
		if b == lost {
			return 1
		}
		return -base[b] / (1 - base[lost])
	}
	var row []float64
	for first := range base {
		for second := range base {
			row = append(row, base[second]-lacking*shift(first, c)*shift(second, g)/base[first])
		}
	}
	return row
}
