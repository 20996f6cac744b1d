// Package presolve shrinks a linear program, and maps a basic solution of the
// smaller problem back to one of the original.
//
// The problem is to minimise c·x with row activities r = Ax in [L, U] and x in
// [l, u]. The row duals are y, and the reduced costs are d = c - Aᵀy.
//
// Each rule turns a problem P into a problem P', and pushes a record whose undo
// turns every optimal basic solution of P' into one of P, without a pivot. So a
// rule may rely only on what P' itself enforces: a bound that was derived from
// a row or column says nothing once that row or column is gone. An undo that
// restores a row makes one more variable basic, on a nonzero pivot, and so keeps
// any basis nonsingular, optimal or not.
package presolve

import (
	"context"

	"github.com/parplex/parplex/internal/lp"
)

// Outcome is what presolve made of a problem.
type Outcome uint8

// Infeasible and UnboundedOrInfeasible come without proof.
const (
	Reduced Outcome = iota
	Unchanged
	Infeasible
	UnboundedOrInfeasible
)

// Reduction is a presolved problem and the way back from it.
type Reduction struct {
	Outcome Outcome
	// Problem is the smaller problem if Reduced, and otherwise the original.
	// It may have no rows or columns. Its objective equals the original's.
	Problem *lp.Problem

	original     *lp.Problem
	rowOf, colOf []int32 // the original index of each row and column of Problem
	undo         stack
}

const (
	// A round sweeps the whole matrix, so another follows only if the last one
	// removed this share of the rows and columns.
	minRoundGain = 0.002
	// maxRounds bounds the cost on a problem that keeps yielding a little.
	maxRounds = 20
)

// Reduce presolves p, which must minimise. It does not change p, and Restore
// reads it again. The only error is that of ctx.
func Reduce(ctx context.Context, p *lp.Problem) (*Reduction, error) {
	w := newWorkspace(ctx, p)
	w.reduce()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return w.reduction(p), nil
}

// reduction returns what has become of p, the problem that w started from.
func (w *workspace) reduction(p *lp.Problem) *Reduction {
	r := &Reduction{Outcome: w.outcome, Problem: p, original: p}
	switch {
	case w.outcome != Reduced:
	case w.size() == p.Rows()+p.Cols():
		r.Outcome = Unchanged
	default:
		r.Problem, r.rowOf, r.colOf = w.extract()
		r.undo = w.undo
	}
	return r
}

// reduce applies the rules until they stop paying.
func (w *workspace) reduce() {
	w.drainQueues()
	w.runRounds()
	if !w.halted() && w.removeDependentEquations() {
		w.drainQueues()
		w.runRounds()
	}
}

// runRounds repeats the rules that need a sweep of the matrix.
func (w *workspace) runRounds() {
	sweeps := [...]func(){
		w.applyPrimalBounds,
		w.applyDualBounds,
		w.substituteFreeColumns,
		w.mergeParallelRows,
		w.mergeParallelColumns,
	}
	for range maxRounds {
		before := w.size()
		for _, sweep := range sweeps {
			if w.halted() {
				return
			}
			sweep()
			w.drainQueues()
		}
		if float64(before-w.size()) <= minRoundGain*float64(before) {
			return
		}
	}
}

// drainQueues examines the changed rows and columns until none is left. An
// examination that removes nothing takes constant time, however long the line.
func (w *workspace) drainQueues() {
	for !w.halted() && (w.changedRows.pending() || w.changedCols.pending()) {
		for i := range w.changedRows.wave {
			if w.halted() {
				return
			}
			w.examineRow(i)
		}
		for j := range w.changedCols.wave {
			if w.halted() {
				return
			}
			w.examineColumn(j)
		}
	}
}

func (w *workspace) examineRow(i int32) {
	switch {
	case w.rows[i].removed:
	case w.a.rowCount(i) == 1:
		w.removeSingletonRow(i)
	case w.removeIfForcing(i):
	case w.removeIfRedundant(i):
	case w.a.rowCount(i) == 2 && w.rows[i].isPoint():
		w.removeDoubletonEquation(i)
	}
}

func (w *workspace) examineColumn(j int32) {
	switch {
	case w.cols[j].removed:
	case w.cols[j].isPoint():
		w.fixColumn(j, lp.AtLower)
	case w.removeIfUnlocked(j):
	default:
		w.recountBounds(j)
		if w.a.colCount(j) == 1 {
			w.removeSingletonColumn(j)
		}
	}
}
