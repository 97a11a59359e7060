package decode

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/model"
)

// toyLattice is a random sparse problem, with overlaps, barriers, ties and impossible moves.
type toyLattice struct {
	laws  []*model.Duration
	sums  [][]float64 // running emission sums of each lane
	sites [][]step    // the steps of each position, without emissions
}

func toyLaw(rng *rand.Rand) *model.Duration {
	law := &model.Duration{Min: rng.IntN(5) - 2}
	for range rng.IntN(3) * rng.IntN(20) {
		law.Probs = append(law.Probs, []float64{0, 0.5, 0.5, 0.25, rng.Float64()}[rng.IntN(5)])
	}
	for range rng.IntN(4) {
		law.Tails = append(law.Tails, model.Tail{Mass: 0.5, Stay: []float64{0.5, 0.9, 0.99}[rng.IntN(3)]})
	}
	return law
}

func newToyLattice(rng *rand.Rand, length int) toyLattice {
	lanes := 1 + rng.IntN(4)
	score := func() float64 { return []float64{0, 0, -1, 1, -2, model.Round(rng.NormFloat64())}[rng.IntN(6)] }
	toy := toyLattice{sites: make([][]step, length+1)}
	overlap := make([]int, lanes)
	for lane := range lanes {
		toy.laws, overlap[lane] = append(toy.laws, toyLaw(rng)), rng.IntN(3)
		sums := make([]float64, length+1)
		for at := range length {
			sums[at+1] = sums[at] + score()
		}
		toy.sums = append(toy.sums, sums)
	}
	for at := range toy.sites {
		add := func(kind stepKind, lane, where int, opens bool) {
			toy.sites[at] = append(toy.sites[at], step{score(), int32(where), role{uint8(lane), kind, opens}})
		}
		if at == 0 {
			add(beginStep, 0, 0, true)
			for lane := range lanes {
				add(enterStep, lane, -overlap[lane], false)
			}
		}
		for range rng.IntN(3) {
			for k, lane := range rng.Perm(lanes)[:1+rng.IntN(lanes)] {
				add(leaveStep, lane, at, k == 0)
			}
			for _, lane := range rng.Perm(lanes)[:1+rng.IntN(lanes)] {
				add(enterStep, lane, at-overlap[lane], false)
			}
		}
		if rng.IntN(25) == 0 {
			add(barStep, rng.IntN(lanes), at, false)
		}
		if at == length {
			for lane := range lanes {
				add(leaveStep, lane, at, lane == 0)
			}
			add(endStep, 0, 0, false)
		}
	}
	return toy
}

func (toy toyLattice) length() int { return len(toy.sites) - 1 }

func (toy toyLattice) compile(e *Edges, _, from, to int) {
	last := to
	if to == toy.length() {
		last++
	}
	for at := from; at < last; at++ {
		for _, s := range toy.sites[at] {
			lane := int(s.lane)
			sum := toy.sums[lane][at] - toy.sums[lane][from]
			if s.opens {
				e.Edge()
			}
			switch s.kind {
			case leaveStep:
				e.Leave(lane, int(s.at), s.score+sum)
			case enterStep:
				e.Enter(lane, int(s.at), s.score-sum)
			case barStep:
				e.Bar(lane)
			case beginStep:
				e.Begin(s.score)
			case endStep:
				e.End(s.score)
			}
		}
	}
	for lane, sums := range toy.sums {
		e.Carry(lane, sums[to]-sums[from])
	}
}

// stream returns all the steps, as one chunk.
func (toy toyLattice) stream() []step {
	var e Edges
	e.reset(len(toy.laws), true)
	toy.compile(&e, 0, 0, toy.length())
	return e.steps
}

// lengthScores lists the ways to score a length: one, or one for each tail.
func lengthScores(law *model.Duration, length int) []float64 {
	k := length - law.Min
	if k < 0 {
		return nil
	}
	if k < len(law.Probs) {
		return []float64{model.Score(law.Probs[k])}
	}
	var scores []float64
	for _, tail := range law.Tails {
		scores = append(scores, model.Score(tail.Mass*(1-tail.Stay))+float64(k-len(law.Probs))*model.Score(tail.Stay))
	}
	return scores
}

// definedViterbi is the definition: each exit looks at every earlier entry of its lane.
func (toy toyLattice) definedViterbi() SparsePath {
	steps := toy.stream()
	paths := make([]SparsePath, len(steps))
	flow, best := SparsePath{Score: noScore}, SparsePath{Score: noScore}
	for i, s := range steps {
		if s.opens {
			flow = SparsePath{Score: noScore}
		}
		paths[i] = SparsePath{flow.Segments, flow.Score + s.score}
		if s.kind == beginStep && s.score > flow.Score {
			flow = SparsePath{[]Segment{}, s.score}
		}
		if s.kind == endStep && paths[i].Score > best.Score {
			best = paths[i]
		}
		for k := i - 1; s.kind == leaveStep && k >= 0 && (steps[k].kind != barStep || steps[k].lane != s.lane); k-- {
			if steps[k].kind != enterStep || steps[k].lane != s.lane {
				continue
			}
			for _, stay := range lengthScores(toy.laws[s.lane], int(s.at-steps[k].at)) {
				if score, before := paths[k].Score+stay+s.score, paths[k].Segments; score > flow.Score {
					flow = SparsePath{append(before[:len(before):len(before)], Segment{int(s.lane), int(steps[k].at), int(s.at)}), score}
				}
			}
		}
	}
	return best
}

