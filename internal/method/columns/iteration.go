package columns

import (
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// IteratePrimal makes iterations in step with the other ranks.
func (e *engine) IteratePrimal() step.Outcome {
	e.Columns.RateAll()
	e.rateAll()
	outcome := step.Pivoted
	for outcome == step.Pivoted {
		outcome = e.iterate(e.pivot)
	}
	return outcome
}

func (e *engine) iterate(p *simplex.Pivot) step.Outcome {
	drifted, outcome := e.chooseEntering(p)
	if outcome != step.Pivoted {
		return outcome
	}
	q, column, updates := p.Entering, p.Column.Result, e.Factor.Updates()
	move := e.ChooseLeaving(&e.breakpoints, q, e.Reduced[q], column, e.Guard.MinPivot(updates))
	switch {
	case move.IsUnlimited():
		return e.proveUnbounded(move, column)
	case move.Position == step.None:
		e.TakePrimalStep(move, column)
		e.release(q)
		e.rateAll()
	case e.solveRow(p, move.Position):
		e.exchangeColumns(p, move, drifted)
	default:
		e.release(q)
		return step.MustRebuild
	}
	if e.LiftPenalties(&e.breakpoints, e.Change.RHS) {
		return step.MustRebuild
	}
	e.applyLiftedPenalties()
	return e.AfterPivot(1)
}

// chooseEntering agrees on the entering variable, and finds its pivot column. It
// reports whether the weight had drifted, and Pivoted if the iteration goes on.
func (e *engine) chooseEntering(p *simplex.Pivot) (drifted bool, outcome step.Outcome) {
	for {
		e.countWork()
		elected, limit := e.elect()
		switch {
		case len(elected) == 0:
			return false, step.NoCandidate
		case limit != step.Running:
			e.Limit = limit
			return false, step.LimitReached
		}
		chosen := &elected[0]
		if len(elected) > 1 {
			chosen = e.greatestDecrease(elected)
		}
		q := e.seat(chosen)
		e.SetColumn(p, q)
		e.Ftran(p.Column)
		edge := e.Columns.Measure(q, p.Column.Result, e.projected)
		drifted = e.Columns.HasDrifted(e.Columns.Weight[q], edge)
		if e.Columns.Confirm(q, edge) {
			return drifted, step.Pivoted
		}
		e.release(q)
		e.rateAll()
	}
}

// countWork lets the reports fall due. The limits come with the election.
func (e *engine) countWork() {
	e.MayPivot()
	e.State.MayPivot(e.pass.work)
}

// solveRow computes ρ for position r, and B⁻ᵀv if the weights need it. It
// reports whether the pivot is sound.
func (e *engine) solveRow(p *simplex.Pivot, r int32) bool {
	e.SetRow(p, r)
	if e.Columns.Rule == step.SteepestEdge {
		e.Factor.BtranPair(p.Rho, p.Cross)
	} else {
		e.Btran(p.Rho)
	}
	p.RowEntry = e.ColumnDot(p.Rho.Result.Value, p.Entering)
	p.DualStep = e.Reduced[p.Entering] / p.RowEntry
	return e.IsSound(p, e.Factor.Updates(), p.Entering)
}

// exchangeColumns makes the pivot, and carries every variable's figures over it.
func (e *engine) exchangeColumns(p *simplex.Pivot, move step.PrimalStep, drifted bool) {
	e.Guard.Alias(p.Entering, e.nameAt(p.Entering))
	e.Guard.Alias(p.Leaving, e.nameAt(p.Leaving))
	shedPenalty := e.TakePrimalStep(move, p.Column.Result)
	e.UpdateFactor(p)
	e.updateOwn(p)

	row := e.atLogicals(p.Rho.Result)
	row.AddTo(e.Reduced, -p.DualStep)
	e.Reduced[p.Leaving] = -p.DualStep - shedPenalty
	copy(e.product[e.N:], p.Cross.Result.Value)
	e.Columns.Update(p.Entering, p.Leaving, p.ColumnEntry(), row, e.product)
	e.Columns.RateAlong(row)
	e.Columns.Set(p.Entering, 0)
	if at := e.release(p.Leaving); at.part != nil {
		e.rateOne(at)
	}
	if drifted {
		e.Columns.ResetWeights()
		e.resetOwnWeights()
		e.Columns.RateAll()
		e.rateAll()
	}
}

// atLogicals returns [A I]ᵀy for the logicals, the only nonbasic variables of
// the State, until the next call.
func (e *engine) atLogicals(y *sparse.Vector) *sparse.Vector {
	e.row.Clear()
	for _, i := range y.Index {
		e.row.Set(int32(e.N)+i, y.Value[i])
	}
	return &e.row
}

// applyLiftedPenalties corrects the reduced costs for what LiftPenalties listed.
func (e *engine) applyLiftedPenalties() {
	if len(e.Change.RHS.Index) == 0 {
		return
	}
	e.Btran(e.Change)
	row := e.atLogicals(e.Change.Result)
	row.AddTo(e.Reduced, 1)
	e.Columns.RateAlong(row)
	e.addToReduced(e.Change.Result.Value)
}

// proveUnbounded is for a step that nothing limits.
func (e *engine) proveUnbounded(move step.PrimalStep, column *sparse.Vector) step.Outcome {
	defer e.release(move.Entering)
	if e.Factor.Updates() > 0 {
		return step.MustRebuild
	}
	outcome := e.ProveUnbounded(move, column)
	if e.rayColumn = nil; outcome == step.Proven && !e.isLogical(move.Entering) {
		member := e.member(move.Entering)
		member.Ray, e.Ray[move.Entering] = e.Ray[move.Entering], 0
		e.rayColumn = &member
	}
	return outcome
}
