package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// A crossover finds a basis from an estimate of the solution (Megiddo 1991). The
// estimate is exactly optimal for a problem with slightly shifted bounds and costs.
// From the basis of logicals, two kinds of push keep it so:
//
//	value  a nonbasic variable between its bounds goes to one, or enters the basis
//	dual   a basic variable's reduced cost goes to zero, or it leaves the basis
//
// That ends at an optimal basis of the shifted problem, after at most one pivot for
// each variable. The simplex method then takes back the shifts.
type crossover struct {
	*Solver
	value, reduced []float64 // of the estimate, by variable
	position       []int32   // of each basic variable
	wantedPivot    float64
	putOff         []int32 // columns whose pivots were smaller
}

// The pushes have a far larger least pivot and tolerance than usual. What those spoil is
// of the size of the estimate's errors, and an ill-conditioned basis would spoil more.
const minPushPivot, pushTolerance = 1e-5, 1e-5

// A column with a small pivot nearly depends on those before it. It waits for a later pass,
// which wants less. Taken at once, it would hide the rank of the estimate's columns, and the
// basis would magnify the shifts into large infeasibilities.
const firstWantedPivot, wantedPivotFall = 0.1, 10

// CrossOver solves the problem of a new solver from estimates of the columns' values,
// which are within their bounds, and of the rows' duals.
func (s *Solver) CrossOver(values, duals []float64) lp.Status {
	n := s.N + s.M
	c := crossover{Solver: s, value: make([]float64, n), reduced: make([]float64, n), position: make([]int32, n)}
	copy(c.value, values)
	for j, x := range values {
		rows, entries := s.A.Column(j)
		for k, i := range rows {
			c.value[s.N+int(i)] -= entries[k] * x
		}
	}
	for j := range s.Variables() {
		c.reduced[j] = s.Cost[j] - s.ColumnDot(duals, j)
	}
	s.AdoptEstimate(c.value, c.reduced)
	tolerance := s.Tolerance
	s.Tolerance = pushTolerance
	pushed := c.pushValues() && c.pushDuals()
	if s.Tolerance = tolerance; !pushed {
		return s.Limit
	}
	return s.SolveShifted(s)
}

// byFalling sorts variables by a falling key.
func byFalling(variables []int32, key func(int32) float64) {
	slices.SortFunc(variables, func(j, k int32) int { return cmp.Or(cmp.Compare(key(k), key(j)), cmp.Compare(j, k)) })
}

// pushValues begins with the columns farthest from their bounds, which are the likeliest
// to stay basic. It reports false if it was stopped.
func (c *crossover) pushValues() bool {
	room := func(j int32) float64 { return min(c.value[j]-c.Lower[j], c.Upper[j]-c.value[j]) }
	var inside []int32
	for j := range int32(c.N) {
		if room(j) > 0 {
			inside, c.Value[j] = append(inside, j), c.value[j]
		} else {
			c.Place(j, c.value[j] == c.Upper[j])
		}
	}
	byFalling(inside, room)
	defer c.slices[0].pricer.invalidate()
	for c.wantedPivot = firstWantedPivot; len(inside) > 0; c.wantedPivot /= wantedPivotFall {
		if !c.pushEach(inside, c.rebuildValues, c.pushValue) {
			return false
		}
		inside, c.putOff = c.putOff, nil
	}
	return true
}

// pushEach pushes the variables in turn, and reports false if it was stopped.
func (c *crossover) pushEach(variables []int32, rebuild func(), push func(int32)) bool {
	for k, j := range variables {
		if k == 0 || c.AfterPivot(1) != step.Pivoted {
			c.Factorize()
			rebuild()
		}
		if !c.MayPivot() {
			return false
		}
		push(j)
	}
	return true
}

// rebuildValues holds each basic variable with a reduced cost on its bound.
func (c *crossover) rebuildValues() {
	c.ComputePrimal()
	c.LoadBasicBounds()
	for r, j := range c.Basic {
		if c.reduced[j] != 0 {
			c.BasicLower[r], c.BasicUpper[r] = c.value[j], c.value[j]
		}
	}
}

func (c *crossover) pushValue(q int32) {
	if c.IsBasic[q] {
		return
	}
	p := c.pivot
	c.SetColumn(p, q)
	c.Ftran(p.Column)
	move, blocked := c.Enter(&c.breakpoints, q, p.Column.Result, minPushPivot)
	if !blocked {
		return
	}
	if math.Abs(p.Column.Result.Value[move.Position]) < c.wantedPivot {
		c.putOff = append(c.putOff, q)
		return
	}
	c.SetRow(p, move.Position)
	c.Factor.HalfBtran(p.Rho)
	if d := c.reduced[p.Leaving]; d != 0 {
		move.AtUpper = d < 0
	}
	c.TakePrimalStep(move, p.Column.Result)
	c.UpdateFactor(p)
}

// pushDuals first takes the reduced cost of each basic variable off its cost, so that
// the basis has the estimated duals. A push gives it back.
func (c *crossover) pushDuals() bool {
	var pending []int32
	for _, j := range c.Basic {
		if c.reduced[j] != 0 {
			pending = append(pending, j)
			c.Cost[j] -= c.reduced[j]
		}
	}
	byFalling(pending, func(j int32) float64 { return math.Abs(c.reduced[j]) })
	return c.pushEach(pending, c.rebuildDuals, c.pushDual)
}

func (c *crossover) rebuildDuals() {
	c.ComputeDual()
	for r, j := range c.Basic {
		c.position[j] = int32(r)
	}
}

// pushDual raises the cost of j by d, which lowers the reduced costs by d·α, as far as
// they keep their signs. If one blocks, j leaves with the rest as its reduced cost.
func (c *crossover) pushDual(j int32) {
	if !c.IsBasic[j] {
		return
	}
	p, all, d := c.pivot, c.slices[0], c.reduced[j]
	c.SetRow(p, c.position[j])
	c.Btran(p.Rho)
	// With no slope to spend, the ratio test flips no bound.
	c.PriceSlice(all, p.Rho.Result, math.Copysign(0, d))
	if c.work += all.Work; all.breakpoints.Reach >= math.Abs(d) {
		c.Cost[j] += d
		all.row.AddTo(c.Reduced, -d)
		return
	}
	q, _ := c.ChooseEntering(&all.breakpoints)
	c.SetColumn(p, q)
	c.Ftran(p.Column)
	if p.RowEntry = all.row.Value[q]; math.Abs(p.RowEntry) < minPushPivot || !step.PivotsAgree(p.ColumnEntry(), p.RowEntry, 0) {
		return
	}
	p.DualStep = c.Reduced[q] / p.RowEntry
	c.UpdateSlice(all, p.DualMove)
	c.Cost[j] += d
	c.Reduced[j] += d
	c.Exchange(p.Position, q, d < 0)
	c.Control.Iterations++
	c.UpdateFactor(p)
}
