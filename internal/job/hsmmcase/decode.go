package hsmmcase

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/hsmm"
)

// Sequence is the BED name of observations that have none of their own.
const Sequence = "obs"

// Decode finds the best path, on as many of the threads as the memory allows.
func (c *Case) Decode(ctx context.Context, options decode.Options) (decode.Path, error) {
	sequences := [][]uint16{c.Symbols}
	options, err := hsmm.Fit(ctx, c.Model.Durations, len(c.Model.Emissions[0]), sequences, false, options)
	if err != nil {
		return decode.Path{}, err
	}
	paths, err := decode.Viterbi(ctx, c.Model, sequences, options)
	if impossible, ok := errors.AsType[*decode.ImpossibleError](err); ok {
		at := impossible.Position
		err = fmt.Errorf("the data is impossible under the model: no path reaches obs_seq[%d], which is symbol %d", at, int(c.Symbols[at])+1)
	}
	if err != nil {
		return decode.Path{}, err
	}
	return paths[0], nil
}

// WritePath writes a row of BED for each segment, with its state's name.
func WritePath(out io.Writer, sequence string, segments []decode.Segment, names []string) error {
	var row []byte
	for _, segment := range segments {
		row = strconv.AppendInt(append(append(row[:0], sequence...), '\t'), int64(segment.Start), 10)
		row = strconv.AppendInt(append(row, '\t'), int64(segment.End), 10)
		row = append(append(append(row, '\t'), names[segment.State]...), '\n')
		if _, err := out.Write(row); err != nil {
			return err
		}
	}
	return nil
}
