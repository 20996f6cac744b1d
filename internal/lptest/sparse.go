package lptest

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// Sparse returns a feasible problem of any size, with boxed columns of perColumn
// random entries. Half of its rows are equations, so its bases fill in.
func Sparse(rows, cols, perColumn int, seed uint64) *lp.Problem {
	random := newRand(seed)
	p := &lp.Problem{
		A: sparse.NewMatrix(rows, cols, cols*perColumn), ColLower: make([]float64, cols),
		RowLower: make([]float64, rows), RowUpper: make([]float64, rows),
	}
	band := rows / perColumn
	for range cols {
		upper := 1 + 9*random.Float64()
		x := upper * random.Float64() * float64(rows) / float64(rows+cols)
		for k := range perColumn {
			i, value := k*band+random.IntN(band), random.NormFloat64()
			p.A.Push(int32(i), value)
			p.RowLower[i] += value * x
		}
		p.A.EndColumn()
		p.Cost, p.ColUpper = append(p.Cost, random.Float64()-0.1), append(p.ColUpper, upper)
	}
	for i, activity := range p.RowLower {
		p.RowUpper[i] = activity + float64(i%2)
	}
	return p
}
