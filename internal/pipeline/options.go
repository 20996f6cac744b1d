package pipeline

import (
	"time"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/trace"
	"github.com/parplex/parplex/internal/verify"
)

// Method names a way of pivoting.
type Method string

// The methods, as the command line spells them.
const (
	Auto   Method = "auto"
	Dual   Method = "dual"
	Primal Method = "primal"
	SIP    Method = "sip"
	PAMI   Method = "pami"
	Async  Method = "async"

	Columns    Method = "columns"
	Sifting    Method = "sifting"
	PrimalDual Method = "primal-dual"
	Tableau    Method = "tableau"
	Scenarios  Method = "scenarios"
)

// Pricing names a rule for choosing the pivot.
type Pricing string

// The pricing rules, as the command line spells them.
const (
	AutoPricing Pricing = "auto"
	Dantzig     Pricing = "dantzig"
	Devex       Pricing = "devex"
	Steepest    Pricing = "steepest"
	Greatest    Pricing = "greatest"
)

// Options steer a solve. The zero value of each is its default.
type Options struct {
	Method     Method
	Pricing    Pricing
	NoPresolve bool
	// NoAdvancedStart makes Scenarios start from the basis of logicals.
	NoAdvancedStart bool
	// Threads is the most threads to use, or 0 for all that the process may.
	Threads int
	// IterationLimit caps the pivots of all stages together, if it is not nil.
	IterationLimit *int64
	// Start is a basis to start from, in place of presolve. It is for the size of
	// the problem, but may be singular or have the wrong number of basics.
	Start *lp.Basis
	// Progress is called on the solving goroutine at the start of each stage,
	// and at intervals of counted work, some milliseconds apart.
	Progress func(Progress)
	// Trace, if it is not nil, records the tasks of a parallel method.
	Trace *trace.Recorder

	// resume, if it is not nil, stands in for presolve and the method. A Session sets it.
	resume func(*job) *lp.Solution
	// snapshot is that of ResumeFrom, until a run has started from it.
	snapshot *Snapshot
}

// Progress is a snapshot of a running solve.
type Progress struct {
	// Stage is "presolve", "postsolve", "verify", or a phase of a method such
	// as "dual phase 2".
	Stage string
	// Rows, Cols and Nonzeros are the size of the problem being worked on.
	Rows, Cols, Nonzeros int
	Iterations           int64
	// Objective is that of the current point. It and the sums of
	// infeasibilities are NaN in the stages that do not pivot.
	Objective                              float64
	PrimalInfeasibility, DualInfeasibility float64
	// Round counts the major iterations of Sifting or PrimalDual. Bound is the
	// objective of feasible duals, which the optimum cannot beat, or NaN.
	Round int
	Bound float64
	// Snapshot, unless it is nil, may be called during the report. It returns the
	// state of the solve, or nil if that is of no use just now.
	Snapshot func() *Snapshot
}

// Result is a solution and how it was reached.
type Result struct {
	lp.Solution
	// Reason explains NumericalTrouble, or an infeasibility from crossed bounds.
	Reason string
	// Crossed is the row or column of such bounds, if there is one.
	Crossed *verify.Violation
	// Warnings say why the answer is fragile, or that the memory ran out.
	Warnings []Warning
	// Reduced is that of the Snapshot, if a limit stopped the solve of a reduced problem.
	Reduced *lp.Basis
	// Workers is the number of ranks that shared the problem, or 0 if it was whole.
	Workers int
	// Method is the one that ran, and Threads the number that it used.
	Method     Method
	Threads    int
	Iterations int64
	// SerialIterations is the part of Iterations in which the serial solver cleaned
	// up after another method. SerialReason says why it had to take over, if it did.
	SerialIterations int64
	SerialReason     string
	// StaleCandidates counts the columns that Async solved for and found unattractive.
	StaleCandidates int64
	// MajorIterations counts the rounds of Sifting or PrimalDual, and
	// DuplicateColumns those that a method for wide problems set aside.
	MajorIterations, DuplicateColumns int
	// Check holds the residuals on the original data, when there is a point.
	Check                   verify.Report
	PresolveTime, SolveTime time.Duration
}
