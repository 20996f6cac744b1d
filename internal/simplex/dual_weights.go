package simplex

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// rowWeights are the squared lengths of the dual edges, by position.
//
// Under steepest edge (Forrest and Goldfarb 1992) the weight of row i is
// ‖B⁻ᵀe_i‖², and with τ = B⁻¹ρ a pivot on row r changes it by
//
//	w_i += (â_i/â_r)² w_r - 2 (â_i/â_r) τ_i
//
// Devex (Harris 1973) saves the solve for τ. It measures the pivot rows on a
// reference set of variables only, and keeps the larger of w_i and the first term.
type rowWeights struct {
	rule    Pricing
	weight  []float64
	scratch []float64
	// exact says that these are steepest-edge weights for the present basis.
	exact       bool
	inReference []bool

	// Running means of the work of the solve for τ, and of a whole iteration.
	crossWork, totalWork float64
}

const (
	// minRowWeight keeps a weight that rounding has eaten from winning every choice.
	minRowWeight = 1e-4
	// devexDrift is the factor by which a Devex weight may be off before the
	// reference set is renewed.
	devexDrift = 9
	// Exact weights for a given basis cost a solve for each row. They pay when
	// more than one row in exactStartShare is infeasible.
	exactStartShare = 20
)

// permute follows the sorting of the basis by a factorisation.
func (w *rowWeights) permute(origin []int32) {
	if w.weight == nil {
		return
	}
	for r, old := range origin {
		w.scratch[r] = w.weight[old]
	}
	w.weight, w.scratch = w.scratch, w.weight
}

// startWeights picks the rule, and sets the weights for the present basis.
func (d *dual) startWeights() lp.Status {
	w := &d.rowWeights
	if w.weight == nil {
		w.weight, w.scratch = make([]float64, d.m), make([]float64, d.m)
	}
	logical := d.isLogicalBasis()
	if w.rule = d.Pricing; w.rule == AutoPricing {
		w.rule = SteepestEdge
		if infeasible, _ := d.primalInfeasibility(); !w.exact && !logical && infeasible*exactStartShare < d.m {
			w.rule = Devex
		}
	}
	switch {
	case w.rule != SteepestEdge:
		d.resetDevex()
	case logical:
		w.weight, w.exact = sparse.Filled(w.weight, d.m, 1), true
	case !w.exact:
		return d.computeExactWeights()
	}
	return running
}

func (d *dual) computeExactWeights() lp.Status {
	for r := range int32(d.m) {
		if status := d.Control.Stopped(); status != running {
			return status
		}
		d.btran(d.rhoSolve(r))
		d.rowWeights.weight[r] = d.rho.Dot(&d.rho)
	}
	d.rowWeights.exact = true
	return running
}

// resetDevex makes the basic variables the reference set.
func (d *dual) resetDevex() {
	w := &d.rowWeights
	w.weight, w.exact = sparse.Filled(w.weight, d.m, 1), false
	w.inReference = append(w.inReference[:0], d.isBasic...)
}

// confirmWeight replaces the weight of row r by the true one from ρ, and
// reports whether the old one was large enough for the choice to stand.
func (d *dual) confirmWeight(r int32) bool {
	w := &d.rowWeights
	if w.rule != SteepestEdge {
		return true
	}
	old := w.weight[r]
	w.weight[r] = d.rho.Dot(&d.rho)
	if old < Tune[2]*w.weight[r] {
		Stat[6]++
	}
	return !(old < Tune[2]*w.weight[r])
}

// updateWeights carries the weights over the pivot on row r and variable q.
func (d *dual) updateWeights(r, q int32) {
	w, pivot := &d.rowWeights, d.column.Value[r]
	switch w.rule {
	case SteepestEdge:
		scaled := w.weight[r] / (pivot * pivot)
		updateSteepestEdge(w.weight, &d.column, d.cross.Value, scaled, -2/pivot, minRowWeight)
		w.weight[r] = greater(scaled, minRowWeight)
	case Devex:
		measured := d.referenceNorm(r)
		if hasDrifted(w.weight[r], measured) {
			d.resetDevex()
			w.inReference[q], w.inReference[d.basic[r]] = true, false
			d.rateAllRows()
			return
		}
		scaled := measured / (pivot * pivot)
		updateDevex(w.weight, &d.column, scaled)
		w.weight[r] = greater(scaled, 1)
	}
}

// referenceNorm returns the squared length of the pivot row on the reference set.
func (d *dual) referenceNorm(r int32) float64 {
	inReference, sum := d.rowWeights.inReference, 0.0
	if inReference[d.basic[r]] {
		sum = 1
	}
	for _, j := range d.row.Index {
		if inReference[j] && !d.isBasic[j] {
			sum += d.row.Value[j] * d.row.Value[j]
		}
	}
	return greater(sum, 1)
}

func hasDrifted(estimate, measured float64) bool {
	return estimate > devexDrift*measured || measured > devexDrift*estimate
}

// updateSteepestEdge adds p·a_i² + q·a_i·cross_i to each weight.
func updateSteepestEdge(weight []float64, a *sparse.Vector, cross []float64, p, q, floor float64) {
	values, cross := a.Value[:len(weight)], cross[:len(weight)]
	if a.IsDense() {
		kernel.SteepestEdge(weight, values, cross, p, q, floor)
		return
	}
	for _, i := range a.Index {
		weight[i] = greater(weight[i]+values[i]*(p*values[i]+q*cross[i]), floor)
	}
}

// updateDevex raises each weight to p·a_i² if it is less.
func updateDevex(weight []float64, a *sparse.Vector, p float64) {
	values := a.Value[:len(weight)]
	if a.IsDense() {
		kernel.Devex(weight, values, p)
		return
	}
	for _, i := range a.Index {
		weight[i] = greater(p*values[i]*values[i], weight[i])
	}
}
