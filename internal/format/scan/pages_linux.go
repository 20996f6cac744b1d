package scan

import (
	"syscall"
	"unsafe"
)

// hugePage is the size of a transparent huge page on common machines.
const hugePage = 2 << 20

// preferHugePages asks for huge pages under a list that has not been touched yet.
// Faulting in small ones takes a third of the time to read a large model.
func preferHugePages[T any](list []T) {
	var element T
	start := unsafe.Pointer(unsafe.SliceData(list))
	memory := unsafe.Slice((*byte)(start), uintptr(cap(list))*unsafe.Sizeof(element))
	skip := int(-uintptr(start) % hugePage)
	if whole := (len(memory) - skip) / hugePage; whole > 0 {
		_ = syscall.Madvise(memory[skip:skip+whole*hugePage], syscall.MADV_HUGEPAGE) // mere advice
	}
}
