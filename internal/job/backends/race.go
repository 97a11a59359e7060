package backends

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"time"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/job/hsmmcase"
)

const (
	// A back end is timed up to mostRuns times, or until it has had patience, and the best counts.
	mostRuns = 5
	patience = 3 * time.Second
	// warmUpSymbols are decoded first, so that a device has compiled its kernel.
	warmUpSymbols = 100
)

// Race decodes a case on each back end, and writes a table of their times, and of their speeds beside
// the first's. It is an error if they find different paths.
func Race(ctx context.Context, out io.Writer, c *hsmmcase.Case, backends []accel.Backend, threads int) error {
	rows := [][]string{{"backend", "seconds", "speed"}}
	var want []decode.Path
	var baseline time.Duration
	for i, backend := range backends {
		name := backend.String()
		if device := backend.Device(); device != nil {
			name += " on " + device.Name
		}
		paths, best, err := timeDecoding(ctx, c, decode.Options{Threads: threads, Backend: backend})
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if i == 0 {
			want, baseline = paths, best
		} else if !reflect.DeepEqual(paths, want) {
			return fmt.Errorf("%s finds another path than %v does; that is a fault in this program or in the device", name, backends[0])
		}
		rows = append(rows, []string{name, fmt.Sprintf("%.3f", best.Seconds()), fmt.Sprintf("%.3gx", float64(baseline)/float64(best))})
	}
	return writeTable(out, rows)
}

func timeDecoding(ctx context.Context, c *hsmmcase.Case, options decode.Options) (paths []decode.Path, best time.Duration, err error) {
	if _, err := decode.Viterbi(ctx, c.Model, [][]uint16{c.Symbols[:min(len(c.Symbols), warmUpSymbols)]}, options); err != nil {
		return nil, 0, err
	}
	for run, began := 0, time.Now(); run < mostRuns && time.Since(began) < patience; run++ {
		start := time.Now()
		if paths, err = decode.Viterbi(ctx, c.Model, [][]uint16{c.Symbols}, options); err != nil {
			return nil, 0, err
		}
		if took := time.Since(start); run == 0 || took < best {
			best = took
		}
	}
	return paths, best, nil
}
