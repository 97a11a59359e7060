package decode_test

import (
	"context"
	"fmt"
	"log"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/model"
)

// casino has a fair coin, which is kept for any time, and one that favours heads, which is kept for
// four to six throws. Tails is symbol 0 and heads symbol 1.
func casino() *decode.HSMM {
	return &decode.HSMM{
		Start:       []float64{1, 0},
		Transitions: [][]float64{{0, 1}, {1, 0}},
		Durations: []model.Duration{
			{Min: 1, Tails: []model.Tail{{Mass: 1, Stay: 0.8}}},
			{Min: 4, Probs: []float64{0.25, 0.25, 0.5}},
		},
		Emissions: [][]float64{
			{model.Log(0.5), model.Log(0.5)},
			{model.Log(0.02), model.Log(0.98)},
		},
	}
}

var throws = []uint8{0, 1, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 1, 0}

func ExampleViterbi() {
	paths, err := decode.Viterbi(context.Background(), casino(), [][]uint8{throws}, decode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, segment := range paths[0].Segments {
		fmt.Printf("coin %d from %d to %d\n", segment.State, segment.Start, segment.End)
	}
	// Output:
	// coin 0 from 0 to 4
	// coin 1 from 4 to 10
	// coin 0 from 10 to 14
}

func ExamplePosteriors() {
	err := decode.Posteriors(context.Background(), casino(), throws, decode.Options{}, func(start int, rows []float64) error {
		for t := 0; t < len(rows)/2; t += 3 {
			fmt.Printf("throw %d: unfair with probability %.2f\n", start+t, rows[2*t+1])
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// throw 0: unfair with probability 0.00
	// throw 3: unfair with probability 0.02
	// throw 6: unfair with probability 0.98
	// throw 9: unfair with probability 0.75
	// throw 12: unfair with probability 0.03
}

func ExampleExpect() {
	counts, err := decode.Expect(context.Background(), casino(), [][]uint8{throws}, decode.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("log-likelihood %.2f, with %.2f changes to the unfair coin\n", counts.LogLikelihood, counts.Transitions[0][1])
	// Output:
	// log-likelihood -8.71, with 1.01 changes to the unfair coin
}
