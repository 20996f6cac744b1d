// Package memory turns a coming out-of-memory kill into an error. A limit is on
// the whole process, as the system's is, and travels in a context like a deadline.
package memory

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"sync"
)

// Limit is the most memory that the process may hold. Its zero stands for the least of the
// system's limit and GOMEMLIMIT, which does not depend on what is free at the moment.
type Limit struct {
	Bytes float64
	// source says who sets it, in words that go before the size.
	source string
}

// The sources of a limit.
const (
	byUser    = "the memory limit is"
	byRuntime = "GOMEMLIMIT allows"
	byMachine = "this machine has"
)

// String returns the likes of "this machine has 16.0 GiB".
func (l Limit) String() string { return l.source + " " + FormatBytes(l.Bytes) }

func (l Limit) least(bytes float64, source string) Limit {
	if bytes < l.Bytes {
		return Limit{bytes, source}
	}
	return l
}

// addressable is the limit where the system tells of no other.
var addressable = Limit{math.MaxInt, "this process can address"}

var system = sync.OnceValue(systemLimit)

type limitKey struct{}

// WithLimit returns a context that carries the user's limit, or none if that is 0.
func WithLimit(ctx context.Context, bytes int64) context.Context {
	return context.WithValue(ctx, limitKey{}, bytes)
}

// LimitOf returns the user's limit, which may be zero.
func LimitOf(ctx context.Context) Limit {
	bytes, _ := ctx.Value(limitKey{}).(int64)
	return Limit{float64(bytes), byUser}
}

// Check returns an Error if something alone needs more than the limit. It is for
// choices and refusals that must be the same on every run.
func (l Limit) Check(what string, needed float64, remedy string) error {
	if l.Bytes <= 0 {
		if l = addressable; needed > trifle { // which spares a small solve the system's files
			l = system()
		}
		l = l.least(float64(debug.SetMemoryLimit(-1)), byRuntime)
	}
	if needed > l.Bytes {
		return Error(fmt.Sprintf("%s needs %s, but %s: %s", what, FormatBytes(needed), l, remedy))
	}
	return nil
}

// Error says that the memory will not do.
type Error string

func (e Error) Error() string { return string(e) }

// FormatBytes writes a size in a binary unit that suits it.
func FormatBytes(size float64) string {
	units := []string{"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for size /= 1024; size >= 1024 && len(units) > 1; size /= 1024 {
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %s", size, units[0])
}
