package presolve

import (
	"math"
	"math/bits"
)

// classFinder groups the rows, or the columns, that are multiples of each other.
// It hashes each line's pattern with a projection of its values that scaling
// does not change, and compares a line only with the first of the same hash.
type classFinder struct {
	hash  []uint32
	table []int32 // open addressing; holds a class's first line plus one
	next  []int32 // links the lines of one hash, and is 0 at the end
	dense []float64
	class []member
}

// member is a line that is factor times the first of its class.
type member struct {
	line   int32
	factor float64
}

// forEachClass calls visit with each class of two or more parallel lines. It
// may remove members of that class, and must change no other line's entries.
func (w *workspace) forEachClass(a axis, visit func([]member)) {
	f := &w.classes
	if f.hash == nil {
		n := max(len(w.rows), len(w.cols))
		f.hash, f.next, f.dense = make([]uint32, n), make([]int32, n), make([]float64, n)
		f.table = make([]int32, tableSize(n))
	}
	table := f.table[:tableSize(len(a.lines))]
	clear(table)
	var firsts []int32
	for k := int32(0); int(k) < len(a.lines) && !w.halted(); k++ {
		if a.lines[k].count == 0 {
			continue
		}
		f.hash[k], f.next[k] = a.hash(k), 0
		if first := f.enter(table, k); first != k {
			if f.next[first] == 0 {
				firsts = append(firsts, first)
			}
			f.next[k], f.next[first] = f.next[first], k
		}
	}
	for _, first := range firsts {
		if class := f.confirm(&a, first); len(class) > 1 && !w.halted() {
			visit(class)
		}
	}
}

// tableSize returns a power of two that n lines fill to at most two thirds.
func tableSize(n int) int { return 1 << bits.Len(uint(n+n/2)) }

// enter returns the first line with k's hash, which is k if that hash is new.
func (f *classFinder) enter(table []int32, k int32) int32 {
	mask := uint32(len(table) - 1)
	for slot := f.hash[k] & mask; ; slot = (slot + 1) & mask {
		if table[slot] == 0 {
			table[slot] = k + 1
		}
		if first := table[slot] - 1; f.hash[first] == f.hash[k] {
			return first
		}
	}
}

func (a *axis) hash(k int32) uint32 {
	var pattern, highest uint64
	var projection, reference float64
	for _, at := range a.read(k, a.entries) {
		h, value := scramble(uint64(a.crossing(at))+1), a.entries[at].value
		pattern += h
		projection += value * float64(int64(h>>1))
		if h > highest {
			highest, reference = h, value
		}
	}
	// The low half of the bits may differ by rounding between parallel lines.
	return uint32(scramble(pattern + math.Float64bits(projection/reference)>>32))
}

// scramble spreads the bits of x. Its factor is 2⁶⁴ over the golden ratio.
func scramble(x uint64) uint64 {
	const factor = 0x9e3779b97f4a7c15
	x *= factor
	x = (x ^ x>>32) * factor
	return x ^ x>>29
}

// confirm returns first and those lines of its hash that are truly parallel to it.
func (f *classFinder) confirm(a *axis, first int32) []member {
	positions := a.read(first, a.entries)
	for _, at := range positions {
		f.dense[a.crossing(at)] = a.entries[at].value
	}
	f.class = append(f.class[:0], member{first, 1})
	for k := f.next[first]; k != 0; k = f.next[k] {
		if factor, ok := f.factor(a, k); ok && int(a.lines[k].count) == len(positions) {
			f.class = append(f.class, member{k, factor})
		}
	}
	for _, at := range positions {
		f.dense[a.crossing(at)] = 0
	}
	return f.class
}

// maxParallelFactor bounds the ratio of two parallel lines. Merging them
// multiplies the tolerance on one of them by it.
const maxParallelFactor = 1e6

// factor returns the ratio of line k's entries to those in dense, if they share one.
func (f *classFinder) factor(a *axis, k int32) (float64, bool) {
	positions := a.read(k, a.entries)
	factor := a.entries[positions[0]].value / f.dense[a.crossing(positions[0])]
	if size := math.Abs(factor); size > maxParallelFactor || size < 1/maxParallelFactor {
		return 0, false
	}
	for _, at := range positions {
		value := a.entries[at].value
		if math.Abs(value-factor*f.dense[a.crossing(at)]) > roundoff*math.Abs(value) {
			return 0, false
		}
	}
	return factor, true
}
