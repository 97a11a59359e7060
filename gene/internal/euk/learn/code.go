package learn

import (
	"context"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// clearlyBetter is how many times the score under another genetic code must be for it to be named.
const clearlyBetter = 1.4

// rivals lists the nuclear codes by their stops. Any code with fewer stops finds longer frames in decayed
// transposons and pseudogenes, whose stops are of all kinds. So each must also beat the codes that drop other stops:
// code 14, which no nucleus uses, keeps only TAG, as code 6 keeps only TGA.
var rivals = []struct {
	code     int
	controls []int
}{{1, nil}, {10, []int{15}}, {15, []int{10}}, {6, []int{14}}}

// betterCode returns the code in use, unless another gives the starting model a clearly better score on some
// pieces, whose repeats are masked.
func betterCode(ctx context.Context, used int, pieces []dna.Seq, options decode.Options) (int, error) {
	scores, gc := map[int]float64{}, dna.GC(pieces)
	for _, number := range []int{used, 1, 6, 10, 14, 15} {
		code, err := dna.NewCode(number)
		if err != nil {
			return 0, err
		}
		if _, done := scores[number]; !done {
			found, err := parse.Decode(ctx, param.StartingModel(code, []float64{gc}), pieces, nil, options)
			if err != nil {
				return 0, err
			}
			scores[number] = max(found.Score, float64(grammar.Bases(pieces))/1000) // noise scores under a nat a kilobase
		}
	}
	best := used
	for _, rival := range rivals {
		beats := func(other int) bool { return scores[rival.code] > clearlyBetter*scores[other] }
		if rival.code == 6 && scores[6] <= clearlyBetter*clearlyBetter*scores[1] {
			continue // it drops two stops, and so gains twice over from any decayed frame
		}
		if beats(best) && !slices.ContainsFunc(rival.controls, func(control int) bool { return !beats(control) }) {
			best = rival.code
		}
	}
	return best, nil
}
