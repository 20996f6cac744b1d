package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// The collector's settings are the whole process's, so they are for the command to make
// and not for the library. A user's GOGC or GOMEMLIMIT leaves them all as they are.
const (
	// firstRoom is what may be allocated before the first collection. That spares
	// most small models theirs, which would be a large part of their time.
	firstRoom = 14 << 20
	// heapPerPercent is the runtime's goal for the first collection, for each percent of GOGC.
	heapPerPercent = 4 << 20 / 100
	usualGCPercent = 100
	// tightGCPercent lets garbage reach a quarter of the live heap, not all of it.
	// The solver's arrays hold no pointers, so a collection costs next to nothing.
	tightGCPercent = 25
)

// collector holds the percentage that applies once the first collection is over.
var collector struct {
	sync.Mutex
	percent   int
	collected bool
}

func userTunesHeap() bool { return os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" }

// prepareHeap makes the first megabytes of the heap cheap.
func prepareHeap() {
	if userTunesHeap() {
		return
	}
	collector.percent = usualGCPercent
	debug.SetGCPercent((ballastBytes + firstRoom) / heapPerPercent)
	layHugePages()
	runtime.AddCleanup(new(*int), func(struct{}) {
		collector.Lock()
		defer collector.Unlock()
		collector.collected = true
		debug.SetGCPercent(collector.percent)
	}, struct{}{})
}

// setGCPercent sets the collector's percentage, and returns the former one.
func setGCPercent(percent int) (former int) {
	collector.Lock()
	defer collector.Unlock()
	if former, collector.percent = collector.percent, percent; collector.collected {
		debug.SetGCPercent(percent)
	}
	return former
}
