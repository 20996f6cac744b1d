package plan

import (
	"math"

	"golang.org/x/sys/unix"
)

// systemMemory returns the bytes of physical memory.
func systemMemory() float64 {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.MaxInt
	}
	return float64(size)
}
