// Package lu factorises a simplex basis, solves with it, and updates the
// factors when one of its columns is replaced.
//
// The basis B has m columns of [A I]. Its k-th pivot is given slot k, and every
// factor is stored by slot, so that
//
//	B = L D U
//
// with L unit lower triangular, D diagonal and U unit upper triangular. Three
// kinds of index meet here: a row of A, a position in the basis, and a slot.
// Factorize sorts the basis so that position k has slot k.
//
// A Forrest-Tomlin update retires the slot of the leaving column and opens a
// new one past m. That borders L with a row (the eta) and U with a column (the
// spike), and moves nothing. FTRAN and BTRAN then have one shape: a forward
// sweep through a triangle and its border, the diagonal, and a backward sweep
// through the other border and its triangle.
//
// References: Suhl and Suhl (1990) for the factorisation, Forrest and Tomlin
// (1972) for the update.
package lu

import "github.com/parplex/parplex/internal/sparse"

// Factor is the factorised basis. Solves only read it, so any number may run
// at once, each with its own Stream.
type Factor struct {
	m          int
	maxUpdates int
	threshold  float64

	slotOfRow, rowOfSlot           []int32
	slotOfPosition, positionOfSlot []int32

	lowerByColumn, lowerByRow triangle
	upperByColumn, upperByRow triangle
	inversePivot              []float64 // D⁻¹, with 0 in a retired slot
	tail                      denseTail
	etas, spikes              border

	// denseCount is the number of nonzeros from which a sweep through every
	// entry of the factors is cheaper than one that follows the nonzeros.
	denseCount int
	buildWork  int64

	builder builder
}

const (
	// defaultThreshold is the least ratio of a pivot to the largest entry of its
	// column: the usual compromise between fill and growth.
	defaultThreshold = 0.1
	maxThreshold     = 0.9
)

// New returns an empty factor for bases of m rows.
func New(m int) *Factor {
	f := &Factor{m: m, threshold: defaultThreshold, maxUpdates: updateRoom(m)}
	f.slotOfRow, f.rowOfSlot = make([]int32, m), make([]int32, m)
	f.slotOfPosition, f.positionOfSlot = make([]int32, m), make([]int32, f.Slots())
	f.inversePivot = make([]float64, f.Slots())
	f.lowerByColumn = triangle{part: lowerByColumn}
	f.lowerByRow = triangle{part: lowerByRow}
	f.upperByColumn = triangle{part: upperByColumn}
	f.upperByRow = triangle{part: upperByRow}
	return f
}

// updateRoom is the most updates between factorisations. Counted work asks for
// a new one much sooner, unless the solves are hyper-sparse.
func updateRoom(m int) int { return min(100+m/8, 4000) }

// Slots returns the number of places that the vectors of a solve must have.
// Those past the number of rows are scratch, and zero in every result.
func (f *Factor) Slots() int { return f.m + f.maxUpdates }

// NewVector returns a zero vector for solves with f.
func (f *Factor) NewVector() sparse.Vector { return sparse.NewVector(f.Slots()) }

// Updates returns the number of updates since the last factorisation.
func (f *Factor) Updates() int { return len(f.spikes.vectors) }

// Room returns the number of updates that can still be made.
func (f *Factor) Room() int { return f.maxUpdates - f.Updates() }

// BuildWork returns the counted work of the last factorisation. All work in
// this package is counted in units of roughly one processor cycle.
func (f *Factor) BuildWork() int64 { return f.buildWork }

// CopyThreshold makes later factorisations as careful as those of another factor.
func (f *Factor) CopyThreshold(of *Factor) { f.threshold = of.threshold }

// Forget makes the next factorisation independent of earlier ones.
func (f *Factor) Forget() { f.threshold = defaultThreshold }

// Tighten makes later factorisations favour stability over sparsity, and
// reports false if they already do so as far as they can.
func (f *Factor) Tighten() bool {
	if f.threshold >= maxThreshold {
		return false
	}
	f.threshold = min(3*f.threshold, maxThreshold)
	return true
}
