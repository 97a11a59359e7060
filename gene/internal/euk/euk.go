// Package euk is being written.
package euk

import (
	"context"
	"errors"

	"github.com/annotate/annotate/gene/internal/grammar"
)

var errUnfinished = errors.New("this gene model is not written yet")

type Model struct{ grammar.Finder }

func Train(context.Context, grammar.Training) (*Model, grammar.Outcome, error) {
	return nil, grammar.Outcome{}, errUnfinished
}
