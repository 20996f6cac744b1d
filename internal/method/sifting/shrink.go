package sifting

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// minProgress is the relative fall of the objective that is more than rounding.
const minProgress = 1e-9

// Shrink drops the members at home but for the count of least reduced cost. It
// does so only if the objective has fallen since it last did, so no subproblem
// comes twice and a method that otherwise adds columns must end.
func (s *Subproblem) Shrink(count int) {
	if s.hasImproved() {
		s.lowest = s.Solution.Objective
		s.keepBest(count)
	}
}

func (s *Subproblem) hasImproved() bool {
	objective := s.Solution.Objective
	return s.Solution.Status == lp.Optimal && objective+minProgress*(1+math.Abs(objective)) < s.lowest
}

// ranked is a member's place with the keys to sort it by, which is far quicker than sorting members.
type ranked struct {
	first, second float64
	member        int
}

func compareRanked(a, b ranked) int {
	if order := cmp.Compare(a.first, b.first); order != 0 {
		return order
	}
	return cmp.Or(cmp.Compare(a.second, b.second), a.member-b.member)
}

func (s *Subproblem) keepBest(count int) {
	idle := func(m *Member) bool { return m.Index >= 0 && m.IsAtHome() && m.Ray == 0 }
	var order []ranked
	for k := range s.Members {
		if idle(&s.Members[k]) {
			order = append(order, ranked{first: s.Members[k].slack(), member: k})
		}
	}
	if len(order) <= count {
		return
	}
	slices.SortFunc(order, compareRanked)
	const dropped = math.MinInt
	for _, idle := range order[count:] {
		s.Members[idle.member].Index = dropped
	}
	s.Members = slices.DeleteFunc(s.Members, func(m Member) bool { return m.Index == dropped })
}
