package tableau

import "math"

// watch follows the error that pivots leave in the tableau. Its probe takes the
// row ρ of B⁻¹ from a row of the tableau, and computes z = [A I]ᵀρ from the original
// data. On the basic variables z should be a unit vector. And for the pivot
// column â, z_B·â - z_q = ρ·(B â - a_q) is the error of the pivot, to first order.
type watch struct {
	// stale asks for a rebuild, and abandoned says that one was stopped half way.
	stale, abandoned bool
	// age is the number of pivots since the last rebuild.
	age int
	// limit is the relative residual of a row that is taken as decay.
	limit float64

	byRow, byPosition, byVariable []float64
}

const (
	// probeInterval is the number of pivots between probes, each of which may cost
	// as much as five.
	probeInterval = 200
	// A pivot below this share of its column's largest entry, or of 1, is always probed.
	suspectPivot = 1e-4
	// tolerablePivotError is relative. The error stays in the tableau, where the
	// residuals of the rows show whether it matters.
	tolerablePivotError = 1e-4
	// leastLimit is the residual that is always accepted, and growthLimit the factor
	// by which it may exceed that of a tableau just built.
	leastLimit, growthLimit = 1e-9, 100
)

func newWatch(m, n int) watch {
	return watch{
		stale: true, limit: leastLimit,
		byRow: make([]float64, m), byPosition: make([]float64, m), byVariable: make([]float64, n+m),
	}
}

// distrust asks for a rebuild, unless that would give the same tableau.
func (w *watch) distrust() { w.stale = w.stale || w.age > 0 }

// isSound reports whether the fetched row r and column q may be pivoted on. If
// not, the tableau is to be rebuilt, or the variable chosen first is rejected.
func (e *engine) isSound(r, q, chosenFirst int32) bool {
	w, pivot := &e.watch, e.column.Value[r]
	suspect := !(math.Abs(pivot) >= suspectPivot*max(1, largest(e.column.Value)))
	if !suspect && w.age%probeInterval != 0 {
		return true
	}
	residual, pivotError := e.probe(r, q)
	if w.age == 0 {
		w.limit = max(leastLimit, growthLimit*residual)
	}
	if residual <= w.limit && math.Abs(pivotError) <= tolerablePivotError*math.Abs(pivot) {
		return true
	}
	w.distrust()
	return !w.stale && e.Guard.IsSound(pivot, pivot-pivotError, 0, chosenFirst)
}

func (e *engine) probe(r, q int32) (residual, pivotError float64) {
	rho, z, n := e.watch.byRow, e.watch.byVariable, int32(e.N)
	if clear(rho); e.Basic[r] >= n {
		rho[e.Basic[r]-n] = 1
	}
	e.share(e.where(func(slot int32) bool { return e.nonbasic[slot] >= n }),
		func(slot int32) float64 { return e.row.Value[e.local(slot)] },
		func(slot int32, v float64) { rho[e.nonbasic[slot]-n] = v })
	e.multiplyTransposed(z, rho, func(j int32) bool { return e.IsBasic[j] || j == q })

	z[e.Basic[r]]--
	pivotError = e.column.Value[r] - z[q]
	residual = math.Abs(pivotError)
	for i, j := range e.Basic {
		residual = max(residual, math.Abs(z[j]))
		pivotError += z[j] * e.column.Value[i]
	}
	return residual / max(1, largest(rho)), pivotError
}
