// Tracks writes a simulated human-sized input for "annotate segment" into the folder that it is
// given: 15 million bins of 12 marks, drawn from a model of 18 states. With -signal in place of
// the folder, it times the same from counts.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
)

const (
	states, marks = 18, 12
	// Chromosome lengths fall evenly, as human ones roughly do. They sum to 15 million bins.
	chromosomes, longestBins, stepBins = 24, 1_200_000, 50_000
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./bench/tracks FOLDER | -signal")
	}
	if os.Args[1] == "-signal" {
		if err := raceSignal(context.Background()); err != nil {
			log.Fatal(err)
		}
		return
	}
	random := rand.New(rand.NewPCG(1, 1))
	chain, emissions := randomModel(random)
	for i := range chromosomes {
		name := fmt.Sprintf("chr%d", i+1)
		text := hsmmtest.Binarized(random, "cell", name, emissions, hsmmtest.Path(random, &chain, longestBins-i*stepBins))
		if err := os.WriteFile(filepath.Join(os.Args[1], "cell_"+name+"_binary.txt"), text, 0o666); err != nil {
			log.Fatal(err)
		}
	}
}

// randomModel has one long, empty state, and short ones that each have about a quarter of the marks.
func randomModel(random *rand.Rand) (hsmm.Chain, [][]float64) {
	chain, emissions := hsmm.Chain{Transitions: hsmm.NewMatrix(states, states)}, hsmm.NewMatrix(states, marks)
	for state := range states {
		for to := range states {
			if to != state {
				chain.Transitions[state][to] = random.ExpFloat64() // drawing takes any weights
			}
		}
		for mark := range marks {
			if emissions[state][mark] = 0.005; state > 0 && random.IntN(4) == 0 {
				emissions[state][mark] = 0.3 + 0.65*random.Float64()
			}
		}
		mean := 3 + 20*random.Float64()
		if state == 0 {
			mean = 400
		}
		chain.Start, chain.Durations = append(chain.Start, 1), append(chain.Durations, hsmm.Geometric(mean, 0))
	}
	return chain, emissions
}
