package parplex

import "github.com/parplex/parplex/internal/pipeline"

// Progress is a snapshot of a running solve.
type Progress struct {
	// Stage is for display, such as "presolve" or "dual phase 2". The set of
	// stages may change.
	Stage string
	// Rows, Columns and Nonzeros are the size of the problem being worked on,
	// which presolve makes smaller than the model.
	Rows, Columns, Nonzeros int
	Iterations              int64
	// Objective is that of the current point. It and the sums of
	// infeasibilities are NaN in the stages that do not pivot.
	Objective                              float64
	PrimalInfeasibility, DualInfeasibility float64
	// MajorIterations counts the subproblems of [MethodSifting], or the rounds of
	// [MethodPrimalDual] or of the advanced start. Bound is an objective that they have
	// shown the optimum cannot beat, so that its gap to Objective closes, or else NaN.
	MajorIterations int
	Bound           float64

	watch *watch
}

// Stop ends the solve, with the status [Interrupted] unless it has its verdict first.
func (p Progress) Stop() {
	if p.watch != nil {
		p.watch.stop()
	}
}

func newProgress(s pipeline.Progress) Progress {
	return Progress{
		Stage: s.Stage, Rows: s.Rows, Columns: s.Cols, Nonzeros: s.Nonzeros,
		Iterations: s.Iterations, Objective: s.Objective,
		PrimalInfeasibility: s.PrimalInfeasibility, DualInfeasibility: s.DualInfeasibility,
		MajorIterations: s.Round, Bound: s.Bound,
	}
}
