package bench

// A child starts in its parent's address space, and Linux carries that space's
// high-water mark into the child's ru_maxrss. So this process shrinks, and
// resets its mark, before each run. A figure above the mark is the child's own.

import (
	"os"
	"runtime/debug"
	"syscall"
)

// resetHighWaterMark is the request of that meaning in proc_pid_clear_refs(5).
const resetHighWaterMark = "5"

// counterSlackKiB allows for the kernel's counts of pages, which lag a little.
const counterSlackKiB = 256

func releaseMemory() {
	debug.FreeOSMemory()
	// If the kernel refuses, the mark stays high and peakMemory says so.
	_ = os.WriteFile("/proc/self/clear_refs", []byte(resetHighWaterMark), 0)
}

// peakMemory returns the peak resident size of a child that has ended, and
// whether that may be this process's instead.
func peakMemory(child *os.ProcessState) (mib float64, inherited bool) {
	kib := float64(child.SysUsage().(*syscall.Rusage).Maxrss)
	status, _ := os.ReadFile("/proc/self/status") // without it the mark is NaN
	return kib / 1024, !(kib-counterSlackKiB > lastNumber(`^VmHWM:\s*(\d+) kB`, string(status)))
}
