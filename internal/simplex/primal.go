package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
)

// primal is a run of the primal simplex method. It keeps the feasible basic
// variables feasible, and drives the reduced costs to their proper signs.
type primal struct {
	*Solver
	columns  candidates
	weights  columnWeights
	phase1   phase1
	window   window
	perturb  bool
	limit    lp.Status
	entering enteringColumn
}

// enteringColumn is the choice of a nonbasic variable that improves the objective.
type enteringColumn struct {
	variable  int32
	direction float64 // +1 if it rises, -1 if it falls
}

// runPrimal runs both phases. It returns with the bounds still changed.
func (s *Solver) runPrimal(perturb bool) lp.Status {
	p := &primal{Solver: s, perturb: perturb}
	s.rowWeights.exact = false
	p.columns.init(s.n + s.m)
	s.Factorize()
	if perturb {
		for r := range int32(s.m) {
			s.widenBounds(r, Tune[6])
		}
	}
	p.startPhase1()
	p.startWeights()
	return p.optimise()
}

func (p *primal) phase() string {
	if p.phase1.active {
		return "primal phase 1"
	}
	return "primal phase 2"
}

// optimise iterates until fresh factors show no attractive column, or one that
// nothing stops.
func (p *primal) optimise() lp.Status {
	p.guard.forgetBases()
	for first := true; !p.guard.exhausted(); first = false {
		p.rebuild()
		if first {
			p.report(p.phase())
		}
		iterations := p.Control.Iterations
		result := p.iterate()
		for result == pivoted {
			result = p.iterate()
		}
		switch {
		case result == limitReached:
			return p.limit
		case result == mustRebuild || p.Control.Iterations > iterations:
		case result == noCandidate && len(p.guard.rejected) > 0:
			if !p.guard.pardon(1) {
				return p.giveUp("no attractive column has a stable pivot")
			}
		case p.phase1.active:
			if p.concludePhase1(result) {
				return lp.Infeasible
			}
		case result == noCandidate:
			return lp.Optimal
		case p.proveUnbounded():
			return lp.Unbounded
		}
	}
	return p.giveUp("the primal method keeps losing accuracy")
}

// rebuild recomputes everything from a fresh factorisation.
func (p *primal) rebuild() {
	if !p.Factorize() {
		p.startWeights()
	}
	if p.guard.takeCycle() {
		p.computePrimal()
		p.breakPrimalTies()
	}
	p.computePrimal()
	p.setPhase()
	p.computeDual()
	p.guard.pardon(pardonAfter)
	p.chooseWindow()
	p.rateAllColumns()
}

// iterate makes one iteration.
func (p *primal) iterate() outcome {
	if !p.chooseColumn() {
		return noCandidate
	}
	if p.limit = p.Solver.limit(p.phase()); p.limit != running {
		return limitReached
	}
	q, leaving := p.entering.variable, p.chooseRow()
	switch {
	case leaving.step == inf:
		return noBreakpoint
	case leaving.position == none:
		p.flipEntering()
	default:
		p.solveRow(leaving.position)
		p.price()
		if !p.isPivotSound(leaving.position, q, q) {
			return mustRebuild
		}
		p.pivot(leaving)
	}
	if p.phase1.active && !p.updatePhase1() || p.guard.cycling || p.refactorDue() {
		return mustRebuild
	}
	p.checkInvariants()
	return pivoted
}

// flipEntering takes the entering variable to its other bound, with no pivot.
func (p *primal) flipEntering() {
	q := p.entering.variable
	p.column.AddTo(p.basicValue, -p.flip(q))
	p.columns.set(q, 0)
	p.guard.forgetBases()
	p.Control.Iterations++
}

func (p *primal) pivot(leaving leavingBound) {
	r, q := leaving.position, p.entering.variable
	out, step := p.basic[r], p.entering.direction*leaving.step
	p.column.AddTo(p.basicValue, -step)
	p.updateDuals(r, q)
	p.dropPenalty(r)
	reset := p.updateWeights(r, q)
	p.exchange(r, q, step, leaving.atUpper)
	if p.perturb {
		p.widenBounds(r, Tune[6])
	}
	if reset {
		p.resetWeights()
		p.rateAllColumns()
		return
	}
	p.rateRow()
	p.rateColumns([]int32{out})
}

// rateAllColumns gives each variable its merit: its squared dual infeasibility
// over its weight.
func (p *primal) rateAllColumns() {
	kernel.ColumnMerits(p.columns.merit, p.dual, p.move, p.weights.weight, p.Tolerance)
	p.columns.changedMany()
	p.rateFree()
}

// rateRow rates the variables whose reduced costs were changed along p.row.
func (p *primal) rateRow() {
	if p.row.IsDense() {
		p.rateAllColumns()
		return
	}
	p.rateColumns(p.row.Index)
	p.rateFree()
}

func (p *primal) rateColumns(variables []int32) {
	dual := p.dual
	move, weight := p.move[:len(dual)], p.weights.weight[:len(dual)]
	for _, j := range variables {
		merit := 0.0
		if v := -float64(move[j]) * dual[j]; v > p.Tolerance {
			merit = v * v / weight[j]
		}
		p.columns.set(j, merit)
	}
}

// freePreference favours free variables: once basic, they never leave.
const freePreference = 100

func (p *primal) rateFree() {
	for _, j := range p.free {
		merit := 0.0
		if d := p.dual[j]; math.Abs(d) > p.Tolerance {
			merit = freePreference * d * d / p.weights.weight[j]
		}
		p.columns.set(j, merit)
	}
}

// chooseColumn finds the variable of greatest merit, and its pivot column. One
// whose weight or reduced cost turns out to have flattered it is rated again.
func (p *primal) chooseColumn() bool {
	for {
		q := p.columns.best()
		if q == none {
			return false
		}
		if p.isRejected(q) {
			p.columns.set(q, 0)
			continue
		}
		p.ftran(p.columnSolve(q))
		if !p.confirmColumn(q) {
			p.rateColumns([]int32{q})
			p.rateFree()
			continue
		}
		p.entering = enteringColumn{q, -math.Copysign(1, p.dual[q])}
		return true
	}
}
