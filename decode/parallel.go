package decode

import (
	"context"
	"sync"
	"sync/atomic"
)

// inParallel runs the tasks 0 to tasks-1 on up to so many workers, handing them out in order. Each
// call is told which worker it is on. It stops at an error, and returns that of the lowest task.
func inParallel(ctx context.Context, workers, tasks int, run func(worker, task int) error) error {
	var (
		next     atomic.Int64
		running  sync.WaitGroup
		mutex    sync.Mutex
		first    error
		earliest = tasks
	)
	work := func(worker int) {
		for task := int(next.Add(1) - 1); task < tasks; task = int(next.Add(1) - 1) {
			err := ctx.Err()
			if err == nil {
				err = run(worker, task)
			}
			if err != nil {
				next.Store(int64(tasks))
				mutex.Lock()
				if task < earliest {
					first, earliest = err, task
				}
				mutex.Unlock()
			}
		}
	}
	for worker := 1; worker < min(workers, tasks); worker++ {
		running.Go(func() { work(worker) })
	}
	work(0)
	running.Wait()
	return first
}
