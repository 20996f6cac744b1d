package race

import "github.com/parplex/parplex/internal/simplex"

// A sweep is as many pivots as there are rows. The dual needs one to three on most problems.
const (
	// A crossover takes a sweep or two, so it can overtake only a dual that needs several.
	// The sign of that is a product of longRun or more: of the sweeps so far, and the share
	// of infeasible rows, which counts from leastShare to mostShare.
	longRun, leastShare, mostShare = 0.45, 0.1, 1.0 / 3
	// The dual diverges if, a sweep or more into phase 2, that share is divergentShare or more,
	// and divergentRise times what it was at the first of the looks that a sweep has.
	divergentShare, divergentRise, looks = 0.2, 4.0 / 3, 4
)

// outlook judges from the dual's infeasible rows how far it has yet to go.
type outlook struct {
	dual           *simplex.Solver
	firstIteration int64 // the count before the race
	nextLook       int64
	looksInPhase2  int
	firstShare     float64
	// diverges stays set once the dual has made more rows infeasible than it has mended.
	diverges bool
}

func newOutlook(dual *simplex.Solver) outlook {
	o := outlook{dual: dual, firstIteration: dual.Control.Iterations}
	o.planLook()
	return o
}

func (o *outlook) planLook() { o.nextLook = o.dual.Control.Iterations + int64(o.dual.M/looks+1) }

func (o *outlook) infeasibleShare() float64 {
	infeasible, _ := o.dual.PrimalInfeasibility()
	return float64(infeasible) / float64(o.dual.M)
}

// watch is called before each pivot.
func (o *outlook) watch() {
	if o.diverges || o.dual.Control.Iterations < o.nextLook {
		return
	}
	if o.planLook(); !o.dual.InDualPhase2() {
		return
	}
	share := o.infeasibleShare()
	if o.looksInPhase2++; o.looksInPhase2 == 1 {
		o.firstShare = share
	}
	o.diverges = o.looksInPhase2 >= looks && share >= max(divergentShare, divergentRise*o.firstShare)
}

// runsLong reports whether the dual looks like needing several sweeps.
func (o *outlook) runsLong() bool {
	sweeps := float64(o.dual.Control.Iterations-o.firstIteration) / float64(o.dual.M)
	return sweeps*min(max(o.infeasibleShare(), leastShare), mostShare) >= longRun
}
