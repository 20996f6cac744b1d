package sifting

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/wide"
)

// AddArtificials makes the subproblem feasible. Each bound of a row gets a column
// that makes up for it at the given price.
func (s *Subproblem) AddArtificials(price float64) {
	add := func(i int, sign float64) {
		c := wide.Column{Cost: price, Upper: math.Inf(1), Rows: []int32{int32(i)}, Values: []float64{sign}}
		s.Members = append(s.Members, NewMember(Artificial, c))
	}
	for i := range s.rows() {
		if !math.IsInf(s.RowLower[i], 0) {
			add(i, 1)
		}
		if !math.IsInf(s.RowUpper[i], 0) {
			add(i, -1)
		}
	}
}

// HasArtificials reports whether the subproblem is still not a part of the problem.
func (s *Subproblem) HasArtificials() bool {
	return slices.ContainsFunc(s.Members, func(m Member) bool { return m.Index == Artificial })
}

// DropArtificials removes for good those that are nonbasic, or all. A row's
// logical takes the place of a basic one.
func (s *Subproblem) DropArtificials(all bool) {
	s.Members = slices.DeleteFunc(s.Members, func(m Member) bool {
		drop := m.Index == Artificial && (all || m.Status != lp.Basic)
		if drop && m.Status == lp.Basic {
			s.Solution.RowBasis[m.Rows[0]], s.lowest = lp.Basic, math.Inf(1)
			s.Solution.RowValue[m.Rows[0]] -= m.Values[0] * m.Value
			s.Solution.Objective -= m.Cost * m.Value
		}
		return drop
	})
}
