package primaldual

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/wide"
)

// Against primal degeneracy, each row's bounds are moved apart by small random
// amounts. The perturbed problem need not be solved: whenever its gap is small
// the amounts are halved, and in the end they are removed.
const (
	// firstWidth is the most that a bound moves, relative to its size. Each
	// halving costs a major iteration.
	firstWidth = 8e-6
	// leastWidth and perturbedGap are the paper's.
	leastWidth, perturbedGap = 1e-6, 0.03
)

// perturbedRows is the bounds of the rows, as perturbed.
type perturbedRows struct {
	problem      *sifting.Problem
	width        float64
	lower, upper []float64
}

func (p *perturbedRows) isPerturbed() bool { return p.width > 0 }

func (p *perturbedRows) shrink() { p.setWidth(p.width / 2) }

func (p *perturbedRows) setWidth(width float64) {
	if width < leastWidth {
		width = 0
	}
	p.width, p.lower, p.upper = width, widened(p.problem.RowLower, -width, 1), widened(p.problem.RowUpper, width, 2)
}

func widened(bounds []float64, width float64, seed uint64) []float64 {
	bounds = slices.Clone(bounds)
	for i, bound := range bounds {
		if !math.IsInf(bound, 0) {
			bounds[i] += width * max(1, math.Abs(bound)) * (1 + wide.Chance(i, seed)) / 2
		}
	}
	return bounds
}
