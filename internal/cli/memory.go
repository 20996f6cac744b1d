package cli

import (
	"os"
	"runtime/debug"
)

const (
	// tightGCPercent lets garbage reach a quarter of the live heap, not all of it.
	// The solver's arrays hold no pointers, so a collection costs next to nothing.
	tightGCPercent = 25
	// tightFromNonzeros spares the models that are solved before the runtime's
	// first collection, which would be a large part of their time.
	tightFromNonzeros = 20_000
)

// tightenCollector lowers the peak memory of a solve, unless the user has set
// GOGC. It is for the command to do, as the setting is the whole process's.
func tightenCollector(s size) {
	if s.Nonzeros >= tightFromNonzeros && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(tightGCPercent)
	}
}
