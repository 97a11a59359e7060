package hsmm

import (
	"context"
	"fmt"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/system/memory"
	"github.com/annotate/annotate/model"
)

// Need is [decode.Memory], in the form that work is fitted to.
func Need(durations []model.Duration, symbols, length int, allPaths bool) memory.Need {
	once, perThread := decode.Memory(durations, symbols, length, allPaths)
	return memory.Need{Shared: once, Each: perThread}
}

// Fit returns the options with no more threads than the memory allows for [Need], or an error if it allows none.
func Fit[S decode.Symbol](ctx context.Context, durations []model.Duration, symbols int, sequences [][]S, allPaths bool, options decode.Options) (decode.Options, error) {
	length := 0
	for _, sequence := range sequences {
		length = max(length, len(sequence))
	}
	return fitNeed(ctx, Need(durations, symbols, length, allPaths), options)
}

func fitNeed(ctx context.Context, need memory.Need, options decode.Options) (decode.Options, error) {
	var err error
	if options.Threads, err = need.Threads(ctx, options.Threads); err != nil {
		err = fmt.Errorf("decoding with this model %w; allow it more, or use fewer states or shorter explicit lengths", err)
	}
	return options, err
}
