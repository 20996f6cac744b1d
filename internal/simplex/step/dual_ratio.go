package step

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// The dual ratio test flips bounds. Its slope is the leaving variable's
// infeasibility, and a boxed variable that is passed uses up its rate times its
// span. The excess is that variable's value minus the bound that it violates.

// Excess returns the excess of a value over the bounds of position r.
func (s *State) Excess(r int32, value float64) float64 {
	return value - math.Max(s.BasicLower[r], math.Min(value, s.BasicUpper[r]))
}

// CollectDual begins b, and adds the breakpoints of a part of the pivot row:
// that of the variables from first on. It only reads s.
func (s *State) CollectDual(b *Breakpoints, row *sparse.Vector, first int32, excess, minPivot float64) {
	b.Begin(math.Abs(excess), s.Tolerance)
	sign, alpha := math.Copysign(1, excess), row.Value
	for _, j := range s.Free {
		if k := int(j - first); k >= 0 && k < len(alpha) && math.Abs(alpha[k]) > minPivot {
			b.Add(j, math.Abs(alpha[k]), math.Copysign(1, sign*alpha[k])*s.Reduced[j], inf)
		}
	}
	if !row.IsDense() {
		s.addDual(b, row.Index, alpha, first, sign, minPivot)
		return
	}
	move, reduced := s.Move[first:], s.Reduced[first:]
	for from, size := 0, firstChunk; from < len(alpha); from, size = from+size, min(2*size, lastChunk) {
		to := min(from+size, len(alpha))
		hits := kernel.DualBreakpoints(b.hits, alpha[from:to], reduced[from:to], move[from:to], sign, minPivot, b.Reach)
		s.addDual(b, b.hits[:hits], alpha[from:], first+int32(from), sign, minPivot)
	}
}

// addDual considers the given places of alpha, whose place 0 is variable first.
func (s *State) addDual(b *Breakpoints, places []int32, alpha []float64, first int32, sign, minPivot float64) {
	move, reduced := s.Move[first:][:len(alpha)], s.Reduced[first:][:len(alpha)]
	for _, k := range places {
		direction := float64(move[k])
		if rate, gap := sign*direction*alpha[k], direction*reduced[k]; b.Within(rate, gap) && rate > minPivot {
			b.Add(first+k, rate, gap, rate*s.Span(first+k))
		}
	}
}

// ChooseEntering returns the entering variable, and the variables to flip. It
// returns None if b is empty.
func (s *State) ChooseEntering(b *Breakpoints) (q int32, flips []Breakpoint) {
	if len(b.List) == 0 {
		return None, nil
	}
	chosen, passed := b.Choose()
	if chosen.Gap < 0 { // a step backwards would spoil other reduced costs
		s.ShiftCost(chosen.ID, 0)
	}
	return chosen.ID, b.List[:passed]
}

// TakeDualStep moves the basic values along the pivot column until that at position r
// reaches a bound. The entering variable, which starts from the given value, takes
// its place among them. It counts the iteration, and leaves the Exchange to the caller.
func (s *State) TakeDualStep(r int32, bound, entering float64, column *sparse.Vector) {
	change := (s.BasicValue[r] - bound) / column.Value[r]
	column.AddTo(s.BasicValue, -change)
	s.BasicValue[r] = entering + change
	s.Control.Iterations++
}

// ProveInfeasible is for a row r without a breakpoint. If its entries that were
// too small for a pivot cannot make up its infeasibility, ρ is a Farkas ray.
// Otherwise smaller pivots are allowed, and at last the row is rejected.
func (s *State) ProveInfeasible(r int32, row *sparse.Vector, excess float64) Outcome {
	var b Breakpoints
	s.CollectDual(&b, row, 0, excess, lastMinPivot)
	if math.Abs(excess)-b.TotalDrop() > s.Tolerance {
		s.SetFarkas(row.Value[s.N:], math.Copysign(1, excess))
		return Proven
	}
	if !s.Guard.allowSmallerPivots() {
		s.Guard.reject(s.Basic[r])
	}
	return MustRebuild
}
