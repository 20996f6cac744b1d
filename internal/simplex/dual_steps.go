package simplex

import (
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// BeginDualStretch rates the rows after a rebuild, and returns Pivoted unless
// the solve was stopped.
func (s *Solver) BeginDualStretch() step.Outcome {
	if s.isStopped() {
		return step.LimitReached
	}
	s.slices[0].pricer.setWindow(nil)
	s.Rows.RateAll()
	return step.Pivoted
}

// ChooseRow finds the row of greatest merit and its ρ, or reports false.
func (s *Solver) ChooseRow(p *Pivot) bool {
	for {
		r := s.Rows.Choose()
		if r == step.None {
			return false
		}
		s.SetRow(p, r)
		s.Btran(p.Rho)
		if s.Rows.Confirm(r, p.Rho.Result) {
			p.Weight = s.Rows.Weight[r]
			s.SetLeavingValue(p, s.BasicValue[r])
			return true
		}
	}
}

// SetLeavingValue gives the pivot the value of its leaving variable.
func (s *Solver) SetLeavingValue(p *Pivot, value float64) {
	p.Excess, p.Bound = s.Excess(p.Position, value), s.BasicLower[p.Position]
	if p.Excess > 0 {
		p.Bound = s.BasicUpper[p.Position]
	}
	p.Cross.RHS = p.Rho.Result
}

// PriceSlice computes a slice of the pivot row, and collects its breakpoints.
func (s *Solver) PriceSlice(c *Slice, rho *sparse.Vector, excess float64) {
	c.Price(rho)
	s.CollectDual(&c.breakpoints, &c.row, c.first, excess, s.Guard.MinPivot(s.Factor.Updates()))
}

// Flip is a variable that the ratio test moved to its other bound.
type Flip struct {
	Variable int32
	Change   float64
}

// ChooseColumn ends the ratio test once every slice is priced, and reports
// whether it found an entering variable. It flips the variables that it passed,
// adds their effect to s.Change.RHS, and returns them until its next call.
func (s *Solver) ChooseColumn(p *Pivot) (flips []Flip, found bool) {
	b := &s.breakpoints
	b.Begin(max(p.Excess, -p.Excess), s.Tolerance)
	for _, slice := range s.slices {
		b.Merge(&slice.breakpoints)
		s.work += slice.Work
	}
	q, passed := s.ChooseEntering(b)
	if q == step.None {
		return nil, false
	}
	s.SetColumn(p, q)
	p.RowEntry, p.EnteringValue = s.wholeRow()[q], s.Value[q]
	p.DualStep = s.Reduced[q] / p.RowEntry
	if s.Rows.Rule == step.Devex {
		p.Weight = s.devexWeight(p.Position)
	}
	s.flips = s.flips[:0]
	for _, breakpoint := range passed {
		flip := Flip{breakpoint.ID, s.Flip(breakpoint.ID)}
		s.AddColumn(s.Change.RHS, flip.Variable, flip.Change)
		s.flips = append(s.flips, flip)
	}
	return s.flips, true
}

func (s *Solver) devexWeight(r int32) float64 {
	sum := 0.0
	for _, slice := range s.slices {
		sum += s.Rows.ReferenceNorm(&slice.row, slice.first)
	}
	return s.Rows.DevexWeight(r, sum)
}

// NoColumn is the outcome when ChooseColumn finds nothing.
func (s *Solver) NoColumn(p *Pivot) step.Outcome {
	if s.Factor.Updates() > 0 {
		return step.MustRebuild
	}
	row := sparse.NewVector(s.N + s.M)
	copy(row.Value, s.wholeRow())
	row.Relist()
	return s.ProveInfeasible(p.Position, &row, p.Excess)
}

// NeedsCross reports whether the dual's weights need the solve for τ.
func (s *Solver) NeedsCross() bool { return s.Rows.Rule == step.SteepestEdge }

// SolveColumn computes the pivot column, and τ in the same pass if it is needed.
func (s *Solver) SolveColumn(p *Pivot) {
	if s.NeedsCross() {
		s.Factor.FtranPair(p.Column, p.Cross)
	} else {
		s.Ftran(p.Column)
	}
}

// SolveColumnWithFlips computes the pivot column, and the effect of the flips in
// the same pass. It returns their work.
func (s *Solver) SolveColumnWithFlips(p *Pivot) int64 {
	if len(s.Change.RHS.Index) == 0 {
		return s.Ftran(p.Column) + s.SolveFlips()
	}
	before := p.Column.Stream.Work + s.Change.Stream.Work
	s.Factor.FtranPair(p.Column, s.Change)
	return p.Column.Stream.Work + s.Change.Stream.Work - before
}

// SolveFlips computes the effect of the flips on the basic values, and returns its work.
func (s *Solver) SolveFlips() int64 {
	if len(s.Change.RHS.Index) == 0 {
		s.Change.Result.Clear()
		return 0
	}
	return s.Ftran(s.Change)
}

// ApplyFlips moves the basic values by what SolveFlips computed.
func (s *Solver) ApplyFlips() { s.Change.Result.AddTo(s.BasicValue, -1) }

// ExchangeDual swaps the pivot's two variables in the State.
func (s *Solver) ExchangeDual(p *Pivot) { s.Exchange(p.Position, p.Entering, p.Excess > 0) }

// UpdateRows carries the basic values and the row weights over the pivot, whose
// variables are exchanged, and counts the iteration.
func (s *Solver) UpdateRows(p *Pivot) {
	s.TakeDualStep(p.Position, p.Bound, p.EnteringValue, p.Column.Result)
	s.Rows.Update(p.Position, p.Weight, p.Column.Result, p.Cross.Result)
}
