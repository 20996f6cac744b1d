package plan

import (
	"math"
	"unsafe"

	"golang.org/x/sys/windows"
)

// memoryStatus has the layout of MEMORYSTATUSEX.
type memoryStatus struct {
	length    uint32
	_         uint32
	_         uint64
	available uint64
	_         [5]uint64
}

// systemMemory returns the bytes of physical memory that are available.
func systemMemory() float64 {
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return math.MaxInt
	}
	return min(float64(status.available), math.MaxInt)
}
