package lptest

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// axis maps new rows or columns to old ones: k was from[k], and its value or
// activity is factor[k] times what it was.
type axis struct {
	from   []int
	factor []float64
}

func uniform(size int, factor float64) axis {
	a := axis{make([]int, size), slices.Repeat([]float64{factor}, size)}
	for k := range a.from {
		a.from[k] = k
	}
	return a
}

// Permute returns the case with its rows and columns shuffled.
func (c Case) Permute(seed uint64) Case {
	random := newRand(seed)
	rows, cols := uniform(c.Problem.Rows(), 1), uniform(c.Problem.Cols(), 1)
	rows.from, cols.from = random.Perm(len(rows.from)), random.Perm(len(cols.from))
	return c.transform(rows, cols, 1)
}

// Rescale returns the case with each row and column multiplied by ±2^e for some
// |e| ≤ maxExponent. That is exact, and keeps the status and the optimum.
func (c Case) Rescale(seed uint64, maxExponent int) Case {
	random := newRand(seed)
	return c.scaled(func() float64 {
		return math.Ldexp(float64(1-2*random.IntN(2)), random.IntN(2*maxExponent+1)-maxExponent)
	})
}

// RescaleByDecades returns the case with each row and column multiplied by 10^e for some
// |e| ≤ maxExponent, as other units would. Unlike Rescale it rounds each number.
func (c Case) RescaleByDecades(seed uint64, maxExponent int) Case {
	random := newRand(seed)
	return c.scaled(func() float64 { return math.Pow10(random.IntN(2*maxExponent+1) - maxExponent) })
}

// scaled draws a factor for each row, and then for each column.
func (c Case) scaled(draw func() float64) Case {
	rows, cols := uniform(c.Problem.Rows(), 1), uniform(c.Problem.Cols(), 1)
	for _, factor := range [][]float64{rows.factor, cols.factor} {
		for k := range factor {
			factor[k] = draw()
		}
	}
	return c.transform(rows, cols, 1)
}

// Negate returns the case with the opposite sense, objective and optimum.
func (c Case) Negate() Case {
	return c.transform(uniform(c.Problem.Rows(), 1), uniform(c.Problem.Cols(), 1), -1)
}

// InUnits returns the case with all costs, all values and all coefficients
// multiplied by the given powers of two. The optimum grows with the first two.
func (c Case) InUnits(costExponent, valueExponent, matrixExponent int) Case {
	rows := uniform(c.Problem.Rows(), math.Ldexp(1, valueExponent+matrixExponent))
	cols := uniform(c.Problem.Cols(), math.Ldexp(1, valueExponent))
	return c.transform(rows, cols, math.Ldexp(1, costExponent+valueExponent))
}

// transform maps the problem and its answer, and multiplies the objective by weight.
func (c Case) transform(rows, cols axis, weight float64) Case {
	p, s := c.Problem, c.Answer
	q := &lp.Problem{
		A:        transformMatrix(&p.A, rows, cols),
		Cost:     cols.prices(p.Cost, weight),
		Offset:   weight * p.Offset,
		Maximize: p.Maximize != (weight < 0),
	}
	q.ColLower, q.ColUpper = cols.bounds(p.ColLower, p.ColUpper)
	q.RowLower, q.RowUpper = rows.bounds(p.RowLower, p.RowUpper)
	return Case{q, &lp.Solution{
		Status: s.Status, Objective: weight * s.Objective,
		ColValue: cols.values(s.ColValue), RowValue: rows.values(s.RowValue),
		ColDual: cols.prices(s.ColDual, weight), RowDual: rows.prices(s.RowDual, weight),
		Farkas: rows.prices(s.Farkas, 1), Ray: cols.values(s.Ray),
	}}
}

func transformMatrix(a *sparse.Matrix, rows, cols axis) sparse.Matrix {
	newRow := make([]int32, a.Rows)
	for i, old := range rows.from {
		newRow[old] = int32(i)
	}
	b := sparse.NewMatrix(a.Rows, a.Cols, a.Nonzeros())
	for j, old := range cols.from {
		index, values := a.Column(old)
		for k, oldRow := range index {
			i := newRow[oldRow]
			b.Push(i, values[k]*rows.factor[i]/cols.factor[j])
		}
		b.EndColumn()
	}
	return b
}

// values maps numbers that are measured in the axis's units.
func (a axis) values(old []float64) []float64 {
	v := slices.Clone(old)
	for k := range v {
		v[k] = old[a.from[k]] * a.factor[k]
	}
	return v
}

// prices maps numbers that are measured per unit of the axis.
func (a axis) prices(old []float64, weight float64) []float64 {
	v := slices.Clone(old)
	for k := range v {
		v[k] = weight * old[a.from[k]] / a.factor[k]
	}
	return v
}

func (a axis) bounds(oldLower, oldUpper []float64) (lower, upper []float64) {
	lower, upper = a.values(oldLower), a.values(oldUpper)
	for k, factor := range a.factor {
		if factor < 0 {
			lower[k], upper[k] = upper[k], lower[k]
		}
	}
	return lower, upper
}
