package report

import (
	"reflect"
	"testing"

	"github.com/annotate/annotate/train"
)

func TestConvergenceDoesNotJumpWhenTheSampleGrows(t *testing.T) {
	shown := func(growth int) Section {
		return Convergence(train.History{Rounds: []train.Round{
			{Number: 1, Score: 500, Segments: 100, Bases: 1e6},
			{Number: 2, Score: 600 * float64(growth), Segments: 120 * growth, Bases: 1e6 * growth},
		}}, "genes")
	}
	if !reflect.DeepEqual(shown(1), shown(4)) {
		t.Error("the figures depend on the sample's size")
	}
}
