// Package refine sharpens an optimal solution on the original data, whatever method
// found it, and measures how far it can be trusted.
//
// The basic columns meet the tight rows in a square matrix K. With N for the nonbasic
// columns and b for the bounds on which those rows rest, the values and the duals solve
//
//	K x = b - N x_N,    Kᵀ y = c.
//
// Each step of refinement solves for the residual, computed in twice the precision. While
// the condition of K is below 1e15 or so, that gives x and y to their last digits.
package refine

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// Condition is a factor by which relative changes in the data can grow in the answer,
// and the rows and columns that have most to do with it.
type Condition struct {
	Number     float64
	Rows, Cols []int
}

// Findings are what the factors of an optimal basis reveal.
type Findings struct {
	Condition Condition
	// Gain comes of a multiplier with the wrong sign, and Loss of a value past its bound.
	Gain, Loss Drift
}

// Optimum refines s, which is the optimum of a minimisation. The solution is nil if the
// basis is singular to working precision, which makes the condition infinite, or if stop
// has reported true.
func Optimum(p *lp.Problem, s *lp.Solution, stop func() bool) (*lp.Solution, Findings) {
	k := newKernel(p, s)
	if len(k.cols) != len(k.rows) {
		return nil, Findings{}
	}
	dependent, done := k.factorize(stop)
	if !done || len(dependent.Cols) > 0 {
		return nil, Findings{Condition: dependent}
	}
	primal, dual := k.primalSystem(), k.dualSystem()
	primal.refine()
	dual.refine()
	number, rows, cols := primal.condition()
	if dualNumber, dualCols, dualRows := dual.condition(); dualNumber > number {
		number, rows, cols = dualNumber, dualRows, dualCols
	}
	refined := k.solution(primal.unknowns, dual.unknowns)
	return refined, Findings{Condition{number, heaviest(rows, k.rows), heaviest(cols, k.cols)}, k.greatestGain(refined), k.greatestLoss(refined)}
}

// solution returns the kernel's with other scaled values and duals, and all that follows from them.
func (k *kernel) solution(x, y []float64) *lp.Solution {
	p, s := k.p, *k.s
	s.ColValue, s.ColDual = slices.Clone(s.ColValue), slices.Clone(s.ColDual)
	s.RowValue, s.RowDual = slices.Clone(s.RowValue), make([]float64, p.Rows())
	for place, j := range k.cols {
		at, _ := s.Support.Find(j)
		s.ColValue[at] = x[place] * k.colScale[place]
	}
	for place, i := range k.rows {
		s.RowDual[i] = y[place] * k.rowScale[place]
	}
	activities, objective := make([]sum, p.Rows()), sumFrom(p.Offset)
	for j, c := range p.Columns() {
		if value := s.Value(p, j); value != 0 {
			objective.add(c.Cost, value)
			for at, i := range c.Rows {
				activities[i].add(c.Values[at], value)
			}
		}
		if s.ColDual != nil && s.Basis.ColStatus(p, j) != lp.Basic {
			s.ColDual[j] = sumFrom(c.Cost).less(c.Rows, c.Values, s.RowDual).Value()
		}
	}
	for i, status := range s.Basis.Row {
		if s.RowValue[i] = k.resting(i); status == lp.Basic {
			s.RowValue[i] = activities[i].Value()
		}
	}
	s.Objective = objective.Value()
	return &s
}

const (
	// named is the most rows, or columns, that a Condition lists.
	named = 3
	// notable is the least weight of one that is listed, beside the heaviest.
	notable = 0.01
)

// heaviest returns the indices whose weights have the greatest magnitudes, in that order.
// Without indices the places stand for themselves.
func heaviest(weights []float64, indices []int) (found []int) {
	weights = slices.Clone(weights)
	_, most := peak(weights)
	for range named {
		place, weight := peak(weights)
		if !(weight > notable*most) {
			break
		}
		if weights[place] = 0; indices != nil {
			place = indices[place]
		}
		found = append(found, place)
	}
	return found
}

// peak returns the place and the size of the greatest magnitude.
func peak(v []float64) (place int, size float64) {
	for k, x := range v {
		if x = math.Abs(x); x > size {
			place, size = k, x
		}
	}
	return place, size
}
