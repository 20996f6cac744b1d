package tableau

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// block is one rank's columns of the tableau, kept as
//
//	T = S - Σ u vᵀ
//
// where S is stored by columns and the sum runs over the pivots that are held
// back. A pivot on the entry p = T_rq exchanges the variables of row r and
// column q:
//
//	T_ij -= T_iq T_rj / p,   T_rj /= p,   T_iq /= -p,   T_rq = 1/p
//
// With column q first set to e_r, that is the one term u vᵀ in which u is the old
// column q less e_r, and v is row r over p with v_q = 1/p.
//
// The bits of a column depend on that column and on the pivot columns alone, and
// never on the rest of the block.
type block struct {
	rows, cols int
	stride     int
	stored     []float64
	held       kernel.OuterProducts
	delay      int

	// touched marks the columns that a held pivot changes, unless all may be.
	touched    []bool
	allTouched bool

	rowList, columnList []int32
	scratch             []float64
}

const (
	// A pivot column with one nonzero in this many is applied at once, entry by
	// entry: a scattered entry costs as much as that many in the product.
	sparseShare = 100
	// The subtraction that divides row r by p loses log₂|p| bits. Above this pivot
	// the row is cleared and written anew, which takes a cache miss for each entry.
	largePivot = 32
	// SweepWidth is the number of columns that are brought up to date together,
	// few enough to be in the cache still when they are measured.
	SweepWidth = 48
	// cacheLine is the number of entries in a cache line.
	cacheLine = 8
)

// Delay returns the number of pivots that a tableau of the given size holds back.
// With k of them a pivot pays 1/k of a pass over the memory, and k/2 rows and
// columns of corrections: the sum is least at a multiple of √(mn/(m+n)). The
// limit of a quarter of either side bounds the memory that they take.
func Delay(rows, cols int) int {
	const balance = 1.6
	m, n := float64(rows), float64(cols)
	best := int(balance * math.Sqrt(m*n/max(m+n, 1)))
	return max(1, min(best, kernel.MaxOuterProducts, rows/4, cols/4))
}

// PaddedStride makes long vectors start on cache lines, an odd number apart so
// that they spread over all the sets of a cache.
func PaddedStride(length int) int {
	if length < 16*cacheLine {
		return length
	}
	return (length+cacheLine-1)/cacheLine*cacheLine | cacheLine
}

func newBlock(rows, cols, delay int) *block {
	stride, across := PaddedStride(rows), PaddedStride(cols)
	b := &block{
		rows: rows, cols: cols, stride: stride, delay: delay, stored: make([]float64, stride*cols),
		held: kernel.OuterProducts{
			U: make([]float64, delay*stride), V: make([]float64, delay*across), UStride: stride, VStride: across,
		},
		touched: make([]bool, cols), rowList: make([]int32, rows), columnList: make([]int32, cols),
		scratch: make([]float64, max(rows, delay)),
	}
	kernel.PreferHugePages(b.stored)
	return b
}

// storedColumn returns column j of S, which is that of T when no pivot is held.
func (b *block) storedColumn(j int) []float64 { return b.stored[j*b.stride:][:b.rows] }

// column writes column j of T to out.
func (b *block) column(out []float64, j int) {
	copy(out, b.storedColumn(j))
	h := &b.held
	kernel.SubtractProduct(out, h.U, b.across(h.V, j, h.VStride), b.rows, 1, h.Count, h.UStride)
}

// row writes row r of T to out.
func (b *block) row(out []float64, r int) {
	stored, stride := b.stored, b.stride
	for j := range out[:b.cols] {
		out[j] = stored[j*stride+r]
	}
	h := &b.held
	kernel.SubtractProduct(out, h.V, b.across(h.U, r, h.UStride), b.cols, 1, h.Count, h.VStride)
}

// across returns one entry of each held vector.
func (b *block) across(vectors []float64, at, stride int) []float64 {
	entries := b.scratch[:b.held.Count]
	for l := range entries {
		entries[l] = vectors[l*stride+at]
	}
	return entries
}

