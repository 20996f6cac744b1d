package parplex

import (
	"context"
	"fmt"

	"github.com/parplex/parplex/internal/analysis"
	"github.com/parplex/parplex/internal/lp"
)

func (r *Result) require(status Status, what string) error {
	if r.Status() != status {
		return fmt.Errorf("%w: %s needs a result that is %s, and this one is %s", ErrWrongStatus, what, status, r.Status())
	}
	return nil
}

// Range is a number of the model, and the interval within which it may change, while
// all others stay, before the optimal basis does. An end may be infinite.
type Range struct{ Value, Low, High float64 }

// Ranging is the sensitivity of an optimum. It never changes.
//
// Its ranges are those of one basis. At a degenerate optimum another basis may carry
// the same point, or the same duals, further.
type Ranging struct{ data *analysis.Ranging }

// Ranging returns the ranges of all costs and right-hand sides. They take about the
// work of a pivot for each row, on a copy of the model in the general shape.
//
// The error for a result that is not [Optimal] wraps [ErrWrongStatus]. Others wrap
// [ErrTooLarge] or the context's, or say that the basis is too near to singular.
func (r *Result) Ranging(ctx context.Context) (*Ranging, error) {
	if err := r.require(Optimal, "ranging"); err != nil {
		return nil, err
	}
	data, err := analysis.NewRanging(ctx, &r.model.Problem, &r.data)
	if err != nil {
		return nil, publicError(err)
	}
	return &Ranging{data}, nil
}

// Cost returns the range of a column's cost. Within it the point stays optimal, so the
// objective changes by the column's value for each unit.
func (r *Ranging) Cost(column int) Range {
	mustBeIndex("column", column, len(r.data.Cost))
	return Range(r.data.Cost[column])
}

// RightHandSide returns the range of the bound on which a row rests, or else of its
// nearer bound. The bounds of an equation move together. Within the range the duals
// stay optimal, so the objective changes by the row's dual for each unit.
func (r *Ranging) RightHandSide(row int) Range {
	mustBeIndex("row", row, len(r.data.RightHandSide))
	return Range(r.data.RightHandSide[row])
}

// IIS is an irreducible infeasible subset of a model: some bounds of its rows and
// columns that contradict each other, but no longer do without any one of them.
type IIS struct {
	// Model has the rows of the subset and the columns that they use, under their own
	// names, and no objective. Its finite bounds are the members: an equation keeps only
	// the side that takes part, and a column whose bounds take none is free.
	Model *Model
	// Rows and Columns give for each of those its index in the model that was solved.
	Rows, Columns []int
	// Irreducible is false if the context ended first, or if rounding left the need for
	// some member undecided. The subset is proven infeasible all the same.
	Irreducible bool
}

// IIS explains why the model is infeasible. It may have other such subsets, some of
// them smaller, so it can still be infeasible once this one is put right.
//
// The error for a result that is not [Infeasible] wraps [ErrWrongStatus], and any other
// [ErrTooLarge].
func (r *Result) IIS(ctx context.Context) (*IIS, error) {
	if err := r.require(Infeasible, "an IIS"); err != nil {
		return nil, err
	}
	conflict, err := analysis.FindIIS(ctx, &r.model.Problem, r.data.Farkas)
	if err != nil {
		return nil, publicError(err)
	}
	subset := &Model{data: r.model.NameSubset(conflict.Problem, conflict.Rows, conflict.Cols)}
	asInt := func(k int) int { return k }
	return &IIS{subset, lp.Gather(conflict.Rows, asInt), lp.Gather(conflict.Cols, asInt), conflict.Irreducible}, nil
}
