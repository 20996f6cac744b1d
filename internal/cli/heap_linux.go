package cli

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// Faults on fresh pages of 4 KiB are a sixth of a small model's time, and one huge page
// saves 512 of them. Only mapped memory can be advised, and the runtime maps its heap by
// whole chunks as it is needed. An allocation just over k chunks makes it map k+1, and
// so leaves one more chunk free behind it. Such ballast is never touched, and so takes
// no memory. If the runtime maps otherwise, the advice is merely of no use.
const (
	hugePage, heapChunk, heapPage = 2 << 20, 4 << 20, 8 << 10
	freeChunks                    = 2
	ballastBytes                  = freeChunks * (freeChunks + 1) / 2 * heapChunk
)

// ballast is kept, or it would be filled while pages that are in memory lay free.
var ballast [freeChunks][]byte

// layHugePages asks for huge pages under the next allocations.
func layHugePages() {
	var end uintptr
	for k := 1; k <= freeChunks; k++ {
		size := k*heapChunk + heapPage
		if k == freeChunks { // so that what follows begins a huge page
			size += int(-(end + uintptr(size)) % hugePage)
		}
		ballast[k-1] = make([]byte, size)
		end = uintptr(unsafe.Pointer(&ballast[k-1][0])) + uintptr(size)
	}
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, end&^(hugePage-1), (freeChunks+1)*heapChunk, unix.MADV_HUGEPAGE)
}
