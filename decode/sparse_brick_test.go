package decode

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/annotate/annotate/accel"
)

// asSparse writes a dense problem as a sparse one in which every position is a site. State j has
// lane j for whole segments, and lane N+j for the last.
func asSparse(m *scoredHSMM, symbols []uint8, chunkSize int) (*Sparse, Compiler) {
	s, n := &Sparse{chunkSize: chunkSize}, len(m.start)
	for _, lengths := range slices.Concat(m.Lengths, m.LastLengths) {
		law, size := laneLaw{min: 1, table: lengths.Scores}, len(lengths.Scores)
		if lengths.Stay > noScore {
			law.table, law.tails = law.table[:size-1], []laneTail{{lengths.Scores[size-1], lengths.Stay}}
		}
		law.limit = int32(len(law.table) + 1)
		law.bound()
		s.laws = append(s.laws, law)
	}
	return s, func(e *Edges, _, from, to int) {
		sums := make([]float64, n)
		for at := from; at < to; at++ {
			for j := range n {
				if e.Edge(); at == 0 {
					e.Begin(m.start[j])
				}
				for i := 0; i < n && at > 0; i++ {
					e.Leave(i, at, sums[i]+m.Transitions[i][j])
				}
				e.Enter(j, at, -sums[j])
				e.Enter(n+j, at, -sums[j])
			}
			for j := range n {
				if score := m.Emissions[j][symbols[at]]; score > noScore {
					sums[j] += score
				} else {
					e.Bar(j)
					e.Bar(n + j)
				}
			}
		}
		e.Edge()
		for j, sum := range sums {
			e.Carry(j, sum)
			e.Carry(n+j, sum)
			if to == len(symbols) {
				e.Leave(n+j, to, sum)
			}
		}
		e.End(0)
	}
}

func TestSparseMatchesBrick(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 16))
		h := randomShape(rng, 4, 12).hsmm(rng)
		symbols := observations(rng, h, 1+rng.IntN(150))
		d, _ := newDecoder(h, [][]uint8{symbols}, onBrick)
		if err := d.decodeWithBrick(t.Context()); err != nil {
			t.Fatal(err)
		}
		sparse, compile := asSparse(d.model, symbols, 1+rng.IntN(100))
		backend := []accel.Backend{{}, onBrick.Backend}[seed%2]
		paths, err := sparse.Viterbi(t.Context(), []int{len(symbols)}, compile, Options{Threads: 1 + rng.IntN(3), Backend: backend})
		if err != nil {
			t.Fatal(err)
		}
		got, want := paths[0], d.paths[0]
		for i := range got.Segments {
			got.Segments[i].State %= len(h.Start)
		}
		if got.Score != want.Score || !slices.Equal(got.Segments, want.Segments) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}
