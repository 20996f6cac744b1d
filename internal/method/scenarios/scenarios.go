// Package scenarios is the simplex method on a two-stage problem, with the scenarios
// dealt out among ranks (Lubin, Hall, Petra and Anitescu 2013).
//
// Every variable belongs to a block with the rows
//
//	T x + [W I] y = 0
//
// Each scenario is a block, and so is the first stage, the root: its variables are a
// copy of x with its costs and bounds, and the logicals of its own rows. That leaves
// x itself free, and always basic.
//
// A block may have fewer basic variables than rows. Nonbasic ones, the fillers, then
// complete its columns to a square matrix B, which has an LU factorisation of its own.
// The position v of a filler is a vacancy. The filler must stay at its bound, so
//
//	g_v·x = level_v,  where  g_v = Tᵀρ_v,  level_v = -ρ_v·N y_N,  ρ_v = B⁻ᵀe_v
//
// These equations are the links. A basis has as many as x has entries, and their
// matrix K = [g_1 … g_n] is its Schur complement. Every rank keeps K and x alike.
//
// The row of the inverse for position r of a block is then
//
//	ρ_r - Σ μ_v ρ_v,  where  K μ = g_r
//
// and so touches that block and those with a vacancy, however many there are in all.
// The basic values of a block depend on the others only through x, and are computed
// when they are wanted. A pivot adds a product-form update to one block's factors and
// a few to those of K. Each is factorised again on its own, when its updates weigh.
//
// The pivots depend neither on the number of ranks nor on how the scenarios are dealt.
package scenarios

import (
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// Options steer a solve. All ranks must agree on Pricing and the tolerances.
type Options struct {
	// Control is the rank's own. The context of any rank stops all at the same pivot,
	// and the count and limit of iterations are those of rank 0. All ranks report at
	// the same iterations, each with the basis of its share.
	Control *step.Control
	// Start is a basis of the share, or nil for that of the logicals. It may be
	// singular, or have the wrong number of basics.
	Start *lp.Basis
	// Nearby says that Start is all but optimal, and needs no perturbation.
	Nearby bool
	// Pricing is that of the dual method, which weighs each row within its block.
	Pricing step.Pricing
	// Tolerance is that of the verdict. An optimum is then polished to Fine, if that is less.
	Tolerance, Fine float64
	// Primal asks for the primal method first.
	Primal bool
}

// Solve solves a problem that minimises and has no bounds that cross. Every rank calls
// it with the first stage and its share of the scenarios, which may be empty. The
// shares follow each other in rank order. The errors are those of c, and ErrTooMany.
func Solve(c comm.Comm, share *lp.Stages, o Options) (result *Result, err error) {
	defer comm.Catch(&err)
	e := newEngine(c, share, o)
	defer e.passIterations()
	if stopped := e.load(o.Start); stopped != step.Running {
		return &Result{Status: stopped}, nil
	}
	var status lp.Status
	switch {
	case o.Primal:
		status = e.SolvePrimal(e)
	case o.Nearby:
		status = e.SolveNearby(e)
	default:
		status = e.SolveDual(e)
	}
	if status == lp.Optimal && o.Fine < o.Tolerance {
		status = e.polish(o.Fine)
	}
	return e.result(status), nil
}

// A polish may take one extra pivot for so many variables.
const variablesPerPolishPivot = 32

// polish takes an optimum to a finer tolerance, or else back to the one that it had.
func (e *engine) polish(tolerance float64) lp.Status {
	coarse := e.Tolerance
	if e.SetTolerance(tolerance); e.IsOptimal() {
		return lp.Optimal
	}
	if status, ended := e.Briefly(e.variables/variablesPerPolishPivot, func() lp.Status { return e.SolveNearby(e) }); ended {
		return status
	}
	e.Limit = step.Running
	e.SetTolerance(coarse)
	return e.SolveNearby(e)
}
