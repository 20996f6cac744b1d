package lshaped

import (
	"context"
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// tolerance is that of the scenarios and the master. It is finer than the simplex
// method's, so that what is optimal here is safely so there.
const tolerance = 1e-9

// lenientTolerance is for a scenario whose rounding exceeds that, or that is infeasible
// by so little that its barrier might not move the next point.
const lenientTolerance = simplex.DefaultTolerance / 2

// recourse solves the scenarios of one rank. It numbers them as its share does.
type recourse struct {
	stages       *lp.Stages
	first, total int
	reader       *lp.ScenarioReader
	control      *simplex.Control // counts this rank's pivots
	marks        []simplex.Bookmark
	seed         seed
	trail        trail
	solvers      map[size]*scenarioSolver

	x       []float64
	shift   []float64 // T x
	shiftOf int       // a scenario with that T, or -1
	duals   []float64

	// The last scenario solved, and its solver.
	scenario *lp.Recourse
	solver   *scenarioSolver
}

type size struct{ rows, cols int }

// seed is the bookmark from which scenarios of its size make their first solve.
type seed struct {
	size size
	mark simplex.Bookmark
}

// scenarioSolver serves all scenarios of one size.
type scenarioSolver struct {
	*simplex.Series
	problem  lp.Problem
	pivot    *simplex.Pivot
	matrixOf int // a scenario with its W
}

func newRecourse(ctx context.Context, share *lp.Stages, first, total int) *recourse {
	return &recourse{
		stages: share, first: first, total: total, reader: share.Reader(), control: simplex.NewControl(ctx),
		marks: make([]simplex.Bookmark, share.Count()), solvers: map[size]*scenarioSolver{},
	}
}

// owns reports whether the rank has a scenario, which is numbered among all.
func (r *recourse) owns(s int) bool { return s >= r.first && s < r.first+r.stages.Count() }

func (r *recourse) size(s int) size {
	template := r.stages.Template(s)
	return size{template.Rows(), template.Cols()}
}

// moveTo fixes the first stage.
func (r *recourse) moveTo(x []float64) { r.x, r.shiftOf = x, -1 }

// solve solves scenario s from its last basis.
func (r *recourse) solve(s int) lp.Status {
	r.load(s)
	mark := &r.marks[s]
	if mark.Basis == nil && r.seed.size == r.size(s) {
		mark.CopyFrom(&r.seed.mark)
	}
	status := r.solver.Solve(mark)
	if status == lp.NumericalTrouble || status == lp.Infeasible && r.farkasMargin() < math.Sqrt(lenientTolerance) {
		r.solver.Tolerance = lenientTolerance
		status = r.solver.Solve(mark)
		r.solver.Tolerance = tolerance
	}
	return status
}

// visit factorises a basis of scenario s. It reports false if the run must stop.
func (r *recourse) visit(s int, basis step.PackedBasis) bool {
	r.load(s)
	r.solver.Visit(&simplex.Bookmark{Basis: basis})
	return r.control.Stopped() == step.Running
}

// load gives scenario s to the solver of its size, with T x taken off its row bounds.
func (r *recourse) load(s int) {
	r.scenario = r.reader.Read(s)
	if r.shiftOf < 0 || !r.stages.Share(s, r.shiftOf, lp.PartT) {
		r.shift, r.shiftOf = sparse.Zeroed(r.shift, r.scenario.Rows()), s
		addProduct(r.shift, &r.scenario.T, r.x)
	}
	if r.solver = r.solvers[r.size(s)]; r.solver == nil {
		r.solver = newScenarioSolver(r.scenario, s, r.control)
		r.solvers[r.size(s)] = r.solver
	}
	p := &r.solver.problem
	p.A, p.Cost, p.ColLower, p.ColUpper = r.scenario.A, r.scenario.Cost, r.scenario.ColLower, r.scenario.ColUpper
	if places, _ := r.stages.Changes(s, lp.PartW); len(places) > 0 || !r.stages.Share(s, r.solver.matrixOf, lp.PartW) {
		r.solver.matrixOf = s
		r.solver.MatrixChanged()
	}
	for i, shift := range r.shift {
		p.RowLower[i], p.RowUpper[i] = r.scenario.RowLower[i]-shift, r.scenario.RowUpper[i]-shift
	}
}

func newScenarioSolver(scenario *lp.Recourse, s int, control *simplex.Control) *scenarioSolver {
	v := &scenarioSolver{problem: scenario.Problem, matrixOf: s}
	v.problem.Offset, v.problem.RowLower, v.problem.RowUpper = 0, make([]float64, scenario.Rows()), make([]float64, scenario.Rows())
	v.Series = simplex.NewSeries(&v.problem, control)
	v.Tolerance, v.pivot = tolerance, v.NewPivot()
	return v
}

// addProduct adds a·x to sum.
func addProduct(sum []float64, a *sparse.Matrix, x []float64) {
	for j, v := range x {
		rows, values := a.Column(j)
		kernel.ScatterAxpy(sum, rows, values, v)
	}
}

// addGradient adds weight times the slope -Tᵀπ of the last scenario's value.
func (r *recourse) addGradient(slope []float64, weight float64) {
	s := r.solver
	r.duals = append(r.duals[:0], s.Reduced[s.N:]...) // the logicals' reduced costs are -π
	for _, j := range s.Basic {
		if int(j) >= s.N {
			r.duals[int(j)-s.N] = 0
		}
	}
	r.addSlope(slope, r.duals, weight)
}

// addSlope adds weight·Tᵀy to a slope.
func (r *recourse) addSlope(slope, y []float64, weight float64) {
	t := &r.scenario.T
	for j := range slope {
		product := 0.0
		for at := t.Start[j]; at < t.Start[j+1]; at++ {
			product += y[t.Index[at]] * t.Value[at]
		}
		slope[j] += float64(weight * product) // not fused, so that a sum may go on at another rank
	}
}

// setBarrier sets a plane that is positive at x, and at most zero wherever the last
// scenario is feasible.
func (r *recourse) setBarrier(barrier *plane) {
	barrier.clear()
	barrier.value = r.farkasMargin()
	r.addSlope(barrier.slope, r.solver.Farkas, -1)
}

// farkasMargin returns by how much the ray y proves the last scenario infeasible: the
// least y·r within the row bounds, less the greatest (Wᵀy)·z within the column bounds.
func (r *recourse) farkasMargin() (margin float64) {
	p, y := &r.solver.problem, r.solver.Farkas
	for i, v := range y {
		margin += leastProduct(v, p.RowLower[i], p.RowUpper[i])
	}
	for j := range p.Cols() {
		if least := leastProduct(-r.solver.ColumnDot(y, int32(j)), p.ColLower[j], p.ColUpper[j]); !math.IsInf(least, 0) {
			margin += least // a product that meets no bound is rounding noise
		}
	}
	return margin
}

// leastProduct returns the least of a·v for v within the bounds.
func leastProduct(a, lower, upper float64) float64 {
	switch {
	case a > 0:
		return a * lower
	case a < 0:
		return a * upper
	default:
		return 0
	}
}
