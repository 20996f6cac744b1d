//go:build linux || darwin

package kernel

import (
	"os"
	"runtime/debug"
	"testing"

	"golang.org/x/sys/unix"
)

// beforeGuardPage returns size bytes that end where a forbidden page begins.
func beforeGuardPage(t *testing.T, size int) []byte {
	page := os.Getpagesize()
	end := (size/page + 1) * page
	memory, err := unix.Mmap(-1, 0, end+page, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := unix.Munmap(memory); err != nil {
			t.Error(err)
		}
	})
	if err := unix.Mprotect(memory[end:], unix.PROT_NONE); err != nil {
		t.Fatal(err)
	}
	return memory[end-size:]
}

// Sentinels cannot show a load whose value is thrown away.
func TestKernelsDoNotReadPastTheEnd(t *testing.T) {
	forEachCase(t, allCases, func(t *testing.T, c kernelCase) {
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		for n := range 42 {
			f := newFixture(n)
			f.memory = func(size int) []byte { return beforeGuardPage(t, size) }
			if panics(c.prepare(f, n)) {
				t.Fatalf("length %d faults", n)
			}
		}
	})
}
