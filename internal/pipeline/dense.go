package pipeline

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/tableau"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex/step"
)

// A general problem is full from this share and number of nonzeros. Presolve finds
// little in it, and its copies would take more memory than the tableau.
const fullDensity, fullNonzeros = 0.1, 200_000

// isFull reports whether the matrix of p is not to be copied.
func isFull(p *lp.Problem) bool {
	return p.Shape() == lp.Dense || p.Nonzeros() >= fullNonzeros && density(p) >= fullDensity
}

// solveTableau runs the tableau method on a problem of any shape.
func (j *job) solveTableau() *lp.Solution {
	p, start := j.problem, j.options.Start
	if p.Shape() == lp.Wide {
		p = p.General()
	}
	if start != nil {
		start = start.Expanded(p)
	}
	return j.proveTableau(p, j.pivotTableau(p, tableau.Options{Start: start, Tolerance: step.DefaultTolerance}))
}

// tableauRemedies are tried on a full problem before the revised method's, which
// needs copies of the matrix. Each builds a new tableau at the last basis.
var tableauRemedies = [...]tableau.Options{
	{Tolerance: fineTolerance / 100},
	{Tolerance: fineTolerance, Algorithm: tableau.Primal},
}

// proveTableau returns the solution if it passes its check, and otherwise repairs it.
func (j *job) proveTableau(p *lp.Problem, solution *lp.Solution) *lp.Solution {
	for tried := 0; !isLimit(solution.Status); tried++ {
		failure := j.verify(solution)
		if failure == nil {
			break
		}
		if tried == len(tableauRemedies) || !isFull(p) {
			return j.repairAnyShape(solution.Basis, failure)
		}
		o := tableauRemedies[tried]
		o.Start = solution.Basis
		solution = j.pivotTableau(p, o)
	}
	return solution
}

// tableauPricings gives the method's rule for each name. The default is its zero.
var tableauPricings = map[Pricing]tableau.Pricing{
	Dantzig: tableau.Dantzig, Devex: tableau.Devex, Steepest: tableau.SteepestEdge, Greatest: tableau.GreatestChange,
}

// pivotTableau scales p, runs the method with the job's settings added to the
// options, and returns the unscaled solution.
func (j *job) pivotTableau(p *lp.Problem, o tableau.Options) *lp.Solution {
	var scaling *scale.Scaling
	if isFull(p) {
		scaling = scale.Implicit(p)
		o.RowScale, o.ColScale = scaling.Factors()
	} else {
		scaling = scale.New(p)
	}
	defer j.observe(scaling)()
	size := orientTableau(p)
	j.result.Threads = j.tableauRanks(size)
	o.Ranks, o.Transposed = j.result.Threads, size.Transposed
	o.Pricing, o.FineTolerance = tableauPricings[j.options.Pricing], fineTolerance
	result, err := tableau.Solve(scaling.Problem, o, j.control)
	if err != nil {
		j.result.Reason = err.Error()
		return &lp.Solution{Status: lp.NumericalTrouble, Basis: lp.LogicalBasis(p)}
	}
	j.result.Reason = result.Trouble
	scaling.Undo(result.Solution)
	return result.Solution
}
