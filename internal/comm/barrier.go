package comm

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// cacheLine pads what different cores write.
const cacheLine = 64

// A waiting rank polls for about 5 ms. Waking can take a good part of a
// millisecond, so with less patience one rank that parks makes the other park
// too, for ever after. It yields between bursts, in case the rank that it awaits
// needs its thread.
const spinBursts, pollsPerBurst = 1000, 15_000

// barrier lets a fixed number of goroutines meet again and again.
type barrier struct {
	size   int64
	bursts int

	_       [cacheLine]byte
	arrived atomic.Int64 // over all rounds
	_       [cacheLine]byte

	parked  atomic.Int32
	failure atomic.Pointer[error]
	mutex   sync.Mutex
	wake    sync.Cond
}

func newBarrier(size int) *barrier {
	b := &barrier{size: int64(size)}
	b.wake.L = &b.mutex
	if size <= runtime.GOMAXPROCS(0) { // else spinning only delays those at work
		b.bursts = spinBursts
	}
	return b
}

// await returns when all have arrived for a round, which is counted from 1.
func (b *barrier) await(round int64) error {
	if failure := b.failure.Load(); failure != nil {
		return *failure
	}
	full := round * b.size
	if b.arrived.Add(1) == full {
		b.wakeParked()
		return nil
	}
	if b.spin(full) {
		return nil
	}
	return b.park(full)
}

func (b *barrier) spin(full int64) bool {
	for range b.bursts {
		for range pollsPerBurst {
			if b.arrived.Load() >= full {
				return true
			}
		}
		runtime.Gosched()
	}
	return false
}

func (b *barrier) park(full int64) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.parked.Add(1)
	defer b.parked.Add(-1)
	for {
		// The failure is read first: one who leaves after the round does not undo it.
		failure := b.failure.Load()
		if b.arrived.Load() >= full {
			return nil
		}
		if failure != nil {
			return *failure
		}
		b.wake.Wait()
	}
}

func (b *barrier) wakeParked() {
	if b.parked.Load() > 0 {
		b.mutex.Lock()
		b.wake.Broadcast()
		b.mutex.Unlock()
	}
}

// abort fails every round that is not yet full. The first cause stands.
func (b *barrier) abort(cause error) {
	b.failure.CompareAndSwap(nil, &cause)
	b.wakeParked()
}
