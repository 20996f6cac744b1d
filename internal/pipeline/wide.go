package pipeline

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/wide"
)

// wideTolerances are tried in order on a problem of the wide shape, which may not
// fit any other. As it is not scaled, its reduced costs may be very small.
var wideTolerances = [...]float64{fineTolerance, fineTolerance * 1e-4}

// solveWide runs Columns, Sifting or PrimalDual on a problem of any shape.
func (j *job) solveWide() *lp.Solution {
	p, basis, tolerances := j.problem, j.options.Start, wideTolerances[:]
	scaling := scale.None(p)
	if p.Shape() != lp.Wide {
		scaling, tolerances = scale.New(p.General()), tolerances[:1]
	}
	stored := scaling.Problem.AsWide()
	var failure error
	for _, tolerance := range tolerances {
		options := sifting.Options{Tolerance: tolerance, Scale: p.Shape() == lp.Wide, Start: startOf(stored, basis)}
		solution := solutionOf(stored, j.runRanks(stored, options, scaling.Objective))
		if p.Shape() != lp.Wide {
			solution = solution.Expanded(scaling.Problem)
			scaling.Undo(solution)
		}
		if isLimit(solution.Status) {
			return solution
		}
		if failure = j.verify(solution); failure == nil {
			return solution
		}
		basis = solution.Basis
	}
	return j.repairAnyShape(basis, failure)
}

// startOf returns a basis, which may be nil, as the columns that it takes from their homes.
func startOf(p *lp.Problem, basis *lp.Basis) *sifting.Solution {
	if basis = basis.Listed(p); basis == nil {
		return nil
	}
	start := &sifting.Solution{RowBasis: basis.Row}
	for k, status := range basis.Col {
		var c wide.Column
		p.Wide.Column(basis.Support.Index[k], &c)
		m := sifting.NewMember(basis.Support.Index[k], c)
		m.Status = status
		start.Support = append(start.Support, m)
	}
	return start
}

// solutionOf returns a method's solution of p.
func solutionOf(p *lp.Problem, s *sifting.Solution) *lp.Solution {
	support := &lp.Support{Cols: p.Cols()}
	solution := &lp.Solution{
		Status: s.Status, Objective: s.Objective + p.Offset, Support: support,
		RowValue: s.RowValue, RowDual: s.RowDual, Farkas: s.Farkas, Basis: &lp.Basis{Row: s.RowBasis, Support: support},
	}
	for _, m := range s.Support {
		support.Index = append(support.Index, m.Index)
		solution.ColValue, solution.Basis.Col = append(solution.ColValue, m.Value), append(solution.Basis.Col, m.Status)
		if s.Status == lp.Unbounded {
			solution.Ray = append(solution.Ray, m.Ray)
		}
	}
	return solution
}
