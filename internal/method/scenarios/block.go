package scenarios

import (
	"slices"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// block is a scenario, or the root, with its part of the basis.
type block struct {
	*step.State
	number, firstID int32
	w               *recourse
	t               *technology

	// By position. Columns has those of B: the basic variables and the fillers.
	columns []int32
	weights []float64 // of steepest edge: ‖ρ‖² within the block
	rhs     []float64 // -N y_N, with each row at the position that the factors give it

	factor    lu.Packed
	factored  bool
	careful   bool    // its factorisations favour stability
	vacancies []int32 // the slots of its links

	// valued and rated are the versions of x for which BasicValue, and the position
	// of the greatest merit, were computed. They are 0 after a change to the block.
	valued, rated int64
	best          int32
	merit         float64

	row step.BlockRow
	// rowOf is the position of whose ρ the row is a multiple, or None.
	rowOf int32
}

// scratch is the storage that a rank's blocks take turns with.
type scratch struct {
	factors map[factorKind]*lu.Factor
	// By position, by row and by variable of a block.
	column, other, rho, row sparse.Vector
	link                    sparse.Vector // by entry of x
	floats                  []float64
	ints                    []int32
}

type factorKind struct {
	rows    int
	careful bool
}

// maxFactors bounds the scratch of a rank whose blocks have many sizes.
const maxFactors = 16

func (s *scratch) factor(rows int, careful bool) *lu.Factor {
	kind := factorKind{rows, careful}
	f := s.factors[kind]
	if f == nil {
		if s.factors == nil || len(s.factors) == maxFactors {
			s.factors = map[factorKind]*lu.Factor{}
		}
		f = lu.New(rows)
		for tighter := careful; tighter; {
			tighter = f.Tighten()
		}
		s.factors[kind] = f
	}
	return f
}

// zeroed gives v so many places, all zero.
func zeroed(v *sparse.Vector, places int) *sparse.Vector {
	v.Value, v.Index = sparse.Zeroed(v.Value, places), sparse.Resize(v.Index, places)[:0]
	return v
}

func (b *block) isVacant(r int32) bool { return b.Basic[r] != b.columns[r] }

// changed discards what was derived from the block's basis.
func (b *block) changed() { b.valued, b.rated, b.rowOf = 0, 0, step.None }

// addColumn adds a multiple of the column of variable j to a right-hand side.
func (b *block) addColumn(rhs []float64, j int32, multiple float64) {
	position := b.factor.PositionOfRow
	if int(j) >= b.N {
		rhs[position[int(j)-b.N]] += multiple
		return
	}
	rows, values := b.w.byColumn.Column(int(j))
	for k, i := range rows {
		rhs[position[i]] += multiple * values[k]
	}
}

// addProduct adds a multiple of a product of T to a right-hand side.
func (b *block) addProduct(rhs []float64, p *product, multiple float64) {
	position, values := b.factor.PositionOfRow, p.values[:len(b.t.rows)]
	for k, i := range b.t.rows {
		rhs[position[i]] += multiple * values[k]
	}
}

func (b *block) computeRHS() {
	clear(b.rhs)
	for j, v := range b.Value {
		if v != 0 {
			b.addColumn(b.rhs, int32(j), -v)
		}
	}
}

// btran solves with the vector c, by position, which it uses up. It returns y by row.
func (e *engine) btran(b *block, c []float64) *sparse.Vector {
	b.factor.Btran(c)
	y := zeroed(&e.scratch.rho, b.M)
	for i, r := range b.factor.PositionOfRow {
		y.Value[i] = c[r]
	}
	y.Relist()
	return y
}

// unitRow returns ρ for a position, by row.
func (e *engine) unitRow(b *block, r int32) *sparse.Vector {
	c := zeroed(&e.scratch.other, b.M).Value
	c[r] = 1
	return e.btran(b, c)
}

// ftranColumn returns B⁻¹ times the column of variable j.
func (e *engine) ftranColumn(b *block, j int32) *sparse.Vector {
	column := zeroed(&e.scratch.column, b.M)
	b.addColumn(column.Value, j, 1)
	b.factor.Ftran(column.Value)
	column.Relist()
	return column
}

// multiply adds a multiple of [W I]ᵀy to a vector by variable.
func (b *block) multiply(sum []float64, y *sparse.Vector, multiple float64) {
	for _, i := range y.Index {
		columns, values := b.w.byRow.Column(int(i))
		kernel.ScatterAxpy(sum, columns, values, multiple*y.Value[i])
		sum[b.N+int(i)] += multiple * y.Value[i]
	}
}

// refresh brings the basic values up to date with x.
func (e *engine) refresh(b *block) {
	if b.valued == e.schur.version {
		return
	}
	b.valued = e.schur.version
	e.visits++
	copy(b.BasicValue, b.rhs)
	b.addProduct(b.BasicValue, b.t.times(&b.t.ofPoint, e.schur.x, e.schur.version), -1)
	b.factor.Ftran(b.BasicValue)
	e.clearVacancies(b, b.BasicValue)
}

// clearVacancies removes the rounding from the places that the links make zero.
func (e *engine) clearVacancies(b *block, byPosition []float64) {
	for _, slot := range b.vacancies {
		byPosition[e.schur.links[slot].position] = 0
	}
}

// factorize factorises B. If that is singular, logicals replace its dependent columns,
// as basic variables or as fillers, and the rank is damaged.
func (e *engine) factorize(b *block) {
	f := e.scratch.factor(b.M, b.careful)
	origin, replaced := f.Factorize(&b.w.byColumn, b.columns, nil)
	f.Pack(&b.factor)
	permute(b.Basic, origin, &e.scratch.ints)
	for _, byPosition := range [...][]float64{b.BasicLower, b.BasicUpper, b.weights} {
		permute(byPosition, origin, &e.scratch.floats)
	}
	for _, slot := range b.vacancies {
		l := &e.schur.links[slot]
		l.position = int32(slices.Index(origin, l.position))
	}
	if replaced > 0 {
		for r, j := range b.Basic {
			if j != b.Spare() {
				b.Basic[r] = b.columns[r]
			}
		}
		b.AdoptBasic()
		b.LoadBasicBounds()
		b.careful, e.damaged = true, true
	}
	b.factored = true
	b.computeRHS()
	b.changed()
}

// permute gives each place of x the entry that its origin had.
func permute[T any](x []T, origin []int32, scratch *[]T) {
	*scratch = append((*scratch)[:0], x...)
	for r, old := range origin {
		x[r] = (*scratch)[old]
	}
}
