package presolve

import "github.com/parplex/parplex/internal/lp"

// point is a basic solution of the problem at one stage of presolve, in the
// original numbering. What that stage lacks is zero.
type point struct{ col, row variables }

// variables holds x and d for the columns, or r and y for the rows.
type variables struct {
	value, dual []float64
	status      []lp.BasisStatus
}

// Restore maps a basic solution of r.Problem, with its values, duals and basis,
// to one of the original problem. An optimal solution gives an optimal one; any
// other gives a proper basis to start from. Rays are not carried over. Unless
// the outcome is Reduced, it returns s itself.
func (r *Reduction) Restore(s *lp.Solution) *lp.Solution {
	if r.Outcome != Reduced {
		return s
	}
	o := r.original
	p := point{
		col: variables{s.ColValue, s.ColDual, s.Basis.Col}.spread(r.colOf, o.Cols()),
		row: variables{s.RowValue, s.RowDual, s.Basis.Row}.spread(r.rowOf, o.Rows()),
	}
	r.undo.unwind(&p)
	objective := p.recompute(o)
	p.col.settleFixed(o.ColLower, o.ColUpper)
	p.row.settleFixed(o.RowLower, o.RowUpper)
	return &lp.Solution{
		Status: s.Status, Objective: objective,
		ColValue: p.col.value, RowValue: p.row.value,
		ColDual: p.col.dual, RowDual: p.row.dual,
		Basis: &lp.Basis{Col: p.col.status, Row: p.row.status},
	}
}

// spread returns n variables, with each of v at its origin.
func (v variables) spread(origin []int32, n int) variables {
	all := variables{make([]float64, n), make([]float64, n), make([]lp.BasisStatus, n)}
	for k, at := range origin {
		all.set(at, v.value[k], v.dual[k], v.status[k])
	}
	return all
}

func (v variables) set(k int32, value, dual float64, status lp.BasisStatus) {
	v.value[k], v.dual[k], v.status[k] = value, dual, status
}

func (v variables) makeBasic(k int32) { v.dual[k], v.status[k] = 0, lp.Basic }

// recompute puts the nonbasic columns exactly on their bounds, derives the
// activities and reduced costs from the original data, and returns the objective.
func (p *point) recompute(o *lp.Problem) float64 {
	clear(p.row.value)
	objective := o.Offset
	for j, status := range p.col.status {
		if status != lp.Basic {
			p.col.value[j] = interval{o.ColLower[j], o.ColUpper[j]}.at(status)
		}
		x, d := p.col.value[j], o.Cost[j]
		rows, values := o.A.Column(j)
		for k, i := range rows {
			p.row.value[i] += values[k] * x
			d -= values[k] * p.row.dual[i]
		}
		if status == lp.Basic {
			d = 0
		}
		p.col.dual[j] = d
		objective += o.Cost[j] * x
	}
	return objective
}

// settleFixed moves each nonbasic variable with equal bounds to the side that
// its dual favours.
func (v variables) settleFixed(lower, upper []float64) {
	for k, status := range v.status {
		if status != lp.Basic && lower[k] == upper[k] {
			v.status[k] = favoured(v.dual[k])
		}
	}
}
