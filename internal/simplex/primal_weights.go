package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/sparse"
)

// columnWeights are the squared lengths of the primal edges, by variable,
// measured on a reference set of variables.
//
// Under steepest edge (Goldfarb and Reid 1977, projected as by Forrest and
// Goldfarb 1992), let v be the part of â in the reference set. A pivot on
// variable q changes the weights by
//
//	w_j += (α_j/α_q)² w_q - 2 (α_j/α_q) a_j·B⁻ᵀv
//
// Devex keeps the larger of w_j and the first term, which saves a solve and a
// second PRICE. The reference set starts as the nonbasic variables, so that all
// weights are 1 whatever the basis.
type columnWeights struct {
	rule        Pricing
	weight      []float64
	inReference []bool
	product     []float64 // a_j·B⁻ᵀv
	drifted     bool      // the entering variable's weight was far off
}

// minColumnWeight keeps an edge that hardly shows in the reference set from
// winning every choice.
var minColumnWeight = 1e-2

func (p *primal) startWeights() {
	w := &p.weights
	if w.rule = p.Pricing; w.rule == AutoPricing {
		w.rule = SteepestEdge
	}
	p.resetWeights()
	if w.rule != SteepestEdge {
		return
	}
	w.product = sparse.Filled(w.product, p.n+p.m, 0)
	if p.isLogicalBasis() { // the true lengths are known, so all variables can count
		w.inReference = sparse.Filled(w.inReference, p.n+p.m, true)
		for j := range p.n {
			_, values := p.a.Column(j)
			for _, v := range values {
				w.weight[j] += v * v
			}
		}
	}
}

func (p *primal) resetWeights() {
	w := &p.weights
	w.weight = sparse.Filled(w.weight, p.n+p.m, 1)
	w.inReference = sparse.Resize(w.inReference, p.n+p.m)
	for j, basic := range p.isBasic {
		w.inReference[j] = !basic
	}
}

// confirmColumn recomputes the reduced cost and the weight of variable q from
// its pivot column, and reports whether its choice stands. It leaves v in p.extra.
func (p *primal) confirmColumn(q int32) bool {
	w := &p.weights
	p.extra.Clear()
	reduced, length, count := p.cost[q], 0.0, 0
	column, list, kept := p.column.Value, p.extra.Index[:len(p.column.Index)], p.extra.Value
	for _, r := range p.column.Index {
		j, v := p.basic[r], column[r]
		reduced -= p.cost[j] * v
		counts := 0
		if w.inReference[j] {
			counts = 1
		}
		v *= float64(counts)
		list[count], kept[r] = r, v
		count += counts
		length += v * v
	}
	p.extra.Index = list[:count]

	stands := reduced*p.dual[q] > 0 && math.Abs(reduced) > p.Tolerance
	p.dual[q] = reduced
	if w.rule == Dantzig {
		return stands
	}
	if w.inReference[q] {
		length++
	}
	old := w.weight[q]
	if w.rule == Devex {
		w.weight[q] = greater(length, 1)
		w.drifted = old > devexDrift*w.weight[q]
		return stands
	}
	w.weight[q] = greater(length, minColumnWeight)
	if old < Tune[2]*w.weight[q] {
		Stat[6]++
	}
	return stands && !(old < Tune[2]*w.weight[q])
}

// solveRow computes ρ for position r, and B⁻ᵀv if the weights need it.
func (p *primal) solveRow(r int32) {
	if p.weights.rule == SteepestEdge {
		p.factor.BtranPair(p.rhoSolve(r), p.crossSolve(&p.extra))
	} else {
		p.btran(p.rhoSolve(r))
	}
}

// updateWeights carries the weights over the pivot on row r and variable q, or
// reports that they need a new reference set after it.
func (p *primal) updateWeights(r, q int32) (reset bool) {
	w, pivot := &p.weights, p.column.Value[r]
	scaled := w.weight[q] / (pivot * pivot)
	switch w.rule {
	case SteepestEdge:
		p.pricer.multiplyWhere(w.product, p.cross.Value, &p.row)
		updateSteepestEdge(w.weight, &p.row, w.product, scaled, -2/pivot, minColumnWeight)
		w.weight[p.basic[r]] = greater(scaled, minColumnWeight)
	case Devex:
		updateDevex(w.weight, &p.row, scaled)
		w.weight[p.basic[r]] = greater(scaled, 1)
	}
	return w.drifted
}
