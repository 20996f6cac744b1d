package step

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// The dual method keeps the reduced costs feasible, and drives the basic
// variables into their bounds.
//
// Its phase 1 minimises the sum of dual infeasibilities by running phase 2 on
// boxes that stand in for the bounds (Fourer 1994): [0, 1] for a variable with
// only a lower bound, [-1, 0] for one with only an upper bound, and [0, 0] for
// one with both. Every basis of that problem is dual feasible after flips, and
// its objective is minus the sum of the true infeasibilities.

// freeBox is the box of a free variable. It is wide so that they enter early.
const freeBox = 1000

// runDual runs both phases. It returns Optimal with the costs still changed,
// and undecided if no dual feasible basis was found.
func (s *State) runDual(e Engine, perturb bool) lp.Status {
	e.Factorize()
	e.ComputeDual()
	s.computePrimal(e)
	if s.IsOptimal() {
		return lp.Optimal
	}
	e.StartDual()
	if perturb {
		s.perturbCosts()
	}
	if s.needsDualPhase1() {
		if status := s.dualPhase1(e); status != lp.Optimal {
			return status
		}
	}
	s.Phase = dualPhase2
	return s.optimiseDual(e)
}

const dualPhase2 = "dual phase 2"

// InDualPhase2 reports whether the dual method is at work on the true bounds.
func (s *State) InDualPhase2() bool { return s.Phase == dualPhase2 }

// needsDualPhase1 reports whether some reduced cost is beyond the help of a
// flip or a small shift.
func (s *State) needsDualPhase1() bool {
	if s.anyBlock((*State).needsDualPhase1) {
		return true
	}
	shiftable := math.Sqrt(s.Tolerance)
	for j, d := range s.Reduced {
		if (d < -shiftable && s.Upper[j] == inf || d > shiftable && s.Lower[j] == -inf) && !s.IsBasic[j] {
			return true
		}
	}
	return false
}

// boxBounds puts the boxes of phase 1 in the place of the bounds.
func (s *State) boxBounds() {
	s.inBlocks((*State).boxBounds)
	for j := range s.Variables() {
		box, lower, upper := 1.0, 0.0, 0.0
		if s.IsFree(j) {
			box = freeBox
		}
		if s.Lower[j] == -inf {
			lower = -box
		}
		if s.Upper[j] == inf {
			upper = box
		}
		s.Lower[j], s.Upper[j] = lower, upper
	}
	s.placeAll()
}

// dualPhase1 returns Optimal at a dual feasible basis, and undecided if there is none.
// For a Group it returns Unbounded instead, if it has a ray to show.
func (s *State) dualPhase1(e Engine) lp.Status {
	s.boxBounds()
	s.Phase = "dual phase 1"
	status := s.optimiseDual(e)
	hasRay := status == lp.Optimal && s.Group != nil && s.takePointAsRay()
	s.restoreBounds()
	switch {
	case status == lp.Infeasible:
		return undecided
	case status != lp.Optimal || !s.needsDualPhase1():
		return status
	case hasRay:
		return lp.Unbounded
	default:
		return undecided
	}
}

// optimiseDual iterates until fresh values show no infeasible row, or one that
// cannot be made feasible.
func (s *State) optimiseDual(e Engine) lp.Status {
	s.Guard.ForgetBases()
	for first := true; !s.Guard.exhausted(); first = false {
		s.rebuildDual(e)
		if first {
			s.report()
		}
		switch s.stretch(e.IterateDual) {
		case LimitReached:
			return s.Limit
		case Proven:
			return lp.Infeasible
		case NoCandidate:
			return lp.Optimal
		}
	}
	return s.giveUp("the dual method finds no stable pivots")
}

func (s *State) rebuildDual(e Engine) {
	nonsingular := e.Factorize()
	e.ComputeDual()
	s.correctDuals()
	if s.Guard.takeCycle() {
		s.breakDualTies()
	}
	s.computePrimal(e)
	if !nonsingular {
		e.StartDual()
	}
	s.Guard.pardon(pardonAfter)
}

// correctDuals makes the reduced costs feasible: by a flip where a variable has
// another bound, and by a shift of its cost where it has not.
func (s *State) correctDuals() {
	s.inBlocks((*State).correctDuals)
	for j, move := range s.Move {
		if direction := float64(move); direction*s.Reduced[j] < -s.Tolerance {
			if s.Span(int32(j)) < inf {
				s.Flip(int32(j))
			} else {
				s.ShiftCost(int32(j), direction*s.margin())
			}
		}
	}
	for _, j := range s.Free {
		if math.Abs(s.Reduced[j]) > s.Tolerance {
			s.ShiftCost(j, 0)
		}
	}
}
