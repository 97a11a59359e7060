package decode

import (
	"context"
	"fmt"
	"slices"

	"github.com/annotate/annotate/accel"
)

// The reference decoder: Algorithm 2 of Piarulli, Belli and De Sensi, "High-Performance Tensor
// Formulation of the Viterbi Algorithm for Hidden Semi-Markov Models" (SC26), in log space. It
// takes O(T·N²·D) time and O(T·N) memory. The fast decoder is tested against it.

// maxBrickBytes is the most memory that the Brick's tables may take.
const maxBrickBytes = 8 << 30

// choice is the paper's δ and ψ for one position and state: the best segment that ends there.
type choice struct {
	score          float64
	length, before int32 // before is the state of the previous segment
}

func (d *decoder) decodeWithBrick(ctx context.Context) error {
	n, longest := len(d.model.start), 0
	for _, s := range d.sequences {
		longest = max(longest, s.length)
	}
	each := 16*n*longest + 8*n*n*d.model.longest
	if d.hasSources() {
		each += 16 * n * longest // the scores, by position and by state
	}
	if each > maxBrickBytes {
		return fmt.Errorf("the brick back end would need %d GiB, over its limit of %d; use another", each>>30+1, maxBrickBytes>>30)
	}
	return inParallel(ctx, min(d.options.threads(), maxBrickBytes/each), len(d.sequences), func(_, s int) (err error) {
		whole := d.sequences[s]
		d.paths[s], err = brickViterbi(ctx, d.model.scoring(whole, 0, whole.length), whole.read(nil, 0, whole.length))
		return err
	})
}

func brickViterbi(ctx context.Context, m *scoredHSMM, symbols []int32) (Path, error) {
	n := len(m.start)
	delta, psi := make([]float64, len(symbols)*n), make([][2]int32, len(symbols)*n)
	emitted := make([][]float64, n) // E[j][d-1]: the emissions of j over the last d positions
	long := make([]choice, n)       // the best segment of j that has reached the end of its table
	for j := range n {
		emitted[j], long[j].score = make([]float64, len(m.Lengths[j].Scores)), noScore
	}
	lengths := m.Lengths
	brick := constructBrick(m.Transitions, lengths)

	for t, symbol := range symbols {
		if err := ctx.Err(); err != nil {
			return Path{}, err
		}
		if t == len(symbols)-1 { // tail adjustment
			for j := range long {
				if size := len(emitted[j]); long[j].score > noScore {
					long[j].score += m.LastLengths[j].At(size) - lengths[j].At(size)
				}
			}
			lengths = m.LastLengths
			brick = constructBrick(m.Transitions, lengths)
		}
		for j, e := range emitted {
			// Emission product computation.
			for d := len(e); d > 1; d-- {
				e[d-1] = e[d-2] + m.Emissions[j][symbol]
			}
			e[0] = m.Emissions[j][symbol]

			// Brick update and maximum extraction, over the slice of state j.
			best, ofLength := choice{score: noScore}, choice{score: noScore}
			for d := 1; d <= min(len(e), t+1); d++ {
				if d == t+1 { // initialisation: the first segment
					ofLength = choice{score: m.start[j] + lengths[j].At(d)}
				} else {
					ofLength = bestBefore(brick[j][(d-1)*n:d*n], delta[(t-d)*n:])
				}
				ofLength.score, ofLength.length = ofLength.score+e[d-1], int32(d)
				best = better(best, ofLength)
			}

			// Beyond the paper: a geometric tail lengthens a segment that has used up the table.
			long[j].score += lengths[j].Stay + e[0]
			long[j].length++
			if t+1 >= len(e) {
				long[j] = better(ofLength, long[j])
			}
			best = better(best, long[j])
			delta[t*n+j], psi[t*n+j] = best.score, [2]int32{best.length, best.before}
		}
	}
	return backtrack(delta, psi, n), nil
}

// constructBrick returns brick[j][(d-1)·N+i] = A[i][j] + P[j](d).
func constructBrick(transitions [][]float64, lengths []accel.Lengths) [][]float64 {
	brick := make([][]float64, len(lengths))
	for j := range brick {
		brick[j] = make([]float64, 0, len(lengths[j].Scores)*len(transitions))
		for _, length := range lengths[j].Scores {
			for _, from := range transitions {
				brick[j] = append(brick[j], from[j]+length)
			}
		}
	}
	return brick
}

func bestBefore(brickRow, pastDelta []float64) choice {
	best := choice{score: noScore}
	for i, cell := range brickRow {
		if score := cell + pastDelta[i]; score > best.score {
			best = choice{score: score, before: int32(i)}
		}
	}
	return best
}

// better returns the first choice unless the second scores more.
func better(first, second choice) choice {
	if second.score > first.score {
		return second
	}
	return first
}

func backtrack(delta []float64, psi [][2]int32, n int) Path {
	if len(delta) == 0 {
		return Path{}
	}
	last := delta[len(delta)-n:]
	path := Path{Score: slices.Max(last)}
	state := slices.Index(last, path.Score)
	for end := len(delta) / n; end > 0 && path.Score > noScore; {
		link := psi[(end-1)*n+state]
		path.Segments = append(path.Segments, Segment{State: state, Start: end - int(link[0]), End: end})
		end, state = end-int(link[0]), int(link[1])
	}
	slices.Reverse(path.Segments)
	return path
}
