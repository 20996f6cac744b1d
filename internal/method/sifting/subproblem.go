package sifting

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
)

// Subproblem is a problem over some of its columns, with all others at home.
type Subproblem struct {
	RowLower, RowUpper []float64
	Members            []Member
	// Solution is that of the last solve, but for the columns: the members have their own.
	Solution Solution
	// Rough says that the basis is far from primal feasible.
	Rough bool

	options  *Options
	home     Activity // of all columns of the problem, members or not
	assembly lp.Problem
	outside  Activity
	lowest   float64 // the objective when members were last dropped
}

// NewSubproblem returns a subproblem with no members and no basis.
func NewSubproblem(rowLower, rowUpper []float64, home Activity, o *Options) *Subproblem {
	return &Subproblem{RowLower: rowLower, RowUpper: rowUpper, options: o, home: home, lowest: math.Inf(1)}
}

// SetStart replaces the members and the basis by those of a solution.
func (s *Subproblem) SetStart(start *Solution) {
	s.Members, s.Solution = slices.Clone(start.Support), Solution{RowBasis: slices.Clone(start.RowBasis)}
}

// SetRows changes the bounds of the rows.
func (s *Subproblem) SetRows(lower, upper []float64) {
	s.RowLower, s.RowUpper, s.lowest = lower, upper, math.Inf(1)
}

// Add adds the columns that are not members yet.
func (s *Subproblem) Add(columns []Member) {
	present := s.indices()
	for _, m := range columns {
		if _, found := slices.BinarySearch(present, m.Index); !found {
			s.Members = append(s.Members, m)
		}
	}
}

func (s *Subproblem) rows() int { return len(s.RowLower) }

func (s *Subproblem) isStopped() bool { return s.options.Control.Stopped() != step.Running }

// NoteStop reports whether the context has ended, and if so makes that the status of
// the last solve. A round that needs no pivot would not notice otherwise.
func (s *Subproblem) NoteStop() bool {
	stop := s.options.Control.Stopped()
	if stop != step.Running {
		s.Solution.Status, s.Solution.Farkas = stop, nil
	}
	return stop != step.Running
}

// indices returns in rising order the indices of the members that have one.
func (s *Subproblem) indices() []int {
	indices := make([]int, 0, len(s.Members))
	for k := range s.Members {
		if index := s.Members[k].Index; index >= 0 {
			indices = append(indices, index)
		}
	}
	slices.Sort(indices)
	return indices
}

// assemble returns the subproblem in the general form, until the next call.
func (s *Subproblem) assemble() *lp.Problem {
	p, entries := &s.assembly, 0
	for k := range s.Members {
		entries += len(s.Members[k].Rows)
	}
	p.A.Reset(s.rows())
	p.A.Index, p.A.Value = slices.Grow(p.A.Index, entries), slices.Grow(p.A.Value, entries)
	p.Cost, p.ColLower, p.ColUpper = p.Cost[:0], p.ColLower[:0], p.ColUpper[:0]
	s.outside = append(s.outside[:0], s.home...)
	for k := range s.Members {
		m := &s.Members[k]
		p.A.Index, p.A.Value = append(p.A.Index, m.Rows...), append(p.A.Value, m.Values...)
		p.A.EndColumn()
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, m.Cost), append(p.ColLower, m.Lower), append(p.ColUpper, m.Upper)
		if m.Index >= 0 {
			s.outside.AddColumn(&m.Column, -m.home())
		}
	}
	p.RowLower, p.RowUpper, p.Offset = p.RowLower[:0], p.RowUpper[:0], s.outside.Objective()
	for i := range s.rows() {
		p.RowLower = append(p.RowLower, s.RowLower[i]-s.outside.Row(i))
		p.RowUpper = append(p.RowUpper, s.RowUpper[i]-s.outside.Row(i))
	}
	return p
}

// Solve solves the subproblem from its basis: by the primal simplex method, which
// suits new columns, or by the dual if the basis is rough or missing. The dual
// also takes over where bound flips are the greater part of the work.
func (s *Subproblem) Solve() lp.Status {
	o := s.options
	scaling := scale.None(s.assemble())
	if o.Scale {
		scaling = scale.Reduce(nil).NewUntil(o.Control.Context, scaling.Problem)
	}
	solver := simplex.New(scaling.Problem, o.Control)
	solver.Pricing = o.Pricing
	if s.Solution.RowBasis != nil {
		solver.SetBasis(s.basis())
	}
	method := solver.Primal
	if s.Rough || s.Solution.RowBasis == nil || s.countAtFarBound() > s.rows() {
		method, s.Rough = solver.Dual, false
	}
	defer s.relayReports()()
	solution := solver.Refined(method(), o.Tolerance)
	scaling.Undo(solution)
	s.adopt(solution, solver.Trouble())
	return solution.Status
}

// countAtFarBound counts the members that are nonbasic away from home.
func (s *Subproblem) countAtFarBound() (count int) {
	for k := range s.Members {
		if m := &s.Members[k]; m.Status == lp.AtUpper && m.Upper != m.home() {
			count++
		}
	}
	return count
}

func (s *Subproblem) adopt(solution *lp.Solution, trouble string) {
	for k := range s.Members {
		m := &s.Members[k]
		m.Status, m.Value, m.Reduced, m.Ray = solution.Basis.Col[k], solution.ColValue[k], solution.ColDual[k], 0
		if solution.Ray != nil {
			m.Ray = solution.Ray[k]
		}
	}
	for i := range solution.RowValue {
		solution.RowValue[i] += s.outside.Row(i)
	}
	s.Solution = Solution{
		Status: solution.Status, Trouble: trouble, Objective: solution.Objective,
		RowValue: solution.RowValue, RowDual: solution.RowDual, RowBasis: solution.Basis.Row, Farkas: solution.Farkas,
	}
}

// Query returns the query for count columns that would change the verdict of
// the last solve, which must be Optimal or Infeasible.
func (s *Subproblem) Query(centre []float64, count int) Query {
	q := Query{Rule: Blocking, Count: count, Exclude: s.indices(), Duals: s.Solution.RowDual, Centre: centre, Tolerance: s.options.Tolerance, Proof: true}
	if s.Solution.Status == lp.Infeasible {
		q.Rule, q.Duals, q.Tolerance = BlockingRay, s.Solution.Farkas, 0
	}
	return q
}

// Result returns the last solution, with the members that it needs and no artificial one.
func (s *Subproblem) Result() *Solution {
	s.DropArtificials(true)
	solution := s.Solution
	for k := range s.Members {
		if m := &s.Members[k]; m.Index >= 0 && (!m.IsAtHome() || m.Ray != 0) {
			solution.Support = append(solution.Support, *m)
		}
	}
	slices.SortFunc(solution.Support, func(a, b Member) int { return cmp.Compare(a.Index, b.Index) })
	return &solution
}
