// Package primaldual is the parallel primal-dual simplex method of Klabjan,
// Johnson and Nemhauser (2000), for problems with far more columns than rows.
//
// It keeps a feasible dual vector π. In a major iteration each of the p ranks
// solves a subproblem of its own, whose duals ρ need not be feasible; π moves to
// the best feasible combination of itself and the p vectors ρ; and each
// subproblem is refilled with columns drawn by their reduced costs under π. So π
// gives a rising lower bound, and the subproblems give a falling upper one.
//
// A closed gap proves a point optimal, but not its basis. So a subproblem also
// gets the columns that violate its own ρ, and the method ends when there are none.
package primaldual

import (
	"math"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/simplex/step"
)

// run is one rank's part in a solve. All but the subproblem is the same on every rank.
type run struct {
	comm    comm.Comm
	pool    *sifting.Pool
	options *sifting.Options
	sub     *sifting.Subproblem
	budget  budget

	// pi is feasible if its bound is finite. Otherwise the problem has no feasible
	// duals, and so no optimum, and pi only ranks the columns.
	pi    []float64
	bound float64

	major  int
	rows   perturbedRows
	draw   draw
	trials []trial // best first
	gap    float64
}

// Solve solves a problem. Every rank must call it, and rank 0 gets the solution.
func Solve(c comm.Comm, p *sifting.Problem, o *sifting.Options) (*sifting.Solution, error) {
	r, err := newRun(c, p, o)
	if err != nil {
		return nil, err
	}
	if err := r.start(); err != nil {
		return nil, err
	}
	for {
		if solution, err := r.iterate(); solution != nil || err != nil {
			return solution, err
		}
	}
}

func newRun(c comm.Comm, p *sifting.Problem, o *sifting.Options) (*run, error) {
	pool, err := sifting.NewPool(c, p, o.Control)
	if err != nil {
		return nil, err
	}
	r := &run{
		comm: c, pool: pool, options: o, rows: perturbedRows{problem: p}, draw: newDraw(len(p.RowLower)),
		pi: make([]float64, len(p.RowLower)), bound: math.Inf(-1), gap: math.Inf(1),
	}
	if o.Start == nil {
		r.rows.setWidth(firstWidth)
	} else {
		r.rows.setWidth(0) // it would only lead away from the basis
	}
	r.sub = sifting.NewSubproblem(r.rows.lower, r.rows.upper, pool.Home, o)
	return r, nil
}

// iterate makes a major iteration, and returns the solution if it was the last.
func (r *run) iterate() (*sifting.Solution, error) {
	r.major++
	if err := r.solveSubproblems(); err != nil {
		return nil, err
	}
	best := &r.trials[0]
	if !best.status.IsVerdict() {
		return r.share(best.rank, r.sub.Result())
	}
	violators, settled, err := r.priceTrials()
	if err != nil {
		return nil, err
	}
	if settled && !best.artificial && !r.rows.isPerturbed() {
		r.report(best.status == lp.Optimal)
		return r.share(best.rank, r.sub.Result())
	}
	if err := r.improveDuals(r.trialDuals()); err != nil {
		return nil, err
	}
	if stop, err := r.isStopped(); stop || err != nil {
		return nil, err
	}
	r.report(false)
	r.sub.Shrink(0)
	r.sub.DropArtificials(settled)
	r.sub.Add(violators)
	if err := r.adapt(settled); err != nil {
		return nil, err
	}
	return nil, r.refill()
}

// isStopped reports whether any rank's context has ended. They then skip to the
// subproblems, whose solves end the method.
func (r *run) isStopped() (bool, error) {
	stop := []float64{float64(r.options.Control.Stopped())}
	err := comm.AllReduce(r.comm, stop, math.Max)
	return stop[0] != float64(step.Running), err
}

func (r *run) share(owner int, s *sifting.Solution) (*sifting.Solution, error) {
	return sifting.Broadcast(r.comm, len(r.pi), owner, s)
}

// pricedTrials is the most subproblems whose duals get a pass of their own.
// The passes run one after another, so more would undo the gain from more ranks.
const pricedTrials = 4

// priceTrials returns columns that would change this rank's verdict, and reports
// whether the best subproblem is sure to have none.
func (r *run) priceTrials() (violators []sifting.Member, settled bool, err error) {
	open := []float64{0}
	for place, t := range r.trials[:min(len(r.trials), pricedTrials)] {
		if t.status == lp.Unbounded {
			continue
		}
		err := r.pool.Lead(t.rank, func() (err error) {
			violators, err = r.pool.Ask(r.sub.Query(r.pi, r.draw.size/2))
			if place == 0 && (len(violators) > 0 || r.options.Control.Stopped() != step.Running) {
				open[0] = 1
			}
			return err
		})
		if err != nil {
			return nil, false, err
		}
	}
	err = comm.AllReduce(r.comm, open, comm.Sum)
	return violators, open[0] == 0, err
}

// adapt fits the size of the subproblems and the perturbation to the gap.
func (r *run) adapt(settled bool) (err error) {
	objective := r.trials[0].objective
	gap := (objective - r.bound) / max(1, math.Abs(objective))
	r.draw.resize(r.gap, gap)
	r.gap = gap
	if r.rows.isPerturbed() && (settled || gap < perturbedGap) {
		r.rows.shrink()
		r.sub.SetRows(r.rows.lower, r.rows.upper)
		if r.hasFeasibleDuals() {
			r.bound, _, err = r.pool.DualBound(r.pi, r.rows.lower, r.rows.upper)
		}
	}
	return err
}

func (r *run) hasFeasibleDuals() bool { return !math.IsInf(r.bound, -1) }

// report shows the gap. The duals of an optimal last subproblem close it.
func (r *run) report(optimal bool) {
	best := &r.trials[0]
	if optimal {
		r.bound = best.objective
	}
	if r.options.Report != nil && r.comm.Rank() == 0 {
		r.options.Report(sifting.Progress{Objective: best.objective, Bound: r.bound, Basis: r.sub.Basis})
	}
}
