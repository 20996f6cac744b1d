package tableau

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
)

// The slots of the nonbasic logicals hold columns of B⁻¹, and its other columns
// are unit vectors. Values and duals are solved for with that inverse and refined
// against the original data, so they are more accurate than the tableau is.

const (
	// maxCorrections is the number of steps of refinement after which a residual
	// that remains is blamed on the tableau.
	maxCorrections = 4
	// A residual is settled at the first share of the numbers that made it, which
	// is about their rounding, and acceptable at the second.
	settledResidual, acceptableResidual = 1e-14, 1e-11
)

// ComputePrimal sets the basic values.
func (e *engine) ComputePrimal() {
	if !e.watch.abandoned {
		e.solve(e.Value, e.BasicValue)
	}
}

// ComputeDual sets the reduced costs, on every rank.
func (e *engine) ComputeDual() {
	if !e.watch.abandoned {
		e.solveTransposed(e.Cost, e.Reduced)
	}
}

// refine corrects a solution for as long as that shrinks its relative residual.
func (e *engine) refine(residual func() float64, correct func()) {
	size := residual()
	for round := 0; round < maxCorrections && size != 0; round++ {
		correct()
		before := size
		if size = residual(); size <= settledResidual || size <= acceptableResidual && 2*size > before {
			return
		}
	}
	if !(size <= acceptableResidual) {
		e.watch.distrust()
	}
}

// solve improves the guess x_B in B x_B = -N x_N, where x_N is given by variable.
func (e *engine) solve(nonbasic, basic []float64) {
	x, residual := e.watch.byVariable, e.watch.byRow
	copy(x, nonbasic)
	if math.IsNaN(kernel.Dot(basic, basic) * 0) { // an overflow would never be corrected
		clear(basic)
	}
	e.refine(func() float64 {
		for r, j := range e.Basic {
			x[j] = basic[r]
		}
		clear(residual)
		e.relay(residual, e.where(func(j int32) bool { return x[j] != 0 }), func(owned []int32) { e.a.addColumns(residual, owned, x) })
		e.a.scaleRows(residual)
		kernel.Axpy(residual, x[e.N:], 1)
		return largest(residual) / max(1, largest(x))
	}, func() { e.subtractInverseTimes(basic, residual) })
}

// subtractInverseTimes subtracts B⁻¹v from x.
func (e *engine) subtractInverseTimes(x, v []float64) {
	n := int32(e.N)
	slots := e.where(func(slot int32) bool { return e.nonbasic[slot] >= n && v[e.nonbasic[slot]-n] != 0 })
	kernel.Axpy(x, e.combine(slots, func(slot int32) float64 { return v[e.nonbasic[slot]-n] }), -1)
	for r, j := range e.Basic {
		if j >= n {
			x[r] -= v[j-n]
		}
	}
}

// solveTransposed sets reduced to cost - [A I]ᵀy, for the y that makes it zero
// on the basic variables.
func (e *engine) solveTransposed(cost, reduced []float64) {
	y, residual, n := e.watch.byRow, e.watch.byPosition, e.N
	for i := range y {
		if y[i] = 0; e.IsBasic[n+i] {
			y[i] = cost[n+i]
		}
	}
	e.refine(func() float64 {
		e.multiplyTransposed(reduced, y, func(j int32) bool { return e.IsBasic[j] })
		for r, j := range e.Basic {
			residual[r] = cost[j] - reduced[j]
		}
		return largest(residual) / max(1, largest(y))
	}, func() { e.addTransposedInverseTimes(y, residual) })

	e.multiplyTransposed(reduced, y, func(j int32) bool { return !e.IsBasic[j] })
	for j, c := range cost {
		if reduced[j] = c - reduced[j]; e.IsBasic[j] {
			reduced[j] = 0
		}
	}
}

// multiplyTransposed sets out to [A I]ᵀy, on the logicals and the wanted columns.
func (e *engine) multiplyTransposed(out, y []float64, wanted func(j int32) bool) {
	copy(out[e.N:], y)
	if largest(y) == 0 {
		clear(out[:e.N])
		return
	}
	scaled := e.combination[:e.M]
	copy(scaled, y)
	e.a.scaleRows(scaled)
	columns := e.where(wanted)
	e.a.dots(out, scaled, e.products, e.mine(columns))
	e.share(columns, func(j int32) float64 { return out[j] }, func(j int32, product float64) { out[j] = product })
}

// addTransposedInverseTimes adds B⁻ᵀv to y, where v is zero on the basic logicals.
func (e *engine) addTransposedInverseTimes(y, v []float64) {
	n, held := int32(e.N), e.block.dotHeld(e.combination, v)
	e.share(e.where(func(slot int32) bool { return e.nonbasic[slot] >= n }),
		func(slot int32) float64 { return e.block.dot(v, held, e.local(slot)) },
		func(slot int32, product float64) { y[e.nonbasic[slot]-n] += product })
}

// largest returns the greatest magnitude in x.
func largest(x []float64) float64 {
	if at := kernel.ArgMaxAbs(x); at >= 0 {
		return math.Abs(x[at])
	}
	return 0
}
