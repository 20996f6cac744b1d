package kernel

import (
	"math"
	"slices"
	"testing"
	"unsafe"
)

func panics(run call) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	run()
	return false
}

// A dense case makes the slice that sets the length of the loop last, and a
// sparse case makes its values first.
func TestShortSlicesPanic(t *testing.T) {
	const n = 40
	shorten := func(t *testing.T, c kernelCase, slice int) {
		f := newFixture(1)
		f.short = slice
		if !panics(c.prepare(f, n)) {
			t.Errorf("slice %d is short, but the kernel ran", slice)
		}
	}
	forEachCase(t, denseCases, func(t *testing.T, c kernelCase) {
		f := newFixture(1)
		c.prepare(f, n)
		for slice := 1; slice < len(f.intact); slice++ {
			shorten(t, c, slice)
		}
	})
	forEachCase(t, sparseCases, func(t *testing.T, c kernelCase) { shorten(t, c, 1) })
	forEachCase(t, []kernelCase{productCase}, func(t *testing.T, c kernelCase) {
		for slice := 1; slice <= 3; slice++ {
			shorten(t, c, slice)
		}
	})
}

func TestImpossibleStridesPanic(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		x := make([]float64, 100)
		for _, stride := range []int{-1, math.MaxInt/2 + 1} {
			if !panics(func() { SubtractProduct(x, x, x, 1, 1, 5, stride) }) {
				t.Errorf("stride %d was accepted", stride)
			}
		}
	})
}

func TestStrayIndicesPanic(t *testing.T) {
	if !checkIndices {
		t.Skip("indices are checked under -tags invariants")
	}
	forEachCase(t, slices.Concat(eliminationCases, sparseCases), func(t *testing.T, c kernelCase) {
		f := newFixture(1)
		for _, f.stray = range []int32{-1, int32(f.places)} {
			if !panics(c.prepare(f, 40)) {
				t.Errorf("index %d was accepted", f.stray)
			}
		}
	})
}

func TestEntryHasTheLayoutThatTheAssemblyReads(t *testing.T) {
	var e Entry
	got := [...]uintptr{unsafe.Offsetof(e.Target), unsafe.Offsetof(e.Source), unsafe.Offsetof(e.Value), unsafe.Sizeof(e)}
	if want := [...]uintptr{0, 4, 8, 16}; got != want {
		t.Errorf("offsets and size are %v, want %v", got, want)
	}
}
