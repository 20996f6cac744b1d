package pipeline

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/wide"
)

// finestTolerance is for a second run on a problem of the wide shape, which may not
// fit any other. As it is not scaled, its reduced costs may be very small.
const finestTolerance = fineTolerance * 1e-4

// wideRun is the setting of one run of a method for wide problems.
type wideRun struct {
	method    Method
	tolerance float64
	unscaled  bool // neither the problem nor the subproblems are scaled
	afresh    bool // forget the basis
}

// solveWide runs Columns, Sifting or PrimalDual on a problem of any shape.
func (j *job) solveWide() *lp.Solution {
	runs := []wideRun{{method: j.result.Method, tolerance: fineTolerance}}
	if j.problem.Shape() == lp.Wide {
		runs = append(runs, wideRun{method: j.result.Method, tolerance: finestTolerance})
	}
	solution, failure := j.tryRuns(runs, j.options.Start)
	if failure == nil {
		return solution
	}
	return j.repairOwn(solution.Basis, failure)
}

// tryRuns makes each run from the basis of the last, until one reaches a limit or
// passes its check. If none does, it returns the last solution and its failure.
func (j *job) tryRuns(runs []wideRun, basis *lp.Basis) (solution *lp.Solution, failure error) {
	for _, run := range runs {
		if run.afresh {
			basis = nil
		}
		if solution = j.pivotWide(run, basis); isLimit(solution.Status) {
			return solution, nil
		}
		if failure = j.verify(solution); failure == nil {
			break
		}
		basis = solution.Basis
	}
	return solution, failure
}

// shareRemedies stand in for those that need the whole problem. Sifting gives the
// serial solver just the columns that a repair turns out to need.
var shareRemedies = [...]wideRun{
	{method: Sifting, tolerance: fineTolerance},
	{method: Sifting, tolerance: fineTolerance, unscaled: true},
	{method: Sifting, tolerance: fineTolerance / 100},
	{method: Sifting, tolerance: fineTolerance, afresh: true},
	{method: Sifting, tolerance: fineTolerance, unscaled: true, afresh: true},
}

// repairOwn is repair for a problem of any shape, or for a rank's share of one.
func (j *job) repairOwn(basis *lp.Basis, failure error) *lp.Solution {
	if j.share == nil {
		return j.repairAnyShape(basis, failure)
	}
	before := j.control.Iterations
	solution, last := j.tryRuns(shareRemedies[:], basis)
	if j.result.SerialIterations += j.control.Iterations - before; last != nil {
		solution.Status, solution.Farkas, solution.Ray = lp.NumericalTrouble, nil, nil
		j.result.Reason = failure.Error()
	}
	return solution
}

// pivotWide scales the problem unless it is wide, makes a run, and returns the unscaled solution.
func (j *job) pivotWide(run wideRun, basis *lp.Basis) *lp.Solution {
	p, isWide := j.problem, j.problem.Shape() == lp.Wide
	scaling := scale.None(p)
	if !isWide && !run.unscaled {
		scaling = j.share.reducer().NewUntil(j.control.Context, p.General())
	}
	stored := j.store(scaling.Problem)
	if j.stopped() != step.Running {
		return j.stopAt(basis)
	}
	options := sifting.Options{Tolerance: run.tolerance, Scale: isWide && !run.unscaled, Start: j.startOf(stored, basis)}
	found := j.runRanks(run.method, stored, options, scaling.Objective)
	if found == nil {
		return j.stopAt(basis)
	}
	solution := j.solutionOf(stored, found)
	if !isWide {
		solution = solution.Expanded(scaling.Problem)
		scaling.Undo(solution)
	}
	return solution
}

// store returns p in the wide shape, or nil if the context ends first.
func (j *job) store(p *lp.Problem) *lp.Problem {
	if p.Shape() == lp.Wide {
		return p
	}
	stored, builder := *p, wide.NewBuilder(p.Rows())
	for _, c := range p.Columns() {
		if j.control.Stopped() != step.Running {
			return nil
		}
		builder.Add(c.Cost, c.Lower, c.Upper, c.Rows, c.Values)
	}
	stored.SetWide(builder.Finish())
	return &stored
}

// startOf returns a basis, which may be nil, as the columns of all ranks that it
// takes from their homes.
func (j *job) startOf(p *lp.Problem, basis *lp.Basis) *sifting.Solution {
	if basis = basis.Listed(p); basis == nil {
		return nil
	}
	start := &sifting.Solution{RowBasis: basis.Row}
	for k, status := range basis.Col {
		var c wide.Column
		p.Wide.Column(basis.Support.Index[k], &c)
		m := sifting.NewMember(j.share.inWhole(basis.Support.Index[k]), c)
		m.Status = status
		start.Support = append(start.Support, m)
	}
	if j.share != nil && !j.share.failed(nil) {
		var err error
		start, err = sifting.Join(j.share.Comm, start)
		j.share.failed(err)
	}
	return start
}

// solutionOf returns the part of a method's solution that belongs to p.
func (j *job) solutionOf(p *lp.Problem, s *sifting.Solution) *lp.Solution {
	support := &lp.Support{Cols: p.Cols()}
	solution := &lp.Solution{
		Status: s.Status, Objective: s.Objective + p.Offset, Support: support,
		RowValue: s.RowValue, RowDual: s.RowDual, Farkas: s.Farkas, Basis: &lp.Basis{Row: s.RowBasis, Support: support},
	}
	for _, m := range s.Support {
		index, isOwn := j.share.Own(m.Index)
		if !isOwn {
			continue
		}
		support.Index = append(support.Index, index)
		solution.ColValue, solution.Basis.Col = append(solution.ColValue, m.Value), append(solution.Basis.Col, m.Status)
		if s.Status == lp.Unbounded {
			solution.Ray = append(solution.Ray, m.Ray)
		}
	}
	if s.Status == lp.Unbounded && solution.Ray == nil {
		solution.Ray = []float64{} // the ray is on the columns of other ranks
	}
	return solution
}
