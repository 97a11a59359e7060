package chromatin

import (
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
)

const (
	// revivalAttempts bounds the extra passes of one training run, since the data may hold no more states.
	revivalAttempts = 4
	// revivedPresence is a revived state's probability of the mark that sets it apart.
	revivedPresence = 0.99
)

// reviver gives unused states another chance.
type reviver struct {
	p        *parameters
	attempts int
	tried    []split
}

// split is a state, and a mark by which to divide its bins.
type split struct{ state, mark int }

// revive makes each unused state a copy of one in use, but with a mark always on. It takes the state
// and mark, among those not yet tried, that leave the most variance unexplained.
func (r *reviver) revive(unused []int, counts *decode.Counts) (changed bool) {
	if r.attempts++; r.attempts > revivalAttempts {
		return false
	}
	emissions, fresh := r.p.Emissions, startingChain(len(r.p.Emissions))
	for _, state := range unused {
		best, most := split{}, 0.0
		for donor, probs := range emissions {
			bins := hsmm.Sum(counts.Emissions[donor])
			for mark, p := range probs {
				if variance := bins * p * (1 - p); variance > most && !slices.Contains(r.tried, split{donor, mark}) {
					best, most = split{donor, mark}, variance
				}
			}
		}
		if most < 1 {
			break
		}
		r.tried, changed = append(r.tried, best), true
		copy(emissions[state], emissions[best.state])
		emissions[state][best.mark] = revivedPresence
		r.p.Durations[state], r.p.Transitions[state] = fresh.Durations[state], fresh.Transitions[state]
		for from, row := range r.p.Transitions {
			row[state] = max(row[state], fresh.Transitions[from][state])
			sum := hsmm.Sum(row)
			for to := range row {
				row[to] /= sum
			}
		}
	}
	return changed
}
