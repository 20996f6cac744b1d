package race

import "github.com/parplex/parplex/internal/simplex"

// A sweep is as many pivots as there are rows. The dual needs one to three on most problems.
const (
	// A crossover takes a sweep or two, so it can overtake only a dual that needs several.
	// The sign of that is a product of longRun or more: of the sweeps so far, and the share
	// of infeasible rows, which counts from leastShare to mostShare.
	longRun, leastShare, mostShare = 0.45, 0.1, 1.0 / 3
	// The dual diverges if that share rises steadily from the start of phase 2: over leastLooks
	// or more, to divergentRise times the first and to divergentShare. Where it merely wavers,
	// it dips to steadyDip of its peak before it has risen so far.
	looksInSweep, leastLooks                 = 4, 3
	divergentRise, divergentShare, steadyDip = 1.25, 0.2, 0.95
)

// outlook judges from the dual's infeasible rows how far it has yet to go.
type outlook struct {
	dual                  *simplex.Solver
	firstIteration        int64 // the count before the race
	nextLook              int64
	looks                 int // in phase 2
	firstShare, peakShare float64
	// Once either of these is set, the watch is over.
	diverges, wavers bool
}

func newOutlook(dual *simplex.Solver) outlook {
	o := outlook{dual: dual, firstIteration: dual.Control.Iterations}
	o.planLook()
	return o
}

func (o *outlook) planLook() { o.nextLook = o.dual.Control.Iterations + int64(o.dual.M/looksInSweep+1) }

func (o *outlook) infeasibleShare() float64 {
	infeasible, _ := o.dual.PrimalInfeasibility()
	return float64(infeasible) / float64(o.dual.M)
}

// watch is called before each pivot.
func (o *outlook) watch() {
	if o.diverges || o.wavers || o.dual.Control.Iterations < o.nextLook {
		return
	}
	if o.planLook(); !o.dual.InDualPhase2() {
		return
	}
	share := o.infeasibleShare()
	if o.looks++; o.looks == 1 {
		o.firstShare = share
	}
	o.peakShare = max(o.peakShare, share)
	risen := share >= divergentRise*o.firstShare
	o.wavers = !risen && share < steadyDip*o.peakShare
	o.diverges = risen && o.looks >= leastLooks && share >= divergentShare
}

// runsLong reports whether the dual looks like needing several sweeps.
func (o *outlook) runsLong() bool {
	sweeps := float64(o.dual.Control.Iterations-o.firstIteration) / float64(o.dual.M)
	return sweeps*min(max(o.infeasibleShare(), leastShare), mostShare) >= longRun
}
