package bench

import (
	"os"
	"syscall"
)

func releaseMemory() {}

// peakMemory returns the peak resident size of a child that has ended, which
// macOS counts in bytes.
func peakMemory(child *os.ProcessState) (mib float64, inherited bool) {
	return float64(child.SysUsage().(*syscall.Rusage).Maxrss) / (1 << 20), false
}
