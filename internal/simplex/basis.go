package simplex

import (
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// SetBasis moves to a basis. One with too few or too many basic variables is
// completed or cut, and a singular one is repaired when it is factorised.
func (s *Solver) SetBasis(b *lp.Basis) {
	s.basic, s.free = s.basic[:0], s.free[:0]
	set := func(j int32, status lp.BasisStatus, atUpper lp.BasisStatus) {
		if status == lp.Basic && len(s.basic) < s.m {
			s.basic = append(s.basic, j)
			s.markBasic(j)
		} else {
			s.place(j, status == atUpper)
		}
	}
	for j, status := range b.Col {
		set(int32(j), status, lp.AtUpper)
	}
	for i, status := range b.Row {
		set(int32(s.n+i), status, lp.AtLower) // a logical is minus its row's activity
	}
	for j := int32(s.n); len(s.basic) < s.m; j++ {
		if !s.isBasic[j] {
			s.basic = append(s.basic, j)
			s.markBasic(j)
		}
	}
	s.basisReplaced()
}

// basisReplaced discards what was derived from the former basis.
func (s *Solver) basisReplaced() {
	s.factored, s.rowWeights.exact = false, false
	s.pricer.invalidate()
	s.guard.forgetBases()
}

// markBasic sets the state of a variable that has a position in the basis.
func (s *Solver) markBasic(j int32) {
	if s.isFree(j) {
		if at := slices.Index(s.free, j); at >= 0 {
			s.free = slices.Delete(s.free, at, at+1)
		}
	}
	s.isBasic[j], s.move[j], s.value[j] = true, 0, 0
}

// Basis returns the present basis.
func (s *Solver) Basis() *lp.Basis {
	b := lp.NewBasis(s.m, s.n)
	for j := range b.Col {
		b.Col[j] = s.status(int32(j), lp.AtLower, lp.AtUpper)
	}
	for i := range b.Row {
		b.Row[i] = s.status(int32(s.n+i), lp.AtUpper, lp.AtLower)
	}
	return b
}

// status returns the status of variable j. A fixed one is on the side that its
// reduced cost pushes it to.
func (s *Solver) status(j int32, atLower, atUpper lp.BasisStatus) lp.BasisStatus {
	switch {
	case s.isBasic[j]:
		return lp.Basic
	case s.isFree(j):
		return lp.AtZero
	case s.move[j] < 0, s.move[j] == 0 && s.dual[j] < 0:
		return atUpper
	default:
		return atLower
	}
}

// isLogicalBasis reports whether B is the identity.
func (s *Solver) isLogicalBasis() bool { return !slices.Contains(s.isBasic[:s.n], true) }
