package parplex

import (
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/verify"
)

// Residuals are the largest absolute violations in a solution.
type Residuals struct {
	// PrimalInfeasibility is that of the bounds. It is NaN without a point.
	PrimalInfeasibility float64
	// DualInfeasibility is that of the signs that optimality asks of the duals
	// and reduced costs. It is NaN without duals.
	DualInfeasibility float64
}

// Check verifies a solution against the model as it now stands, with code that
// shares nothing with the solver. It returns nil if the solution proves its
// status, and otherwise an error that wraps [ErrNotProven] and gives the reason.
func (m *Model) Check(s *Solution) (Residuals, error) {
	model := m.snapshot()
	if err := s.checkSize(model); err != nil {
		return Residuals{math.NaN(), math.NaN()}, err
	}
	report, err := verify.CheckParallel(&model.Problem, &s.data, runtime.GOMAXPROCS(0))
	if violation, ok := errors.AsType[*verify.Violation](err); ok {
		err = fmt.Errorf("%w: %s", ErrNotProven, scan.Printable(violation.Named(model)))
	}
	return newResiduals(report, &s.data), err
}

func (s *Solution) checkSize(model *lp.Model) error {
	if s == nil || s.model == nil {
		return fmt.Errorf("%w: the solution comes from neither a solve nor a file", ErrNotProven)
	}
	if s.model.Rows() != model.Rows() || s.model.Cols() != model.Cols() {
		return fmt.Errorf("%w: the solution is for %d rows and %d columns, but the model has %d and %d",
			ErrNotProven, s.model.Rows(), s.model.Cols(), model.Rows(), model.Cols())
	}
	return nil
}

func newResiduals(report verify.Report, s *lp.Solution) Residuals {
	r := Residuals{PrimalInfeasibility: report.PrimalInfeasibility, DualInfeasibility: report.DualInfeasibility}
	if !hasPoint(s) {
		r.PrimalInfeasibility = math.NaN()
	}
	if s.RowDual == nil && s.Status != lp.Optimal {
		r.DualInfeasibility = math.NaN()
	}
	return r
}
