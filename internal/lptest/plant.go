package lptest

import (
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// plantOptimum draws a point and multipliers that are complementary to it, and
// sets c = Aᵀy + d.
func (g *generator) plantOptimum() {
	g.drawPoint()
	y, d := g.multipliers(g.rows), g.multipliers(g.cols)
	for j, z := range g.transposeTimes(y) {
		g.cost[j] = z + d[j]
	}
	g.answer = lp.Solution{Status: lp.Optimal, RowDual: y, ColDual: d}
}

// multipliers draws for each variable a multiplier that its active bounds allow.
func (g *generator) multipliers(variables []variable) []float64 {
	m := make([]float64, len(variables))
	for k, v := range variables {
		switch {
		case g.chance(0.1) || (g.kind == Degenerate && g.chance(0.5)):
		case v.lower == v.upper:
			m[k] = g.nonzero(9)
		case v.value == v.lower:
			m[k] = g.positive(9)
		case v.value == v.upper:
			m[k] = -g.positive(9)
		}
	}
	return m
}

// plantUnboundedness draws a feasible point, and opens a ray from it.
func (g *generator) plantUnboundedness() {
	g.drawPoint()
	ray := g.direction(len(g.cols))
	g.openRay(ray)
	g.answer = lp.Solution{Status: lp.Unbounded, Ray: ray}
}

// direction draws a vector whose first entry is 1 or -1, so that a change of one
// coefficient can give a product with it any integer value.
func (g *generator) direction(size int) []float64 {
	v := g.vector(size, 0.4, 3)
	v[0] = g.nonzero(1)
	return v
}

// openRay removes the bounds in the ray's way, and draws costs that fall along it.
func (g *generator) openRay(ray []float64) {
	open := func(variables []variable, step []float64) {
		for k := range variables {
			if step[k] > 0 {
				variables[k].upper = math.Inf(1)
			} else if step[k] < 0 {
				variables[k].lower = math.Inf(-1)
			}
		}
	}
	open(g.cols, ray)
	open(g.rows, g.times(ray))
	g.cost = g.vector(len(g.cols), 0.8, 9)
	g.cost[0] -= ray[0] * (dot(g.cost, ray) + g.positive(5))
}

// plantContradiction draws a point that rests on every bound that a Farkas ray
// meets, which gives the ray a margin of 0, and then moves one bound past it.
func (g *generator) plantContradiction() {
	y := g.direction(len(g.rows))
	if g.kind == BothInfeasible {
		// A ray that leaves these rows and the columns of Aᵀy alone survives the
		// bounds that are set below.
		ray := g.direction(len(g.cols))
		g.cancel(y, func(j int) bool { return ray[j] != 0 })
		for i, step := range g.times(ray) {
			if y[i] != 0 {
				g.a[i][0] -= ray[0] * step
			}
		}
		g.drawPoint()
		g.openRay(ray)
	} else {
		g.cancel(y, func(int) bool { return g.chance(0.5) })
		g.drawPoint()
		g.cost = g.vector(len(g.cols), 0.8, 9)
	}
	for j, z := range g.transposeTimes(y) {
		g.cols[j].rest(-z)
	}
	g.rows[0].value += y[0] * g.positive(5)
	for i := range g.rows {
		g.rows[i].rest(y[i])
	}
	g.answer = lp.Solution{Status: lp.Infeasible, Farkas: y}
}

// cancel changes the first row so that Aᵀy is zero in the chosen columns.
func (g *generator) cancel(y []float64, chosen func(col int) bool) {
	for j, z := range g.transposeTimes(y) {
		if chosen(j) {
			g.a[0][j] -= y[0] * z
		}
	}
}

// rest moves the bound that the multiplier meets to the value.
func (v *variable) rest(multiplier float64) {
	if multiplier > 0 {
		v.lower, v.upper = v.value, max(v.upper, v.value)
	} else if multiplier < 0 {
		v.lower, v.upper = min(v.lower, v.value), v.value
	}
}
