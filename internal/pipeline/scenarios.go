package pipeline

import (
	"cmp"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/scenarios"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/sparse"
)

// scenarioRemedies are to that method what the remedies are to the serial solver.
var scenarioRemedies = [...]struct {
	prepare func(scale.Reduce, *lp.Stages) *scale.Staged
	options scenarios.Options
}{
	{scale.Reduce.NoneStaged, scenarios.Options{Nearby: true, Tolerance: fineTolerance}},
	{scale.Reduce.NewStaged, scenarios.Options{Primal: true, Tolerance: fineTolerance}},
	{scale.Reduce.NewStaged, scenarios.Options{Nearby: true, Tolerance: fineTolerance / 100}},
}

// solveScenarios runs the block-angular method on a problem of any shape.
func (j *job) solveScenarios() *lp.Solution {
	start := j.options.Start.Expanded(j.problem)
	advanced := start == nil && !j.options.NoAdvancedStart
	if j.problem.Shape() == lp.TwoStage {
		return j.proveStages(j.problem.Stages, start, advanced)
	}
	j.problem = j.problem.General()
	if solution := j.solveBlocks(start, advanced); solution != nil {
		return solution
	}
	return j.proveStages(oneBlock(j.problem), start, false)
}

// oneBlock returns a general problem as the only scenario of an empty first stage.
func oneBlock(p *lp.Problem) *lp.Stages {
	b := lp.NewStagesBuilder(&lp.Problem{A: sparse.NewMatrix(0, 0, 0)})
	b.AddScenario(b.AddTemplate(&lp.Recourse{Problem: *p, T: sparse.NewMatrix(p.Rows(), 0, 0)}), 1, nil)
	return b.Finish()
}

// proveStages solves stages whose extensive form is the job's problem, and proves or
// repairs the verdict.
func (j *job) proveStages(t *lp.Stages, start *lp.Basis, advanced bool) *lp.Solution {
	first := scenarios.Options{Start: start, Tolerance: simplex.DefaultTolerance, Fine: fineTolerance}
	scaling := comm.BeginShare(j.share.group(), "scale scenarios")
	scaled := j.share.reducer().NewStaged(t)
	scaling.End()
	solution := j.runScenarios(scaled, first, advanced)
	var failure error
	for tried := 0; !isLimit(solution.Status); tried++ {
		proof := comm.BeginShare(j.share.group(), "verify scenarios")
		err := j.verify(solution)
		proof.End()
		switch failure = cmp.Or(failure, err); {
		case err == nil:
			return solution
		case tried < len(scenarioRemedies):
			r := scenarioRemedies[tried]
			r.options.Start, r.options.Fine = solution.Basis, r.options.Tolerance
			solution = j.runScenarios(r.prepare(j.share.reducer(), t), r.options, false)
		case j.share == nil:
			j.result.SerialReason = failure.Error()
			return j.repairAnyShape(solution.Basis, failure)
		default:
			solution.Status, solution.Farkas, solution.Ray = lp.NumericalTrouble, nil, nil
			j.result.Reason = failure.Error()
			return solution
		}
	}
	return solution
}
