package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"unsafe"
)

const (
	// margin is the number of sentinels on each side of a slice, before a
	// random few that vary its alignment.
	margin = 32
	// sentinel is large enough to change any result that reads it.
	sentinel = 111
)

type number interface{ float64 | int32 | int8 }

// fixture makes a kernel's arguments from a seed, and remembers them.
type fixture struct {
	*rand.Rand
	// places is the length of the vectors that indices point into.
	places int
	// special is the share of numbers that are NaN, infinite or -0.
	special float64
	// tuned asks for the solver's alignment and hit rates, for benchmarks.
	tuned bool
	// short, if positive, counts down to the slice that lacks its last entry.
	short int
	// stray, if not zero, replaces one index.
	stray int32
	// memory, if set, supplies the bytes of each slice instead of the heap.
	memory func(size int) []byte

	// result and hits take what the kernel returns.
	result [2]float64
	hits   []int32
	// contents reports each slice, and intact whether its sentinels stand.
	contents []func() []float64
	intact   []func() bool
}

func newFixture(seed int) *fixture {
	return &fixture{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), places: 100}
}

// pick returns forTest, or forBenchmark in a tuned fixture.
func (f *fixture) pick(forTest, forBenchmark float64) float64 {
	if f.tuned {
		return forBenchmark
	}
	return forTest
}

// allocate returns n entries between sentinels.
func allocate[T number](f *fixture, n int) []T {
	if f.short--; f.short == 0 {
		n--
	}
	start := margin + f.IntN(8)
	if f.tuned {
		return make([]T, n)
	}
	if f.memory != nil {
		return viewAs[T](f.memory, n)
	}
	all := slices.Repeat([]T{sentinel}, start+n+margin)
	f.intact = append(f.intact, func() bool {
		changed := func(v T) bool { return v != sentinel }
		return !slices.ContainsFunc(all[:start], changed) && !slices.ContainsFunc(all[start+n:], changed)
	})
	return all[start : start+n]
}

func viewAs[T any](memory func(size int) []byte, n int) []T {
	var entry T
	return unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(memory(n*int(unsafe.Sizeof(entry)))))), n)
}

// filled returns n entries whose final values are compared between levels.
func filled[T number](f *fixture, n int, entry func() T) []T {
	x := allocate[T](f, n)
	for i := range x {
		x[i] = entry()
	}
	f.contents = append(f.contents, func() []float64 { return asFloats(x) })
	return x
}

func asFloats[T number](x []T) []float64 {
	floats := make([]float64, len(x))
	for i, v := range x {
		floats[i] = float64(v)
	}
	return floats
}

// between returns multiples of 1/8, so that comparisons tie, and sums are exact
// in any order.
func (f *fixture) between(n, low, high int) []float64 {
	return filled(f, n, func() float64 {
		if f.Float64() < f.special {
			return []float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1)}[f.IntN(4)]
		}
		return float64(low) + float64(f.IntN(8*(high-low)+1))/8
	})
}

func (f *fixture) floats(n int) []float64  { return f.between(n, -4, 4) }
func (f *fixture) weights(n int) []float64 { return f.between(n, 1, 9) }

// factors are ±1 in a benchmark, whose repeated products would underflow.
func (f *fixture) factors(n int) []float64 {
	if !f.tuned {
		return f.floats(n)
	}
	return filled(f, n, f.sign)
}

func (f *fixture) sign() float64 { return float64(2*f.IntN(2) - 1) }

// bounds returns bounds on the side of sign. A quarter are infinite, and in a
// test some cross those of the other side.
func (f *fixture) bounds(n int, sign float64) []float64 {
	return filled(f, n, func() float64 {
		if f.IntN(4) == 0 {
			return math.Inf(int(sign))
		}
		return sign * (f.pick(-1, 3.75) + float64(f.IntN(32))/8)
	})
}

func (f *fixture) moves(n int) []int8 {
	return filled(f, n, func() int8 { return int8(f.IntN(3) - 1) })
}

// indices returns n indices below places. None repeats before all have occurred.
func (f *fixture) indices(n, places int) []int32 {
	order, k := f.Perm(places), 0
	index := filled(f, n, func() int32 { k++; return int32(order[k%places]) })
	if f.stray != 0 {
		index[f.IntN(n)] = f.stray
	}
	return index
}

// steps returns runs of 2 to 50 steps that share a source. Half the sources are
// among the last 8 targets.
func (f *fixture) steps(n int) []Entry {
	steps := make([]Entry, n)
	if f.memory != nil {
		steps = viewAs[Entry](f.memory, n)
	}
	source, left := int32(0), 0
	for i := range steps {
		if left == 0 {
			source, left = int32(f.IntN(f.places)), 2+f.IntN(49)
			if i > 0 && f.IntN(2) == 0 {
				source = steps[i-1-f.IntN(min(i, 8))].Target
			}
		}
		left--
		steps[i] = Entry{int32(f.IntN(f.places)), source, (f.Float64() - 0.5) * f.pick(0.25, 1e-9)}
	}
	if f.stray != 0 {
		steps[f.IntN(n)].Target = f.stray
	}
	return steps
}

// sliceLengths returns lengths that add up to total: 0 to 20, or 2 to 20 in
// ascending order in a tuned fixture.
func (f *fixture) sliceLengths(total int) []int32 {
	var lengths []int32
	for least := int(f.pick(0, 2)); total > 0; {
		n := min(total, least+f.IntN(21-least))
		lengths, total = append(lengths, int32(n)), total-n
	}
	if f.tuned {
		slices.Sort(lengths)
	}
	return lengths
}
