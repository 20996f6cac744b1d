package wide

import (
	"iter"
	"sync"
	"sync/atomic"
)

// inParallel runs a worker on each of some threads. They share out the tasks 0 to count-1.
func inParallel(count, threads int, worker func(tasks iter.Seq[int])) {
	var taken atomic.Int64
	tasks := func(yield func(int) bool) {
		for {
			if task := int(taken.Add(1)) - 1; task >= count || !yield(task) {
				return
			}
		}
	}
	var others sync.WaitGroup
	for range min(threads, count) - 1 {
		others.Go(func() { worker(tasks) })
	}
	worker(tasks)
	others.Wait()
}
