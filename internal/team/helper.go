package team

import "sync/atomic"

// queueSize is more than a helper is ever given between two joins. If it is not
// scheduled, older tasks are overwritten, and the owner has run those.
const queueSize = 64

// helper is a thread that runs the tasks that it is given.
type helper struct {
	thread int32
	wake   chan struct{}
	closed atomic.Bool
	parked atomic.Bool
	_      [cacheLine]byte
	given  atomic.Uint32
	queue  [queueSize]atomic.Pointer[Task]
	_      [cacheLine]byte
	busy   atomic.Bool
	_      [cacheLine]byte
}

// give queues a task, and reports whether the helper had to be woken.
func (h *helper) give(task *Task) (woken bool) {
	given := h.given.Load()
	if slot := &h.queue[given%queueSize]; slot.Load() != task {
		slot.Store(task)
	}
	h.given.Store(given + 1)
	if woken = h.parked.Load() && h.parked.CompareAndSwap(true, false); woken {
		h.wake <- struct{}{}
	}
	return woken
}

func (h *helper) serve(t *Team) {
	for taken := uint32(0); h.await(taken); {
		h.busy.Store(true)
		for given := h.given.Load(); taken != given; given = h.given.Load() {
			if given-taken > queueSize {
				taken = given - queueSize
			}
			t.tryRun(h.queue[taken%queueSize].Load(), h.thread)
			taken++
		}
		h.busy.Store(false)
	}
}

// await returns true when there is a task, and false when the team is closed.
func (h *helper) await(taken uint32) bool {
	var spin Spin
	for h.given.Load() == taken {
		if h.closed.Load() {
			return false
		}
		if spin.Busy() < spinTime {
			continue
		}
		h.parked.Store(true)
		if h.given.Load() != taken && h.parked.CompareAndSwap(true, false) {
			break
		}
		if _, open := <-h.wake; !open {
			return false
		}
		spin = Spin{}
	}
	return true
}
