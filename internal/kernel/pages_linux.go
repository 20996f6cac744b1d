package kernel

import (
	"syscall"
	"unsafe"
)

// hugePage is the size of a transparent huge page on common machines.
const hugePage = 2 << 20

// PreferHugePages asks for huge pages under a list that has not been touched yet.
// Small ones are slow to fault in, and a walk across columns misses the TLB at each.
func PreferHugePages[T any](list []T) {
	var element T
	start := unsafe.Pointer(unsafe.SliceData(list))
	memory := unsafe.Slice((*byte)(start), uintptr(cap(list))*unsafe.Sizeof(element))
	skip := int(-uintptr(start) % hugePage)
	if whole := (len(memory) - skip) / hugePage; whole > 0 {
		_ = syscall.Madvise(memory[skip:skip+whole*hugePage], syscall.MADV_HUGEPAGE) // mere advice
	}
}
