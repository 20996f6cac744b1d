package step

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// PrimalStep is the result of the primal ratio test. With the Position None,
// the entering variable reaches its own other bound, or nothing stops it.
type PrimalStep struct {
	Entering int32
	Position int32
	AtUpper  bool    // the bound at which that position's variable leaves
	Change   float64 // of the entering variable
}

// IsUnlimited reports whether nothing stops the entering variable.
func (p PrimalStep) IsUnlimited() bool { return math.IsInf(p.Change, 0) }

// farBound is the ID of the breakpoint at which the infeasible variable at
// position r, having crossed its interval, would leave it on the other side.
func farBound(r int32) int32 { return ^r }

// ChooseLeaving is Harris's ratio test for variable q, with its reduced cost and
// its pivot column. In phase 1 the step goes on past variables that become
// feasible, while the objective still improves.
func (s *State) ChooseLeaving(b *Breakpoints, q int32, reduced float64, column *sparse.Vector, minPivot float64) PrimalStep {
	direction, span := -math.Copysign(1, reduced), s.Span(q)
	chosen, blocked := s.findBlock(b, reduced, span, column, minPivot)
	if !blocked {
		return PrimalStep{Entering: q, Position: None, Change: direction * span}
	}
	r := max(chosen.ID, farBound(chosen.ID))
	falls, becomesFeasible := direction*column.Value[r] > 0, chosen.Drop < inf
	step := PrimalStep{q, r, falls == becomesFeasible, direction * chosen.Gap / chosen.Rate}
	if chosen.Gap < 0 { // a step backwards would spoil other values
		s.primal.displaced -= chosen.Gap * indicator(s.Span(s.Basic[r]) == 0)
		s.shiftBound(s.Basic[r], step.AtUpper, s.BasicValue[r])
		step.Change = 0
	}
	return step
}

// StepLength returns how far ChooseLeaving would move a variable whose bounds
// are span apart. It changes nothing in the State.
func (s *State) StepLength(b *Breakpoints, reduced, span float64, column *sparse.Vector, minPivot float64) float64 {
	if chosen, blocked := s.findBlock(b, reduced, span, column, minPivot); blocked {
		return Greater(chosen.Gap/chosen.Rate, 0)
	}
	return span
}

// findBlock returns the breakpoint that ends the step, if one comes within the span.
func (s *State) findBlock(b *Breakpoints, reduced, span float64, column *sparse.Vector, minPivot float64) (chosen Breakpoint, blocked bool) {
	b.Begin(math.Abs(reduced), s.Tolerance)
	s.collectPrimal(b, column, -math.Copysign(1, reduced), span, minPivot)
	if len(b.List) == 0 || b.Reach == span && b.TotalDrop() < b.slope {
		return chosen, false
	}
	chosen, _ = b.Choose()
	return chosen, true
}

func (s *State) collectPrimal(b *Breakpoints, column *sparse.Vector, direction, span, minPivot float64) {
	b.Reach = math.Min(span, math.MaxFloat64)
	if !column.IsDense() {
		s.addPrimal(b, column.Index, 0, column.Value, direction, minPivot)
		return
	}
	for from, size := 0, firstChunk; from < s.M; from, size = from+size, min(2*size, lastChunk) {
		to := min(from+size, s.M)
		hits := kernel.PrimalBreakpoints(b.hits, column.Value[from:to], s.BasicValue[from:to],
			s.BasicLower[from:to], s.BasicUpper[from:to], direction, minPivot, b.Reach)
		s.addPrimal(b, b.hits[:hits], int32(from), column.Value, direction, minPivot)
	}
}

// addPrimal considers the positions base+k for the given k.
func (s *State) addPrimal(b *Breakpoints, places []int32, base int32, column []float64, direction, minPivot float64) {
	for _, k := range places {
		r := base + k
		rate, x := direction*column[r], s.BasicValue[r]
		gap := s.BasicUpper[r] - x
		if rate > 0 {
			gap = x - s.BasicLower[r]
		}
		if rate = math.Abs(rate); !b.Within(rate, gap) || rate <= minPivot || gap == inf {
			continue
		}
		if s.penalty(r) == 0 {
			b.Add(r, rate, gap, inf)
			continue
		}
		b.Add(r, rate, gap, rate)
		if far := gap + s.Span(s.Basic[r]); far < inf {
			b.Add(farBound(r), rate, far, inf)
		}
	}
}

// TakePrimalStep moves the basic values along the column, and makes the flip or
// the exchange. It returns the penalty that the leaving variable sheds, which
// must come off its reduced cost.
func (s *State) TakePrimalStep(step PrimalStep, column *sparse.Vector) (penalty float64) {
	s.Control.Iterations++
	column.AddTo(s.BasicValue, -step.Change)
	r, q := step.Position, step.Entering
	if r == None {
		s.Flip(q)
		s.Guard.ForgetBases()
		return 0
	}
	penalty = s.liftPenalty(r)
	s.BasicValue[r] = s.Value[q] + step.Change
	s.Exchange(r, q, step.AtUpper)
	if s.primal.perturbs {
		s.widenBounds(r)
	}
	return penalty
}

// ProveUnbounded is for a step that nothing limits. It gives a ray, unless an
// entry that was too small for a pivot stops it: then smaller ones are allowed.
func (s *State) ProveUnbounded(step PrimalStep, column *sparse.Vector) Outcome {
	var b Breakpoints
	direction := math.Copysign(1, step.Change)
	b.Begin(inf, s.Tolerance)
	s.collectPrimal(&b, column, direction, inf, lastMinPivot)
	switch {
	case len(b.List) > 0 && s.Guard.allowSmallerPivots():
		return MustRebuild
	case s.CostWeight() == 0: // the sum of infeasibilities is bounded, so this is rounding
		s.Guard.reject(step.Entering)
		return MustRebuild
	}
	s.setRay(step.Entering, direction, column)
	return Proven
}
