package presolve

import (
	"math"
	"math/bits"
)

// classFinder groups the rows, or the columns, that are multiples of each other.
// Scaling a line does not change the ratio of its products with two fixed random
// vectors. So that ratio is hashed, and a line is compared only with the first
// of the same hash.
type classFinder struct {
	products [][2]float64
	table    []slot  // open addressing
	next     []int32 // links the lines of one hash, and is 0 at the end
	dense    []float64
	class    []member
}

// slot holds the first line of a hash. No hash is zero.
type slot struct {
	hash  uint32
	first int32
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
	if f.products == nil {
		n := max(len(w.rows), len(w.cols))
		f.products, f.next, f.dense = make([][2]float64, n), make([]int32, n), make([]float64, n)
		f.table = make([]slot, tableSize(max(w.rowsLeft, w.colsLeft)))
	}
	table := f.table[:tableSize(f.project(&a))]
	clear(table)
	var firsts []int32
	for k := int32(0); int(k) < len(a.lines) && !w.halted(); k++ {
		if a.lines[k].count == 0 {
			continue
		}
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

// project computes the products, in one pass over the entries as they lie in
// memory, and returns the number of lines that have any.
func (f *classFinder) project(a *axis) (lines int) {
	for k, l := range a.lines {
		if l.count > 0 {
			f.products[k], f.next[k] = [2]float64{}, 0
			lines++
		}
	}
	for _, e := range a.entries {
		k, crossing := e.col, e.row
		if a.byRow {
			k, crossing = crossing, k
		}
		random := scramble(uint64(crossing) + 1)
		f.products[k][0] += e.value * float64(int32(random))
		f.products[k][1] += e.value * float64(int32(random>>32))
	}
	return lines
}

// noisyBits is the number of low bits in which the ratios of parallel lines may differ.
const noisyBits = 24

// enter returns the first line with k's hash, which is k if that hash is new.
func (f *classFinder) enter(table []slot, k int32) int32 {
	random := scramble(math.Float64bits(f.products[k][0]/f.products[k][1]) >> noisyBits)
	hash, mask := uint32(random>>32)|1, uint32(len(table)-1)
	for at := uint32(random) & mask; ; at = (at + 1) & mask {
		if table[at].hash == 0 {
			table[at] = slot{hash, k}
		}
		if table[at].hash == hash {
			return table[at].first
		}
	}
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
