package memory

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// usable is the share of a limit at which work is stopped. The rest is for what
	// is allocated until the work notices, and for saving its basis.
	usable = 0.95
	// fillRate, in bytes a second, is more than threads achieve in fresh memory.
	// The next look comes before the room that is left could be filled.
	fillRate = 16 << 30
	// The looks are at least and at most so far apart.
	soonest, latest = 2 * time.Millisecond, 250 * time.Millisecond
	// Work that is shorter than firstLook ends before there is a goroutine or a call to the
	// system, unless the user has set a limit.
	firstLook = 10 * time.Millisecond
	// trifle is the size of an allocation that is not worth a look.
	trifle = 8 << 20
)

type watcher struct {
	given  Limit // the user's, or of 0 bytes
	cancel context.CancelCauseFunc
}

type watcherKey struct{}

// Watch returns a context that ends when the process is about to hold more than the
// limit of ctx, or than the system allows. Exceeded then says so. The watch lasts
// until stop is called.
func Watch(ctx context.Context) (watched context.Context, stop func()) {
	w := &watcher{given: LimitOf(ctx)}
	watched, w.cancel = context.WithCancelCause(context.WithValue(ctx, watcherKey{}, w))
	pause := firstLook
	if w.given.Bytes > 0 {
		w.look(0)
		pause = soonest
	}
	first := time.AfterFunc(pause, func() { w.patrol(watched.Done()) })
	return watched, func() {
		first.Stop()
		w.cancel(nil)
	}
}

// Exceeded returns the Error that has ended a watched context, or nil.
func Exceeded(ctx context.Context) error {
	if err, ok := errors.AsType[Error](context.Cause(ctx)); ok {
		return err
	}
	return nil
}

// Reserve is called before so many bytes are filled without a look at the context.
// If they will not fit, it ends a watched context at once, and returns the Error.
func Reserve(ctx context.Context, bytes float64) error {
	if w, ok := ctx.Value(watcherKey{}).(*watcher); ok && bytes > trifle && w.look(bytes) < 0 {
		return Exceeded(ctx)
	}
	return nil
}

func (w *watcher) patrol(done <-chan struct{}) {
	for {
		pause := time.Duration(min(w.look(0)/fillRate, latest.Seconds()) * float64(time.Second))
		select {
		case <-done:
			return
		case <-time.After(max(pause, soonest)):
		}
	}
}

// look returns the room that is left after so many more bytes. If that is negative
// even without the garbage, it ends the context.
func (w *watcher) look(more float64) (room float64) {
	if room, _, _ = w.room(more); room >= 0 {
		return room
	}
	debug.FreeOSMemory()
	room, needed, limit := w.room(more)
	if room < 0 {
		w.cancel(Error(fmt.Sprintf("out of memory: more than %s is needed, and %s", FormatBytes(needed), limit)))
	}
	return room
}

func (w *watcher) room(more float64) (room, needed float64, limit Limit) {
	held, limit := inUse(), w.given
	if limit.Bytes <= 0 { // GOMEMLIMIT is only a goal for the collector, and does not count
		limit = system().least(held+available(), "other programs leave only")
	}
	return usable*limit.Bytes - held - more, held + more, limit
}

// heldByRuntime returns what Go has taken from the system and not given back.
func heldByRuntime() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
