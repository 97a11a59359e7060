// Package parallel spreads numbered jobs over threads.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many threads to use for some jobs. Zero threads means all that the process may use.
func Workers(threads, jobs int) int {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return max(1, min(threads, jobs))
}

// Each calls do for every job from 0 to jobs-1. Jobs start in order, and one that starts is finished,
// so a job may wait for an earlier one. None starts once ctx is done.
func Each(ctx context.Context, threads, jobs int, do func(job int)) error {
	return EachOn(ctx, threads, jobs, func(_, job int) { do(job) })
}

// EachOn is Each for jobs that keep state on each worker, from 0 to Workers(threads, jobs)-1.
// Which worker gets a job varies, so only exact sums may be gathered that way.
func EachOn(ctx context.Context, threads, jobs int, do func(worker, job int)) error {
	var next atomic.Int64
	work := func(worker int) {
		for ctx.Err() == nil {
			job := int(next.Add(1)) - 1
			if job >= jobs {
				return
			}
			do(worker, job)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < Workers(threads, jobs); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	return ctx.Err()
}
