package decode

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// weighEdges adds to each edge the weight of the paths that take it, of those that continue from the exit at
// steps[i] with a weight so far. An edge goes by its first step. It returns the weight of all those paths.
func (toy toyLattice) weighEdges(steps []step, i int, sofar float64, weights []float64) (total float64) {
	for k := i + 1; k < len(steps) && !steps[k].opens; k++ {
		entry := steps[k]
		if entry.kind == endStep {
			total += sofar * math.Exp(entry.score)
		}
		for m := k + 1; entry.kind == enterStep && m < len(steps) && (steps[m].kind != barStep || steps[m].lane != entry.lane); m++ {
			if exit := steps[m]; exit.kind == leaveStep && exit.lane == entry.lane {
				for _, stay := range lengthScores(toy.laws[exit.lane], int(exit.at-entry.at)) {
					total += toy.weighEdges(steps, m, sofar*math.Exp(entry.score+stay+exit.score), weights)
				}
			}
		}
	}
	for !steps[i].opens {
		i--
	}
	weights[i] += total
	return total
}

func TestTakenAgreesWithBruteForce(t *testing.T) {
	doubtful := 0
	for seed := range uint64(200) {
		toy := newToyLattice(rand.New(rand.NewPCG(seed, 4)), int(seed%4))
		steps := toy.stream()
		weights := make([]float64, len(steps))
		total := toy.weighEdges(steps, 0, math.Exp(steps[0].score), weights)
		sparse, err := NewSparse(toy.laws, 1)
		if err != nil {
			t.Fatal(err)
		}
		sparse.Posterior(toy.compile, 0, toy.length(), 0, toy.length(), func(p *SparsePosterior) {
			if p.edges.Len() != len(steps) {
				t.Fatalf("seed %d: the stream has length %d, and %d steps", seed, p.edges.Len(), len(steps))
			}
			for from := p.edges.edgeFrom(1); from < len(steps); from = p.edges.edgeFrom(from + 1) {
				want := 0.0 // where there is no path
				if total > 0 {
					want = weights[from] / total
				}
				if want > 0.01 && want < 0.99 {
					doubtful++
				}
				if k, _ := slices.BinarySearch(p.Likely(), int32(from)); want > 1e-3 && (k == len(p.Likely()) || int(p.Likely()[k]) >= p.edges.edgeFrom(from+1)) {
					t.Fatalf("seed %d: the edge at step %d has probability %v, and no likely exit", seed, from, want)
				}
				if got := p.Taken(from, p.edges.edgeFrom(from+1)); !(math.Abs(got-want) < 1e-3) || p.Taken(from, from) != 0 {
					t.Fatalf("seed %d: the edge at step %d has probability %v, brute force %v", seed, from, got, want)
				}
			}
		})
	}
	if doubtful < 50 {
		t.Errorf("only %d edges were in doubt", doubtful)
	}
}
