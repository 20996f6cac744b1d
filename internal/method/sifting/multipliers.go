package sifting

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// multipliers is the method of multipliers, on the augmented Lagrangian
//
//	c·x + π·(r - Ax) + μ/2 ‖r - Ax‖²
//
// with x and r within the bounds of the columns and the rows. A step minimises
// over each x_j in turn and then over r, and moves π along the subgradient
// r - Ax. Unlike plain subgradient steps it needs no upper bounds, and x comes
// near enough to an optimum to suggest a basis.
type multipliers struct {
	steps   int
	penalty float64   // μ
	pi, r   []float64 // by row
	y       []float64 // π + μ(r - Ax), under which c - Aᵀy is the gradient

	problem   *lp.Problem
	x, stride []float64 // by column; the stride is 1/(μ‖a‖²)
}

// damping shortens the move of π, as one sweep is far from a minimum over x.
const damping = 0.5

func newMultipliers(rows int, penalty float64) *multipliers {
	return &multipliers{penalty: penalty, pi: make([]float64, rows), r: make([]float64, rows), y: make([]float64, rows)}
}

// load keeps π, and goes on with other columns at their members' values.
func (m *multipliers) load(p *lp.Problem, members []Member) {
	m.problem, m.x, m.stride = p, m.x[:0], m.stride[:0]
	clear(m.r)
	for k := range members {
		c, square := &members[k], 0.0
		for e, v := range c.Values {
			square += v * v
			m.r[c.Rows[e]] += v * c.Value
		}
		m.x, m.stride = append(m.x, c.Value), append(m.stride, 1/(m.penalty*max(square, 1)))
	}
	for i := range m.y {
		m.y[i] = m.pi[i]
		m.minimiseRow(i)
	}
}

func (m *multipliers) step() {
	m.steps++
	m.minimiseColumns()
	for i := range m.y {
		m.minimiseRow(i)
		move := damping * (m.y[i] - m.pi[i])
		if math.Abs(move) > leastMove {
			m.pi[i] += move
			m.y[i] += move
		}
	}
}

// leastMove keeps a dual that dies away out of the subnormal numbers, which are slow.
const leastMove = 1e-30

func (m *multipliers) minimiseColumns() {
	p, y := m.problem, m.y
	for j, old := range m.x {
		rows, values := p.A.Column(j)
		values = values[:len(rows)]
		gradient := p.Cost[j]
		for e, i := range rows {
			gradient -= values[e] * y[i]
		}
		if x := clamp(old-gradient*m.stride[j], p.ColLower[j], p.ColUpper[j]); x != old {
			m.x[j] = x
			change := m.penalty * (x - old)
			for e, i := range rows {
				y[i] -= values[e] * change
			}
		}
	}
}

func (m *multipliers) minimiseRow(i int) {
	r := clamp(m.r[i]-m.y[i]/m.penalty, m.problem.RowLower[i], m.problem.RowUpper[i])
	m.y[i] += m.penalty * (r - m.r[i])
	m.r[i] = r
}

func clamp(x, lower, upper float64) float64 {
	if x < lower {
		return lower
	}
	if x > upper {
		return upper
	}
	return x
}
