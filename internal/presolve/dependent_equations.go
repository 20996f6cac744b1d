package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/sparse"
)

// An equation that is a combination of others, its right-hand side included, is
// a redundant row. Inconsistent ones stay, for the simplex method to prove.
//
// The search is for multipliers y with yᵀA = 0 and yᵀb = 0. Two linear passes
// settle most of it. A column with one entry makes that equation's multiplier
// zero. A column with two entries of one size ties two multipliers together, up
// to sign, so that those equations can be added up; this collapses a network to
// one sum. Only the sums go to the factorisation.

// The factorisation may touch this many entries. The cap keeps it short enough
// to run without a look at the context.
const (
	dependencyBaseWork     = 1 << 20
	dependencyWorkPerEntry = 1000
	dependencyMaxWork      = 40 << 20
)

type dependencySearch struct {
	*workspace
	// open marks the equations that are neither ruled out nor in a sum yet.
	open    []bool
	tallies []tally
	// sums has a column for each sum of equations, with the right-hand side in
	// its last row, and longest names the equation of each that is best removed.
	sums    sparse.Matrix
	longest []int32

	members []term // the equations of the current sum, with their signs
	dense   []float64
	touched []int32
}

// tally counts a column's entries in the equations that are not ruled out. The
// XOR of their rows names the last one, or the partner of one of two.
type tally struct{ count, rows int32 }

func (w *workspace) removeDependentEquations() {
	s := dependencySearch{workspace: w}
	s.tallyEquations()
	s.ruleOutBySingletons()
	s.sumTiedEquations()
	if len(s.longest) == 0 || !allFinite(s.sums.Value) || w.halted() {
		return
	}
	compactAndScaleRows(&s.sums)
	limit := min(dependencyBaseWork+dependencyWorkPerEntry*int64(s.sums.Nonzeros()), dependencyMaxWork)
	for _, k := range lu.DependentColumns(&s.sums, limit) {
		w.removeRedundantRow(s.longest[k])
	}
}

func (s *dependencySearch) tallyEquations() {
	s.open, s.tallies = make([]bool, len(s.rows)), make([]tally, len(s.cols))
	for i := range s.rows {
		s.open[i] = !s.rows[i].removed && s.rows[i].isPoint()
	}
	for _, e := range s.a.entries {
		if e.value != 0 && s.open[e.row] {
			s.tallies[e.col].count++
			s.tallies[e.col].rows ^= e.row
		}
	}
}

// ruleOutBySingletons closes the equations with a column to themselves, which
// may leave other columns with a single equation in turn.
func (s *dependencySearch) ruleOutBySingletons() {
	var columns []int32
	for j := range s.liveColumns {
		for columns = append(columns, j); len(columns) > 0; {
			last := len(columns) - 1
			only := s.tallies[columns[last]]
			if columns = columns[:last]; only.count != 1 {
				continue
			}
			s.open[only.rows] = false
			for _, at := range s.a.row(only.rows) {
				k := s.a.entries[at].col
				s.tallies[k].rows ^= only.rows
				if s.tallies[k].count--; s.tallies[k].count == 1 {
					columns = append(columns, k)
				}
			}
		}
	}
}

func (s *dependencySearch) sumTiedEquations() {
	s.sums = sparse.NewMatrix(len(s.cols)+1, 0, 0)
	s.dense = make([]float64, len(s.cols))
	for i := int32(0); int(i) < len(s.open) && !s.halted(); i++ {
		if s.open[i] {
			s.storeSum(s.sumFrom(i))
			s.longest = append(s.longest, slices.MaxFunc(s.members, func(a, b term) int {
				return cmp.Compare(s.a.rowCount(a.index), s.a.rowCount(b.index))
			}).index)
		}
	}
}

// sumFrom adds up the first equation and all that are tied to it, in dense, and returns
// the sum's right-hand side.
func (s *dependencySearch) sumFrom(first int32) float64 {
	var rhs, size float64
	s.open[first] = false
	s.members = append(s.members[:0], term{first, 1})
	for next := 0; next < len(s.members); next++ { //nolint:intrange // The members grow meanwhile.
		i, sign := s.members[next].index, s.members[next].value
		rhs += sign * s.rows[i].lo
		size = max(size, math.Abs(s.rows[i].lo), s.rows[i].shifted)
		for _, at := range s.a.row(i) {
			e := s.a.entries[at]
			s.accumulate(e.col, sign*e.value)
			if t := s.tallies[e.col]; t.count == 2 && s.open[t.rows^i] {
				s.tie(t.rows^i, e.col, sign*e.value)
			}
		}
	}
	return snap(rhs, size)
}

func (s *dependencySearch) accumulate(j int32, value float64) {
	if s.dense[j] == 0 {
		s.dense[j], s.touched = value, append(s.touched, j)
		return
	}
	s.dense[j], _ = eliminated(s.dense[j], -value)
}

// tie takes equation i into the sum if it can cancel that value in column j.
func (s *dependencySearch) tie(i, j int32, value float64) {
	if sign := -value / s.a.entries[s.a.find(i, j)].value; math.Abs(sign) == 1 {
		s.open[i] = false
		s.members = append(s.members, term{i, sign})
	}
}

// storeSum moves dense into a new column of sums. It scales the largest entry
// to about one, since the factorisation takes tiny entries for zero.
func (s *dependencySearch) storeSum(rhs float64) {
	largest := 0.0
	for _, j := range s.touched {
		largest = max(largest, math.Abs(s.dense[j]))
	}
	scale := unitScale(largest)
	for _, j := range s.touched {
		if value := scale * s.dense[j]; value != 0 {
			s.sums.Push(j, value)
		}
		s.dense[j] = 0
	}
	if rhs *= scale; rhs != 0 {
		s.sums.Push(int32(len(s.cols)), rhs)
	}
	s.sums.EndColumn()
	s.touched = s.touched[:0]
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
	const maxExponent = 1023 // a subnormal size needs more than float64 holds
	_, exponent := math.Frexp(size)
	return math.Ldexp(1, min(1-exponent, maxExponent))
}
