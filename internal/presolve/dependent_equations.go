package presolve

import (
	"math"

	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/sparse"
)

// An equation that is a combination of others, its right-hand side included, is
// a redundant row. Inconsistent ones stay, for the simplex method to prove.

// The factorisation may touch this many entries. The cap keeps it short enough
// to run without a look at the context.
const (
	dependencyBaseWork     = 1 << 20
	dependencyWorkPerEntry = 1000
	dependencyMaxWork      = 40 << 20
)

// removeDependentEquations reports whether it found any to remove.
func (w *workspace) removeDependentEquations() bool {
	equations := w.entangledEquations()
	if len(equations) == 0 || w.halted() {
		return false
	}
	a := w.transposedEquations(equations)
	limit := min(dependencyBaseWork+dependencyWorkPerEntry*int64(a.Nonzeros()), dependencyMaxWork)
	dependent := lu.DependentColumns(&a, limit)
	for _, k := range dependent {
		w.removeRedundantRow(equations[k])
	}
	return len(dependent) > 0
}

// entangledEquations returns the equations that are left when those with a
// column to themselves, which no combination can cancel, are peeled off.
func (w *workspace) entangledEquations() []int32 {
	// For each column, the number of remaining equations and the XOR of their
	// indices, which names the last one.
	type tally struct{ count, rows int32 }
	tallies := make([]tally, len(w.cols))
	remains := make([]bool, len(w.rows))
	for i := range w.rows {
		remains[i] = !w.rows[i].removed && w.rows[i].isPoint()
	}
	for _, e := range w.a.entries {
		if e.value != 0 && remains[e.row] {
			tallies[e.col] = tally{tallies[e.col].count + 1, tallies[e.col].rows ^ e.row}
		}
	}
	var private []int32
	for j := range tallies {
		for private = append(private, int32(j)); len(private) > 0; {
			t := tallies[*pop(&private)]
			if t.count != 1 {
				continue
			}
			remains[t.rows] = false
			for _, at := range w.a.row(t.rows) {
				k := w.a.entries[at].col
				if tallies[k] = (tally{tallies[k].count - 1, tallies[k].rows ^ t.rows}); tallies[k].count == 1 {
					private = append(private, k)
				}
			}
		}
	}
	var equations []int32
	for i, ok := range remains {
		if ok {
			equations = append(equations, int32(i))
		}
	}
	return equations
}

// transposedEquations returns a matrix with a column for each equation, and the
// right-hand sides as a last row. Its columns and then its rows are scaled to a
// largest entry near one, since the factorisation takes tiny entries for zero.
func (w *workspace) transposedEquations(equations []int32) sparse.Matrix {
	nonzeros := len(equations)
	for _, i := range equations {
		nonzeros += int(w.a.rowCount(i))
	}
	rhsRow := int32(len(w.cols))
	a := sparse.NewMatrix(len(w.cols)+1, len(equations), nonzeros)
	for _, i := range equations {
		scale := unitScale(w.largest(w.a.row(i)))
		for _, at := range w.a.row(i) {
			a.Push(w.a.entries[at].col, scale*w.a.entries[at].value)
		}
		if rhs := w.rows[i].lo; rhs != 0 {
			a.Push(rhsRow, scale*rhs)
		}
		a.EndColumn()
	}
	compactAndScaleRows(&a)
	return a
}

// compactAndScaleRows drops a's empty rows and scales the others.
func compactAndScaleRows(a *sparse.Matrix) {
	scale, newRow := make([]float64, a.Rows), make([]int32, a.Rows)
	for k, i := range a.Index {
		scale[i] = max(scale[i], math.Abs(a.Value[k]))
	}
	a.Rows = 0
	for i, largest := range scale {
		if largest > 0 {
			scale[i], newRow[i] = unitScale(largest), int32(a.Rows)
			a.Rows++
		}
	}
	for k, i := range a.Index {
		a.Index[k], a.Value[k] = newRow[i], scale[i]*a.Value[k]
	}
}

// unitScale returns the power of two that takes size into [1, 2).
func unitScale(size float64) float64 {
	_, exponent := math.Frexp(size)
	return math.Ldexp(1, 1-exponent)
}
