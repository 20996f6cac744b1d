package step

import (
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// An engine may keep most columns outside the State, and pass them through a
// few of its variables. Only the primal method can run on such a State: the
// engine prices the other columns, and the phases need no more than the basis.

// RunPrimal runs both phases of the primal method, given the mean magnitude of
// the nonzero costs, or +Inf. Its status holds for the bounds as it has changed
// them, until RestoreBounds.
func (s *State) RunPrimal(e Engine, perturb bool, typicalCost float64) lp.Status {
	s.Guard.reset()
	return s.runPrimalPhases(e, perturb, typicalCost)
}

// RestoreBounds recomputes the solution of a run on the true bounds and costs.
func (s *State) RestoreBounds(e Engine, status lp.Status) { s.restore(e, status) }

// Alias makes the next pivot, in which variable j takes part, count in the search
// for cycles as one of the column with the given name. No variable has that name.
func (g *Guard) Alias(j, name int32) { g.hash ^= Scramble(j) ^ Scramble(name) }

// Rename passes a rejection of variable j on to the column that is leaving it.
func (g *Guard) Rename(j, name int32) {
	if at := slices.Index(g.rejected, j); at >= 0 {
		g.rejected[at] = name
	}
}