// everyPath visits each path that continues from the exit at steps[i].
func (toy toyLattice) everyPath(steps []step, i int, sofar SparsePath, visit func(SparsePath)) {
	for k := i + 1; k < len(steps) && !steps[k].opens; k++ {
		entry := steps[k]
		if entry.kind == endStep {
			visit(SparsePath{sofar.Segments, sofar.Score + entry.score})
		}
		for m := k + 1; entry.kind == enterStep && m < len(steps) && (steps[m].kind != barStep || steps[m].lane != entry.lane); m++ {
			if exit := steps[m]; exit.kind == leaveStep && exit.lane == entry.lane {
				for _, stay := range lengthScores(toy.laws[exit.lane], int(exit.at-entry.at)) {
					segments := append(slices.Clip(sofar.Segments), Segment{int(exit.lane), int(entry.at), int(exit.at)})
					toy.everyPath(steps, m, SparsePath{segments, sofar.Score + entry.score + stay + exit.score}, visit)
				}
			}
		}
	}
}

func TestSparseAgreesWithItsDefinition(t *testing.T) {
	possible := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 1))
		toy := newToyLattice(rng, []int{0, 1, 5, 40, 200}[seed%5])
		want := toy.definedViterbi()
		if want.Score > noScore {
			possible++
		}
		for _, backend := range accel.Available() {
			sparse, err := NewSparse(toy.laws, 1+rng.IntN(70))
			if err != nil {
				t.Fatal(err)
			}
			got, err := sparse.Viterbi(context.Background(), []int{toy.length(), toy.length()}, toy.compile, Options{Threads: 1 + rng.IntN(4), Backend: backend})
			if err != nil || !reflect.DeepEqual(got, []SparsePath{want, want}) {
				t.Fatalf("seed %d on %v: got %v, %v; want twice %v", seed, backend, got, err, want)
			}
		}
	}
	if possible < 150 {
		t.Errorf("only %d lattices had a path", possible)
	}
}

// Whether a chunk is guessed depends on timing, so this test forces it.
func TestJoinedGuessEqualsTrueSweep(t *testing.T) {
	for seed := range uint64(200) {
		toy := newToyLattice(rand.New(rand.NewPCG(seed, 2)), 300)
		sparse, err := NewSparse(toy.laws, 1)
		if err != nil {
			t.Fatal(err)
		}
		w, laws := sparse.worker(), sparse.laws
		w.edges.reset(len(laws), true)
		toy.compile(&w.edges, 0, 0, 100)
		first := w.decode(laws, sparseChunk{to: 100})
		head := (&tracer{steps: w.edges.steps, winner: w.winner}).handOver(first.state, w.edges.carry, 0)

		w.edges.reset(len(laws), false)
		toy.compile(&w.edges, 0, 100, 300)
		w.winner = make([]int32, len(w.edges.steps))
		w.guess.neutral(100)
		w.guess.sweep(laws, w.edges.steps, w.winner, 0, len(w.winner))
		w.join(laws, head.state, 100)
		got := (&tracer{steps: w.edges.steps, winner: w.winner, earlier: head.trails}).finish(head.state, head.base)
		if want := toy.definedViterbi(); !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestSparseAgreesWithBruteForce(t *testing.T) {
	compared := 0
	for seed := range uint64(200) {
		toy := newToyLattice(rand.New(rand.NewPCG(seed, 3)), int(seed%4))
		steps, best, total := toy.stream(), noScore, 0.0
		weights := map[[2]Segment]float64{} // of each pair of neighbours, counted once a path
		toy.everyPath(steps, 0, SparsePath{Score: steps[0].score}, func(path SparsePath) {
			best, total = max(best, path.Score), total+math.Exp(path.Score)
			for k := 1; k < len(path.Segments); k++ {
				if a, b := path.Segments[k-1], path.Segments[k]; a.End-a.Start > 2 && b.End > a.End {
					weights[[2]Segment{a, b}] += math.Exp(path.Score)
				}
			}
		})
		if got := toy.definedViterbi().Score; got != best {
			t.Fatalf("seed %d: the definition scores %v, brute force %v", seed, got, best)
		}
		sparse, err := NewSparse(toy.laws, 1)
		if err != nil {
			t.Fatal(err)
		}
		sparse.Posterior(toy.compile, 0, toy.length(), 0, toy.length(), func(p *SparsePosterior) {
			if math.Abs(p.total-math.Log(total)) > 1e-4 {
				t.Fatalf("seed %d: forward sum %v, brute force %v", seed, p.total, math.Log(total))
			}
			for pair, weight := range weights {
				if toy.barred(pair) || weight == 0 {
					continue
				}
				compared++
				if got := p.Of(pair[:]...); math.Abs(got-weight/total) > 1e-4 {
					t.Fatalf("seed %d: %v has probability %v, brute force %v", seed, pair, got, weight/total)
				}
			}
		})
	}
	if compared < 50 {
		t.Errorf("only %d posteriors were compared", compared)
	}
}

// barred reports whether either segment's lane has a barrier, which Of leaves to its caller.
func (toy toyLattice) barred(pair [2]Segment) bool {
	for _, s := range toy.stream() {
		if s.kind == barStep && (int(s.lane) == pair[0].State || int(s.lane) == pair[1].State) {
			return true
		}
	}
	return false
}
