package step

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

// These are the parts of the ratio tests, proofs and weight updates for an engine
// whose pivot row and pivot column lie in several States.

// Shortest is a slope that any breakpoint ends, for a ratio test that passes none.
const Shortest = 1e-300

// ProofPivot is the least entry that a proof must take into account.
const ProofPivot = lastMinPivot

// BlockRow is a block's part of the pivot row: Scale times the listed entries, which
// are those of the nonbasic variables that are not fixed, in rising order.
type BlockRow struct {
	Index []int32
	Value []float64
	Scale float64
	// Leverage is the Weight of the leaving variable's block over that of this one. A
	// dual step, in the units of the former, moves the reduced costs so much further.
	Leverage float64
}

// CollectBlockDual adds the breakpoints of a block's part of the pivot row to b, for
// a leaving variable whose excess has the given sign. Their IDs count from first.
func (s *State) CollectBlockDual(b *Breakpoints, row *BlockRow, first int32, sign, minPivot float64) {
	factor, minRate := sign*row.Scale*row.Leverage, minPivot*row.Leverage
	move, reduced, values := s.Move, s.Reduced[:len(s.Move)], row.Value[:len(row.Index)]
	for k, j := range row.Index {
		direction := float64(move[j])
		if rate, gap := factor*direction*values[k], direction*reduced[j]; b.Within(rate, gap) && rate > minRate {
			b.Add(first+j, rate, gap, rate/row.Leverage*s.Span(j))
		}
	}
	for _, j := range s.Free {
		if rate := factor * row.Entry(j); math.Abs(rate) > minRate {
			b.Add(first+j, math.Abs(rate), math.Copysign(1, rate)*reduced[j], inf)
		}
	}
}

// Entry returns the listed entry of variable j, or 0.
func (row *BlockRow) Entry(j int32) float64 {
	if k, listed := slices.BinarySearch(row.Index, j); listed {
		return row.Value[k]
	}
	return 0
}

// Prune drops the breakpoints that are out of reach, and puts the others in an order
// that does not depend on who collected them.
func (b *Breakpoints) Prune() {
	count, _ := gather(b.List, b.Reach)
	b.List = b.List[:count]
	slices.SortFunc(b.List, func(p, q Breakpoint) int { return cmp.Or(cmp.Compare(p.ID, q.ID), cmp.Compare(p.Gap, q.Gap)) })
}

// CollectPrimal begins b, and adds the breakpoints of a column, within a span, for
// a variable that moves in the given direction. Their ID is their position.
func (s *State) CollectPrimal(b *Breakpoints, column *sparse.Vector, direction, span, minPivot float64) {
	b.Begin(Shortest, s.Tolerance)
	s.collectPrimal(b, column, direction, span, minPivot)
	for k := range b.List {
		p := &b.List[k]
		p.ID, p.Drop = max(p.ID, farBound(p.ID)), inf
	}
}

// Arrive is for the basic variable at position r, which a step has taken to the
// bound in its way, up or down. It returns that bound, having moved it to a value
// that had already passed it.
func (s *State) Arrive(r int32, falls, overstepped bool) (atUpper bool, bound float64) {
	j := s.Basic[r]
	atUpper = falls == s.isPenalised(r)
	if overstepped {
		if s.Span(j) == 0 {
			s.primal.displaced += math.Abs(s.BasicValue[r] - s.Lower[j])
		}
		s.shiftBound(j, atUpper, s.BasicValue[r])
	}
	if atUpper {
		return true, s.Upper[j]
	}
	return false, s.Lower[j]
}

// SetRay stores this State's part of the edge along which variable q, or None,
// moves in the given direction.
func (s *State) SetRay(q int32, direction float64, column *sparse.Vector) {
	if q == None {
		q = s.Spare()
	}
	s.setRay(q, direction, column)
}

// JudgeRay is for a fresh pivot column that nothing limits, and reports whether it
// is a ray. It is not until the smallest pivots have had their turn.
func (s *State) JudgeRay(entering int32) bool {
	switch {
	case s.Guard.allowSmallerPivots():
		return false
	case s.CostWeight() == 0: // the sum of infeasibilities is bounded, so this is rounding
		s.Guard.reject(entering)
		return false
	default:
		return true
	}
}

// JudgeFarkas is for a fresh pivot row without a breakpoint. Given those down to
// ProofPivot, it reports whether the row proves infeasibility.
func (s *State) JudgeFarkas(leaving int32, excess float64, b *Breakpoints) bool {
	if math.Abs(excess)-b.TotalDrop() > s.Tolerance {
		return true
	}
	if !s.Guard.allowSmallerPivots() {
		s.Guard.reject(leaving)
	}
	return false
}

// UpdateRowWeights carries steepest-edge weights over a pivot whose row had the
// given weight, and returns the weight of the entering variable.
func UpdateRowWeights(weights []float64, column *sparse.Vector, cross []float64, weight, pivot float64) float64 {
	scaled := weight / (pivot * pivot)
	updateSteepestEdge(weights, column, cross, scaled, -2/pivot, minRowWeight)
	return Greater(scaled, minRowWeight)
}

// UpdateDevexRows is UpdateRowWeights for Devex, whose weights are only ever estimates.
func UpdateDevexRows(weights []float64, column *sparse.Vector, r int32) float64 {
	scaled := weights[r] / (column.Value[r] * column.Value[r])
	if updateDevex(weights, column, scaled); scaled > maxDevexWeight {
		sparse.Filled(weights, len(weights), 1)
		return 1
	}
	return Greater(scaled, 1)
}

// UpdateDevexColumns carries the Devex weights of a block's variables over a pivot whose
// column had the given weight. The leaving variable is None if it is in another block.
func UpdateDevexColumns(weights []float64, row *BlockRow, leaving int32, weight, pivot float64) {
	scaled := weight / (pivot * pivot)
	factor := scaled * row.Scale * row.Scale
	for k, j := range row.Index {
		weights[j] = Greater(factor*row.Value[k]*row.Value[k], weights[j])
	}
	if leaving != None {
		weights[leaving] = Greater(scaled, 1)
	}
}

// maxDevexWeight is the estimate at which the reference set is renewed.
const maxDevexWeight = 1e6
