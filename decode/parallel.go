package decode

import (
	"context"
	"sync"

	"github.com/annotate/annotate/internal/system/parallel"
)

// inParallel is [parallel.EachOn] for jobs that may fail. No job starts after one has failed, and
// the error is that of the lowest, so it does not depend on timing.
func inParallel(ctx context.Context, threads, jobs int, run func(worker, job int) error) error {
	starting, stop := context.WithCancel(ctx)
	defer stop()
	var mutex sync.Mutex
	var failure error
	lowest := jobs
	err := parallel.EachOn(starting, threads, jobs, func(worker, job int) {
		if err := run(worker, job); err != nil {
			stop()
			mutex.Lock()
			defer mutex.Unlock()
			if job < lowest {
				failure, lowest = err, job
			}
		}
	})
	if failure != nil {
		return failure
	}
	return err
}
