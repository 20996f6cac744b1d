package comm

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// cacheLine pads what different cores write.
const cacheLine = 64

// A waiting rank polls before it parks. Waking can take a good part of a
// millisecond, so with little patience one rank that parks makes the other park
// too, for ever after. But polling is wasted if other processes have the cores. So
// the patience grows with the age of the group, and a short solve risks little.
const (
	minPatience, maxPatience = 50 * time.Microsecond, 5 * time.Millisecond
	patienceShare            = 32
	// pollsPerYield is some microseconds' worth. The rank that is awaited may need this thread.
	pollsPerYield = 15_000
)

// barrier lets a fixed number of goroutines meet again and again.
type barrier struct {
	size  int64
	spins bool // not with more ranks than threads, when it only delays those at work
	born  time.Time

	_       [cacheLine]byte
	arrived atomic.Int64 // over all rounds
	_       [cacheLine]byte

	parked  atomic.Int32
	failure atomic.Pointer[error]
	mutex   sync.Mutex
	wake    sync.Cond
}

func newBarrier(size int) *barrier {
	b := &barrier{size: int64(size), spins: size <= runtime.GOMAXPROCS(0), born: time.Now()}
	b.wake.L = &b.mutex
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
	if b.spins && b.spin(full) {
		return nil
	}
	return b.park(full)
}

func (b *barrier) spin(full int64) bool {
	for deadline := time.Duration(0); ; runtime.Gosched() {
		for range pollsPerYield {
			if b.arrived.Load() >= full {
				return true
			}
		}
		if age := time.Since(b.born); deadline == 0 {
			deadline = age + min(minPatience+age/patienceShare, maxPatience)
		} else if age > deadline {
			return false
		}
	}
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
