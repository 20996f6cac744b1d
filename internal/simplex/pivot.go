package simplex

import (
	"slices"

	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/sparse"
)

// rhoSolve is the BTRAN that gives ρ for position r.
func (s *Solver) rhoSolve(r int32) lu.Solve {
	s.rhs.Clear()
	s.rhs.Set(r, 1)
	return lu.Solve{Result: &s.rho, Rhs: &s.rhs, Stream: s.streams.rho}
}

// columnSolve is the FTRAN that gives the pivot column of variable q.
func (s *Solver) columnSolve(q int32) lu.Solve {
	s.rhs.Clear()
	s.addColumn(&s.rhs, q, 1)
	return lu.Solve{Result: &s.column, Rhs: &s.rhs, Stream: s.streams.column}
}

// crossSolve is the solve that carries a vector of the pivot over to the other
// side, for the steepest-edge weights.
func (s *Solver) crossSolve(rhs *sparse.Vector) lu.Solve {
	return lu.Solve{Result: &s.cross, Rhs: rhs, Stream: s.streams.cross}
}

func (s *Solver) ftran(solve lu.Solve) { s.factor.Ftran(solve.Result, solve.Rhs, solve.Stream) }
func (s *Solver) btran(solve lu.Solve) { s.factor.Btran(solve.Result, solve.Rhs, solve.Stream) }

// price computes the pivot row from ρ.
func (s *Solver) price() { s.work += s.pricer.multiply(&s.row, &s.rho) }

// updateDuals makes the reduced cost of the entering variable q zero.
func (s *Solver) updateDuals(r, q int32) {
	step := s.dual[q] / s.row.Value[q]
	if step != 0 {
		s.row.AddTo(s.dual, -step)
	}
	s.dual[q], s.dual[s.basic[r]] = 0, -step
}

// exchange makes q basic at position r, with its value moved by step, and
// leaves the variable that was there at one of its bounds.
func (s *Solver) exchange(r, q int32, step float64, leavesAtUpper bool) {
	leaving := s.basic[r]
	s.basic[r] = q
	s.basicValue[r], s.basicLower[r], s.basicUpper[r] = s.value[q]+step, s.lower[q], s.upper[q]
	s.markBasic(q)
	s.place(leaving, leavesAtUpper)
	s.pricer.byRow.exchange(s.a, q, leaving)
	s.factor.Update(r, s.column.Value[r], s.streams.column, s.streams.rho)
	s.guard.notePivot(q, leaving)
	s.Control.Iterations++
}

// minPivot returns the least entry that may be a pivot. It rises with the error
// that updates bring.
func (s *Solver) minPivot() float64 {
	switch updates := s.factor.Updates(); {
	case updates == 0:
		return s.guard.freshMinPivot
	case updates < 10:
		return 1e-8
	default:
		return 1e-7
	}
}

// isRejected reports whether variable j is barred from pivots for now.
func (s *Solver) isRejected(j int32) bool { return slices.Contains(s.guard.rejected, j) }
