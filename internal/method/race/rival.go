package race

import (
	"math"
	"sync/atomic"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/pdhg"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
)

type standing uint8

const (
	open standing = iota
	hopeless
	promising
	pivoting
	standings
)

const (
	// The estimate is promising once its error would have done for a crossover in two rounds
	// running; in one, the gap may just have changed its sign. Otherwise it is hopeless, unless
	// it has made at most trialSteps, and its least error is within openSteps/steps.
	trialSteps, openSteps = 4000, 100
	// The better the estimate, the shorter the crossover. So it begins at an error of
	// sweepError·(work/sweep)², with the work spent on the estimate, within these limits.
	sweepError, finestError, coarsestError = 6e-4, 1e-6, 1e-2
	// The pivots of a dual that diverges are yet to become dear, so its sweep counts as at
	// least this many steps.
	divergentSweep = 15000
	// A crossover is given up after crossingSweeps pivots for each row, once it has also
	// taken as much work as came before it. The next waits for an error that is retryFall times less.
	crossingSweeps, retryFall = 5, 10
	// The primal has one try, of primalSweeps. Where it beats the dual, it needs fewer.
	primalSweeps = 7
)

// rival runs on a goroutine of its own, but only within a leg: until it has used the
// work that it was allowed.
type rival struct {
	// The race reads these between legs.
	standing    standing
	optimum     *lp.Basis
	method      Winner // that found it
	iterations  int64  // which that took
	triedPrimal bool
	abandoned   atomic.Bool

	dualDiverges bool // which the race sets between legs

	dual           *simplex.Solver // of which it reads only what does not change
	work, allowed  int64
	sweep          int64 // the dual's work for as many pivots as there are rows
	resume, paused chan struct{}
}

func newRival(dual *simplex.Solver) *rival {
	r := &rival{dual: dual, resume: make(chan struct{}), paused: make(chan struct{})}
	go func() {
		defer close(r.paused)
		if _, going := <-r.resume; going {
			r.run()
		}
	}()
	return r
}

// close ends the rival. No leg may be running.
func (r *rival) close() {
	close(r.resume)
	<-r.paused
}

func (r *rival) allow(work, sweep int64) { r.allowed, r.sweep = r.allowed+work, sweep }

// runLeg goes on, and returns the work that it did.
func (r *rival) runLeg() int64 {
	before := r.work
	if r.work < r.allowed && r.optimum == nil && !r.abandoned.Load() {
		r.resume <- struct{}{}
		<-r.paused
	}
	return r.work - before
}

// spend counts work, pauses if the leg is over, and reports whether to go on.
func (r *rival) spend(work int64) bool {
	if r.work += work; r.work >= r.allowed || r.abandoned.Load() || r.dual.Control.Stopped() != step.Running {
		r.paused <- struct{}{}
		_, going := <-r.resume
		return going
	}
	return true
}

func (r *rival) run() {
	method, stepWork := pdhg.New(r.dual.Problem), pdhg.StepWork(r.dual.Problem)
	inf := math.Inf(1)
	seen, retryAt := errorHistory{inf, inf, inf}, inf
	for going := true; going; {
		err, measured := method.Step()
		if going = r.spend(stepWork); !measured || !going {
			continue
		}
		steps := float64(method.Steps())
		spent := steps * float64(stepWork) / float64(r.sweep+1)
		if r.dualDiverges {
			spent = min(spent, steps/divergentSweep)
		}
		wanted, due := min(retryAt, coarsestError), max(sweepError*spent*spent, finestError)
		seen.add(err, due >= wanted)
		if r.standing = seen.standing(wanted, steps); err <= due && err < wanted {
			going, retryAt = r.crossOver(method.Estimate()), err/retryFall
		} else if r.dualDiverges && r.standing == hopeless && !r.triedPrimal {
			going = r.overtake()
		}
	}
}

// errorHistory has the last error of the estimate, the least, and the least that held for two rounds.
type errorHistory struct{ last, least, held float64 }

// add takes a round's error. Once a crossover is overdue, errors that did not last no longer
// count, or an estimate that has run away would keep its share of the work for ever.
func (h *errorHistory) add(err float64, overdue bool) {
	if overdue {
		h.held = math.Inf(1)
	}
	*h = errorHistory{err, min(h.least, err), min(h.held, max(h.last, err))}
}

func (h *errorHistory) standing(wanted, steps float64) standing {
	switch {
	case h.held <= wanted:
		return promising
	case steps <= trialSteps && h.least*steps <= openSteps:
		return open
	default:
		return hopeless
	}
}

// crossOver tries for an optimal basis from an estimate, and reports whether the rival must go on.
func (r *rival) crossOver(values, duals []float64) bool {
	r.method = Crossover
	return r.attempt(crossingSweeps, 2*r.work, func(s *simplex.Solver) lp.Status { return s.CrossOver(values, duals) })
}

// overtake is the same by the primal method.
func (r *rival) overtake() bool {
	r.method, r.triedPrimal = Primal, true
	return r.attempt(primalSweeps, 0, func(s *simplex.Solver) lp.Status {
		s.Crash()
		return s.Primal()
	})
}

// attempt runs solve on a solver of its own. It gives up after so many sweeps, once the
// rival's work has also reached workLimit.
func (r *rival) attempt(sweeps int, workLimit int64, solve func(*simplex.Solver) lp.Status) (going bool) {
	s := simplex.New(r.dual.Problem, simplex.NewControl(r.dual.Control.Context))
	s.Pricing = r.dual.Pricing
	before, going := r.work, true
	r.standing = pivoting
	s.Pace = func(work int64) bool {
		going = going && r.spend(before+work-r.work)
		return going && (r.work < workLimit || s.Control.Iterations < int64(sweeps*s.M))
	}
	if solve(s) == lp.Optimal && going {
		r.optimum, r.iterations = s.Basis(), s.Control.Iterations
		return false
	}
	r.standing = hopeless
	return going
}
