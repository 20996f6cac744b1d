package team

import "sync/atomic"

// SpinLock is a lock for sections of a few microseconds, which a sync.Mutex would
// put its waiter to sleep for. The zero value is unlocked.
type SpinLock struct{ held atomic.Bool }

// Lock waits for the lock and takes it.
func (l *SpinLock) Lock() {
	var spin Spin
	for l.held.Load() || !l.held.CompareAndSwap(false, true) {
		spin.Pause()
	}
}

// Unlock releases the lock.
func (l *SpinLock) Unlock() { l.held.Store(false) }
