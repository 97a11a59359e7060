package model

import (
	"fmt"

	"github.com/annotate/annotate/internal/file/modelfile"
)

// maxExplicitLength is the limit on the lengths in a [Duration]'s table. Tails have none.
const maxExplicitLength = 1 << 20

// Check refuses a Duration that is not a probability law, or that allows a length under shortest.
// The message names the faulty part, starting from field.
func (d Duration) Check(field string, shortest int) error {
	if d.Min < shortest {
		return fmt.Errorf("%s.min: is %d, and must be at least %d", field, d.Min, shortest)
	}
	if d.Min > maxExplicitLength-len(d.Probs)+1 {
		return fmt.Errorf("%s: min and probs reach past the limit of %d; use a tail for longer lengths", field, maxExplicitLength)
	}
	if err := modelfile.CheckProbabilities(field+".probs", d.Probs, len(d.Probs)); err != nil {
		return err
	}
	sum := 0.0
	for _, p := range d.Probs {
		sum += p
	}
	for i, tail := range d.Tails {
		name := modelfile.Index(field+".tails", i)
		if err := modelfile.CheckProbability(name+".mass", tail.Mass); err != nil {
			return err
		}
		if !(tail.Stay >= 0 && tail.Stay < 1) {
			return fmt.Errorf("%s.stay: %v is not a probability below 1", name, tail.Stay)
		}
		sum += tail.Mass
	}
	return modelfile.CheckSum(field, sum)
}
