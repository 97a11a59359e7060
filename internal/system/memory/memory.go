// Package memory fits work to the memory that the process may use, before any of it is allocated.
// Go cannot recover from running out.
package memory

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"

	"github.com/annotate/annotate/internal/system/parallel"
)

// usableShare is the share of the limit that live data may take. The rest is for garbage and gaps.
const usableShare = 0.65

type limitKey struct{}

// WithLimit says how many bytes the process may use. Without it, nothing is refused.
func WithLimit(ctx context.Context, bytes int) context.Context {
	return context.WithValue(ctx, limitKey{}, bytes)
}

// Need is what some work will allocate, in bytes: once, and on each of its threads.
type Need struct{ Shared, Each int }

// Threads returns how many of the threads have room beside what the process already holds.
// If not even one has, the error starts with "needs".
func (n Need) Threads(ctx context.Context, threads int) (int, error) {
	limit, limited := ctx.Value(limitKey{}).(int)
	if !limited {
		return threads, nil
	}
	threads = parallel.Workers(threads, math.MaxInt)
	room := func() int { return int(usableShare*float64(limit)) - held() - n.Shared }
	if room() >= threads*n.Each {
		return threads, nil
	}
	runtime.GC() // what is held may be garbage
	left := room()
	if left < n.Each {
		enough := limit + int(float64(n.Each-left)/usableShare)
		return 0, fmt.Errorf("needs about %d MB, which is over the %d MB of memory that this process may use", enough>>20+1, limit>>20)
	}
	return parallel.Workers(threads, left/max(n.Each, 1)), nil
}

func held() int {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}
