package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// crashPivotShare is the least ratio of a crash pivot to the largest entry of
// its column. A triangle of such pivots is rarely ill conditioned.
const crashPivotShare = 0.5

// Crash moves to a triangular basis in which columns have replaced the fixed
// logicals of equations, each of which would cost the primal method a pivot.
// After Bixby (1992), it prefers columns that are likely to stay basic: the
// free before the bounded, the short before the long, the cheap before the dear.
// A column is taken if it has a large entry in an equation that no column
// taken before it touches.
func (s *Solver) Crash() {
	basis := s.Basis()
	touched := make([]bool, s.M)
	for _, j := range s.crashOrder() {
		rows, values := s.A.Column(int(j))
		pivot, pivotSize, largest := int32(step.None), 0.0, 0.0
		for k, i := range rows {
			size := math.Abs(values[k])
			largest = step.Greater(size, largest)
			if !touched[i] && size > pivotSize && s.Span(int32(s.N)+i) == 0 {
				pivot, pivotSize = i, size
			}
		}
		if pivot == step.None || pivotSize < crashPivotShare*largest {
			continue
		}
		basis.Col[j], basis.Row[pivot] = lp.Basic, lp.AtLower
		for _, i := range rows {
			touched[i] = true
		}
	}
	s.SetBasis(basis)
}

func (s *Solver) crashOrder() []int32 {
	largestCost := math.SmallestNonzeroFloat64
	for _, c := range s.Cost {
		largestCost = step.Greater(math.Abs(c), largestCost)
	}
	order, rank := make([]int32, 0, s.N), make([]float64, s.N)
	for j := range int32(s.N) {
		if s.Span(j) == 0 {
			continue
		}
		rows, _ := s.A.Column(int(j))
		rank[j] = float64(len(rows)) + s.Cost[j]/largestCost/2
		if s.IsFree(j) {
			rank[j] -= float64(s.M)
		} else if !math.IsInf(s.Span(j), 1) {
			rank[j] += float64(s.M)
		}
		order = append(order, j)
	}
	slices.SortFunc(order, func(j, k int32) int { return cmp.Or(cmp.Compare(rank[j], rank[k]), cmp.Compare(j, k)) })
	return order
}