// pivot takes the pivot on row r and the given column, which is column q of the
// block unless q is negative. It needs room for one more held pivot.
func (b *block) pivot(r, q int, column, row []float64) {
	h := &b.held
	u, v := h.U[h.Count*h.UStride:][:b.rows], h.V[h.Count*h.VStride:][:b.cols]
	copy(u, column)
	clear(v)
	subtractMultiple(v, row, -1/column[r])
	if q >= 0 {
		v[q] = 1 / column[r]
		b.makeUnit(q, r)
	}
	if u[r]--; math.Abs(column[r]) > largePivot {
		b.clearRow(r)
		u[r] = -1
	}
	rows := b.rowList[:kernel.Nonzeros(b.rowList, u, sparse.Tiny)]
	columns := b.columnList[:kernel.Nonzeros(b.columnList, v, sparse.Tiny)]
	if len(rows)*sparseShare <= b.rows {
		b.applySparse(rows, columns, u, v)
	} else {
		b.hold(columns)
	}
}

func (b *block) clearRow(r int) {
	stored, h := b.stored, &b.held
	for at := r; at < len(stored); at += b.stride {
		stored[at] = 0
	}
	for l := range h.Count {
		h.U[l*h.UStride+r] = 0
	}
}

// makeUnit sets column q to e_r.
func (b *block) makeUnit(q, r int) {
	clear(b.storedColumn(q))
	b.storedColumn(q)[r] = 1
	h := &b.held
	for l := range h.Count {
		h.V[l*h.VStride+q] = 0
	}
}

func (b *block) applySparse(rows, columns []int32, u, v []float64) {
	values := b.scratch[:len(rows)]
	for k, i := range rows {
		values[k] = u[i]
	}
	for _, j := range columns {
		kernel.ScatterAxpy(b.storedColumn(int(j)), rows, values, -v[j])
	}
}

func (b *block) hold(columns []int32) {
	b.held.Count++
	if b.allTouched = b.allTouched || 2*len(columns) > b.cols; b.allTouched {
		return
	}
	for _, j := range columns {
		b.touched[j] = true
	}
}

func (b *block) isFull() bool { return b.held.Count == b.delay }

// flush applies the held pivots, and shows each column to visit unless it is nil.
func (b *block) flush(visit func(j int, column []float64)) {
	for from := 0; from < b.cols; from += SweepWidth {
		to, changed := min(from+SweepWidth, b.cols), b.columnList[:0]
		for j := from; j < to; j++ {
			if b.allTouched || b.touched[j] {
				changed = append(changed, int32(j))
			}
		}
		b.held.SubtractFrom(b.stored, changed, 0, b.rows)
		for j := from; j < to && visit != nil; j++ {
			visit(j, b.storedColumn(j))
		}
	}
	b.dropHeld()
}

func (b *block) dropHeld() {
	b.held.Count, b.allTouched = 0, false
	clear(b.touched)
}

// A combination Σ c_j T_j of columns is summed in two parts, Σ c_j S_j and the
// Σ c_j v_j of each held pivot, which follow each other in one vector.

func (b *block) combinationLength() int { return b.rows + b.held.Count }

// addToCombination adds a multiple of column j.
func (b *block) addToCombination(sum []float64, j int, multiple float64) {
	kernel.Axpy(sum, b.storedColumn(j), multiple)
	h := &b.held
	kernel.Axpy(sum[b.rows:], b.across(h.V, j, h.VStride), multiple)
}

// finishCombination joins the two parts, and returns the result.
func (b *block) finishCombination(sum []float64) []float64 {
	h := &b.held
	kernel.SubtractProduct(sum, h.U, sum[b.rows:], b.rows, 1, h.Count, h.UStride)
	return sum[:b.rows]
}

// dotHeld writes y·u for each held pivot to out, and returns that part of it.
func (b *block) dotHeld(out, y []float64) []float64 {
	h := &b.held
	for l := range h.Count {
		out[l] = kernel.Dot(h.U[l*h.UStride:], y)
	}
	return out[:h.Count]
}

// dot returns y·T_j, given the result of dotHeld.
func (b *block) dot(y, held []float64, j int) float64 {
	return kernel.Dot(y, b.storedColumn(j)) - kernel.Dot(held, b.across(b.held.V, j, b.held.VStride))
}

// subtractMultiple subtracts a·x from y. Unlike Axpy it rounds alike at every
// length, as it must for vectors that are cut among the ranks.
func subtractMultiple(y, x []float64, a float64) {
	kernel.SubtractProduct(y, x, []float64{a}, len(y), 1, 1, len(y))
}
