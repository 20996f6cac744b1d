package primaldual

import (
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/wide"
)

// start finds feasible duals, and forms the first subproblems.
func (r *run) start() error {
	var err error
	if r.options.Start != nil {
		r.sub.SetStart(r.options.Start)
		err = r.findFeasibleDuals(0)
	} else {
		err = r.startFromEstimate()
	}
	if err != nil {
		return err
	}
	return r.shareBudget()
}

const (
	// artificialPrice is the cost of an artificial column, in typical duals.
	artificialPrice = 100
	// unjamming is how far the first π steps back from zero, in typical duals.
	unjamming = 1e-3
)

// startAtRandom gives each subproblem random columns, and artificial ones that make it feasible.
func (r *run) startAtRandom() error {
	for rank := range r.comm.Size() {
		err := r.pool.Lead(rank, func() (err error) {
			r.sub.Members, err = r.pool.Ask(sifting.Query{Rule: sifting.Random, Count: r.draw.size, Seed: rank})
			return err
		})
		if err != nil {
			return err
		}
	}
	typical := []float64{sifting.DualScale(r.sub.Members)}
	if err := r.shareDuals(typical); err != nil {
		return err
	}
	r.sub.AddArtificials(artificialPrice * typical[0])
	return r.findFeasibleDuals(unjamming * typical[0])
}

// startFromEstimate moves feasible duals as near to estimated ones as they can
// go, and gives each subproblem the estimate's basis and columns drawn by those duals.
func (r *run) startFromEstimate() error {
	var estimate *sifting.Solution
	err := r.pool.Lead(0, func() error {
		p := r.pool.Problem
		s := sifting.NewSubproblem(p.RowLower, p.RowUpper, r.pool.Home, r.options)
		duals, err := s.Estimate(r.pool)
		estimate = s.Result()
		estimate.RowDual = duals
		return err
	})
	if err == nil {
		estimate, err = r.share(0, estimate)
	}
	if err != nil {
		return err
	}
	if estimate.RowDual == nil {
		return r.startAtRandom()
	}
	r.sub.SetStart(estimate)
	if stop, err := r.isStopped(); stop || err != nil {
		return err
	}
	r.sub.Rough = true // the perturbed rows are not those of the guess
	if err := r.findFeasibleDuals(sifting.DualScale(estimate.Support)); err != nil {
		return err
	}
	if err := r.improveDuals([][]float64{estimate.RowDual}); err != nil {
		return err
	}
	if stop, err := r.isStopped(); stop || err != nil {
		return err
	}
	return r.refill()
}

// findFeasibleDuals sets π, if the problem has feasible duals. It tries random
// duals of the given size below zero: with no negative cost or entry they are
// feasible, and not jammed against the columns that cost nothing. Then it tries
// zero, and last it solves for some.
func (r *run) findFeasibleDuals(size float64) error {
	stepBack := slices.Clone(r.pi)
	for i := range stepBack {
		stepBack[i] = -size * (1 + wide.Chance(i, 0)) / 2
	}
	for _, duals := range [][]float64{stepBack, r.pi} {
		if err := r.offerDuals(duals); err != nil || r.hasFeasibleDuals() {
			return err
		}
	}
	return r.solveForFeasibleDuals()
}

// solveForFeasibleDuals sifts the problem with its finite bounds moved to zero.
// Its feasible duals are those of the problem, and it has an optimum unless
// there are none.
func (r *run) solveForFeasibleDuals() error {
	p := r.pool.Problem
	cone := &sifting.Problem{
		RowLower: wide.ConeBounds(p.RowLower), RowUpper: wide.ConeBounds(p.RowUpper),
		All: p.All.Cone(), Distinct: p.Distinct.Cone(),
	}
	options := *r.options
	options.Start, options.NoEstimate, options.Report = nil, true, nil
	if report := options.Control.Report; report != nil {
		defer func() { options.Control.Report = report }()
		options.Control.Report = func(progress simplex.Progress) {
			progress.Basis = nil // it is of no use to the problem
			report(progress)
		}
	}
	solution, err := sifting.Solve(r.comm, cone, &options)
	if err != nil {
		return err
	}
	duals := slices.Clone(r.pi)
	if solution != nil && solution.Status == lp.Optimal {
		duals = solution.RowDual
	}
	if err := r.shareDuals(duals); err != nil {
		return err
	}
	return r.offerDuals(duals)
}
