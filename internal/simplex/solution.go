package simplex

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
)

// Solution returns the basic solution at which a run ended with the given
// status, and the ray if the status has one.
func (s *Solver) Solution(status lp.Status) *lp.Solution {
	if status == lp.Optimal || status == lp.Unbounded {
		s.refinePrimal()
	}
	x := slices.Clone(s.value)
	for r, j := range s.basic {
		x[j] = s.basicValue[r]
	}
	d := slices.Clone(s.dual)
	for j := s.n; j < len(x); j++ {
		x[j] = 0 - x[j] // not -x, which would turn 0 into -0
		d[j] = 0 - d[j]
	}
	solution := &lp.Solution{
		Status: status, Objective: s.objective(), Basis: s.Basis(),
		ColValue: x[:s.n:s.n], RowValue: x[s.n:], ColDual: d[:s.n:s.n], RowDual: d[s.n:],
	}
	switch status {
	case lp.Infeasible:
		solution.Farkas = slices.Clone(s.farkas)
	case lp.Unbounded:
		solution.Ray = slices.Clone(s.ray)
	}
	return solution
}

// refinePrimal takes a step of iterative refinement on the basic values.
func (s *Solver) refinePrimal() {
	s.rhs.Clear()
	residual := s.rhs.Value
	add := func(j int, x float64) {
		if j >= s.n {
			residual[j-s.n] += x
		} else if x != 0 {
			rows, values := s.a.Column(j)
			kernel.ScatterAxpy(residual, rows, values, x)
		}
	}
	for j, x := range s.value {
		add(j, x)
	}
	for r, j := range s.basic {
		add(int(j), s.basicValue[r])
	}
	s.rhs.Relist()
	s.factor.Ftran(&s.extra, &s.rhs, s.streams.rebuild)
	s.extra.AddTo(s.basicValue, -1)
}

// setFarkas stores sign·y as the Farkas ray. A multiplier that would meet a
// missing row bound is rounding noise, and is left out.
func (s *Solver) setFarkas(y []float64, sign float64) {
	s.farkas = make([]float64, s.m)
	for i, v := range y[:s.m] {
		if v *= sign; v > 0 && s.problem.RowLower[i] > -inf || v < 0 && s.problem.RowUpper[i] < inf {
			s.farkas[i] = v
		}
	}
}

// setRay stores the edge along which variable q moves in the given direction,
// without the noise that points at a bound.
func (s *Solver) setRay(q int32, direction float64) {
	s.ray = make([]float64, s.n)
	if int(q) < s.n {
		s.ray[q] = direction
	}
	for _, r := range s.column.Index {
		j, rate := s.basic[r], -direction*s.column.Value[r]
		if int(j) < s.n && (rate > 0 && math.IsInf(s.upper[j], 1) || rate < 0 && math.IsInf(s.lower[j], -1)) {
			s.ray[j] = rate
		}
	}
}
