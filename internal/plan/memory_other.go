//go:build !linux && !darwin && !windows

package plan

import (
	"math"
	"runtime"
)

// systemMemory returns what can be addressed, as the system does not tell more.
func systemMemory() float64 {
	if runtime.GOARCH == "wasm" {
		return math.MaxUint32
	}
	return math.MaxInt
}
