// Package tableau is the distributed full-tableau simplex method of Yarmish and
// Van Slyke, for dense problems.
//
// In the notation of package step, the tableau is T = B⁻¹N: a row for each basic
// variable and a column, or slot, for each nonbasic one, and so of the size of A.
// Each rank holds a block of slots. In a primal iteration each proposes its best
// column, the winner broadcasts it, and all pivot. In a dual iteration they elect
// a row, and pool its breakpoints to find the column.
//
// No number depends on how the slots are cut among the ranks, so neither do the pivots.
package tableau

import (
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// Algorithm says which method starts. The other one cleans up.
type Algorithm uint8

// AutoAlgorithm is the dual method, but the primal where that has no phase 1 to
// make: from a feasible Start, or on the transposed tableau.
const (
	AutoAlgorithm Algorithm = iota
	Primal
	Dual
)

// Options steer a solve.
type Options struct {
	Ranks     int
	Algorithm Algorithm
	// Pricing weighs the entering columns of the primal method, and the leaving rows of
	// the dual. Its default is steepest edge on estimated lengths.
	Pricing step.Pricing
	// Greatest takes the greatest change of the objective instead, and needs no weights.
	Greatest bool
	// Tolerance is that of the solve. An optimum is then polished to FineTolerance,
	// if that is less.
	Tolerance, FineTolerance float64
	// RowScale and ColScale, unless they are nil, are powers of two that are still to
	// be applied to the problem's matrix, though not to its costs and bounds.
	RowScale, ColScale []float64
	// Start is the first basis, or nil for that of the logicals.
	Start *lp.Basis
	// Transposed pivots on the tableau of the LP dual. It is ignored with a Start.
	Transposed bool
	// Group, unless it is nil, has the problem's columns in equal ranges. Ranks
	// then counts the threads of each of its ranks.
	Group comm.Comm
	// MeasureInverse asks for Result.InverseSize.
	MeasureInverse bool
}

// Result is a solution that is yet to be verified.
type Result struct {
	*lp.Solution
	// Trouble explains the status NumericalTrouble.
	Trouble string
	// InverseSize hints at the condition of an optimal basis, or is 0.
	InverseSize float64
}

// Bytes returns the memory that a tableau takes, with its held pivots.
func Bytes(rows, cols int) float64 {
	const entrySize = 8
	m, n := float64(PaddedStride(rows)), float64(cols)
	return entrySize * (m*n + float64(Delay(rows, cols))*(m+n))
}

// Solve minimises p, which has the general or the dense shape and no bounds that cross.
// In a Group, p, the start and the solution have only this rank's columns, and
// the reports have all.
func Solve(p *lp.Problem, o Options, control *step.Control) (Result, error) {
	a := newMatrix(p, o.RowScale, o.ColScale)
	if o.Group != nil {
		return solveInGroup(p, a, o, control)
	}
	if o.Transposed && o.Start == nil {
		result, err := solveTransposed(newDualProblem(p, a), o, control)
		if err != nil || result.Status != lp.Infeasible && result.Status != lp.Unbounded {
			return result, err
		}
		// A dual without an optimum leaves the verdict open, and is near its proof.
		o.Start = result.Basis
	}
	return solveOnRanks(p, a, o, control)
}

func solveTransposed(d *dualProblem, o Options, control *step.Control) (Result, error) {
	if report := control.Report; report != nil {
		defer func() { control.Report = report }()
		control.Report = func(p step.Progress) {
			report(step.Progress{
				Phase: p.Phase, Objective: -p.Objective,
				PrimalInfeasibility: p.DualInfeasibility, DualInfeasibility: p.PrimalInfeasibility,
				Basis: func() *lp.Basis { return d.PrimalBasis(p.Basis()) },
			})
		}
	}
	result, err := solveOnRanks(&d.Problem.Problem, d.a, o, control)
	if err == nil {
		result.Solution = d.PrimalSolution(result.Solution)
	}
	return result, err
}
