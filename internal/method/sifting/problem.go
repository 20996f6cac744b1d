package sifting

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/wide"
)

// Problem is one rank's part of a minimisation: all rows, and its own columns.
// No bounds may cross.
type Problem struct {
	RowLower, RowUpper []float64
	// Over all ranks, All has each column once, and Distinct has those that
	// remain without duplicates.
	All, Distinct *wide.Shard
}

func (p *Problem) rows() int { return len(p.RowLower) }

// Options steer a rank's part in a solve. All ranks must agree on them, but for
// the control.
type Options struct {
	// Control has the limits and the count of iterations, which are rank 0's to keep.
	Control *simplex.Control
	Pricing step.Pricing
	// Tolerance is the violation of a bound or of a reduced cost's sign that an optimum may keep.
	Tolerance float64
	// Scale has each subproblem scaled, which a problem that is scaled does not need.
	Scale bool
	// Start is a basis to start from: only its Support and RowBasis are read.
	Start *Solution
	// NoEstimate has sifting start without approximate duals.
	NoEstimate bool
	// Report, if it is not nil, is called on rank 0 after each major iteration.
	Report func(Progress)
}

// Progress is the bounds on the optimum after a major iteration.
type Progress struct {
	// Objective is that of the best subproblem, or +Inf while none is feasible.
	Objective float64
	// Bound is that of feasible duals, or -Inf.
	Bound float64
	// Basis returns that of rank 0's subproblem, as ListedBasis does. It may be
	// called only during the report.
	Basis func() *lp.Basis
}
