package presolve

// queue holds the rows, or the columns, that changed since they were examined.
type queue struct {
	waiting, spare []int32
	queued         []bool
}

// newQueue returns a queue that holds 0 to n-1.
func newQueue(n int) queue {
	q := queue{waiting: make([]int32, n), spare: make([]int32, 0, n), queued: make([]bool, n)}
	for k := range q.waiting {
		q.waiting[k], q.queued[k] = int32(k), true
	}
	return q
}

func (q *queue) push(k int32) {
	if !q.queued[k] {
		q.queued[k] = true
		q.waiting = append(q.waiting, k)
	}
}

func (q *queue) pending() bool { return len(q.waiting) > 0 }

// wave yields what is waiting now. What is pushed meanwhile waits for the next
// wave, so a long line is examined once for many changes.
func (q *queue) wave(yield func(int32) bool) {
	q.waiting, q.spare = q.spare[:0], q.waiting
	for _, k := range q.spare {
		q.queued[k] = false
		if !yield(k) {
			return
		}
	}
}
