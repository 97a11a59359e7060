// Package prok is being written.
package prok

import (
	"context"
	"errors"

	"github.com/annotate/annotate/gene/internal/grammar"
)

var errUnfinished = errors.New("this gene model is not written yet")

type Model struct{ grammar.Finder }

type Mixture struct{ grammar.Finder }

func Train(context.Context, grammar.Training) (*Model, grammar.Outcome, error) {
	return nil, grammar.Outcome{}, errUnfinished
}

func TrainMeta(context.Context, grammar.Training) (*Mixture, grammar.Outcome, error) {
	return nil, grammar.Outcome{}, errUnfinished
}

