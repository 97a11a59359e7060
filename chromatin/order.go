package chromatin

import (
	"cmp"
	"math"
	"slices"

	"github.com/annotate/annotate/internal/hsmm"
)

// stateOrder lists the states from the one with the most marks to the one with the fewest, along a
// short route, so that neighbours are alike. It depends on the emissions alone.
func stateOrder(emissions [][]float64) []int {
	order := make([]int, len(emissions))
	for state := range order {
		order[state] = state
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(hsmm.Sum(emissions[b]), hsmm.Sum(emissions[a])) })
	apart := func(i, j int) float64 { return math.Sqrt(squaredDistance(emissions[order[i]], emissions[order[j]])) }
	// Turn stretches round for as long as that shortens the route (2-opt).
	const leastGain = 1e-9 // so that rounding cannot make it circle
	for shortened := true; shortened; {
		shortened = false
		for first := 1; first < len(order); first++ {
			for last := first + 1; last < len(order)-1; last++ {
				if apart(first-1, last)+apart(first, last+1)+leastGain < apart(first-1, first)+apart(last, last+1) {
					slices.Reverse(order[first : last+1])
					shortened = true
				}
			}
		}
	}
	return order
}

// renumber makes state order[i] state i.
func (p *parameters) renumber(order []int) {
	p.Emissions, p.Start, p.Durations = permuted(p.Emissions, order), permuted(p.Start, order), permuted(p.Durations, order)
	p.Transitions = permuted(p.Transitions, order)
	if p.Spreads != nil {
		p.Spreads = permuted(p.Spreads, order)
	}
	for from, row := range p.Transitions {
		p.Transitions[from] = permuted(row, order)
	}
}

func permuted[Item any](items []Item, order []int) []Item {
	result := make([]Item, len(items))
	for to, from := range order {
		result[to] = items[from]
	}
	return result
}
