package simplex

import "github.com/parplex/parplex/internal/kernel"

// Counted work of recomputing values and duals, per variable and per nonzero.
var rebuildVariableWork, rebuildEntryWork = 30, 3

// refactorDue reports whether a new factorisation is cheaper than going on.
// The updates make each solve dearer than the last, so the mean cost of an
// iteration is least when their extra work has grown to that of a rebuild.
func (s *Solver) refactorDue() bool {
	var extra int64
	for _, stream := range s.streams.all() {
		extra += stream.UpdateWork
	}
	rebuild := s.factor.BuildWork() + int64(rebuildVariableWork*(s.n+s.m)+rebuildEntryWork*s.a.Nonzeros())
	return s.factor.Full() || s.factor.Updates() >= s.guard.updateLimit || float64(extra) > Tune[0]*float64(rebuild) && s.factor.Updates() >= minUpdates
}

// minUpdates keeps the noise in a few counts from causing a refactorisation.
const minUpdates = 20

// isFresh reports whether the factors carry no update.
func (s *Solver) isFresh() bool { return s.factored && s.factor.Updates() == 0 }

// Factorize factorises the basis unless that is done, and reports whether it
// was nonsingular. If not, logicals have replaced the dependent columns.
func (s *Solver) Factorize() bool {
	if s.isFresh() {
		return true
	}
	origin, replaced := s.factor.Factorize(s.a, s.basic, s.stopRequested)
	s.factored = true
	s.work += s.factor.BuildWork()
	s.rowWeights.permute(origin)
	for _, stream := range s.streams.all() {
		stream.UpdateWork = 0
	}
	Stat[0]++
	if replaced > 0 {
		s.adoptRepairedBasis()
	}
	return replaced == 0
}

func (s *Solver) stopRequested() bool { return s.Control.Stopped() != running }

// adoptRepairedBasis brings the variables' states in line with s.basic.
func (s *Solver) adoptRepairedBasis() {
	clear(s.isBasic)
	for _, j := range s.basic {
		s.markBasic(j)
	}
	s.placeAll()
	s.basisReplaced()
	s.factored = true
	s.distrustFactors()
}

// computePrimal sets the basic values from the nonbasic ones: B x_B = -N x_N.
func (s *Solver) computePrimal() {
	s.rhs.Clear()
	rhs := s.rhs.Value
	for j, x := range s.value[:s.n] {
		if x != 0 {
			rows, values := s.a.Column(j)
			kernel.ScatterAxpy(rhs, rows, values, -x)
		}
	}
	kernel.Axpy(rhs[:s.m], s.value[s.n:], -1)
	s.rhs.Relist()
	s.factor.Ftran(&s.extra, &s.rhs, s.streams.rebuild)
	copy(s.basicValue, s.extra.Value)
	for r, j := range s.basic {
		s.basicLower[r], s.basicUpper[r] = s.lower[j], s.upper[j]
	}
}

// computeDual sets the reduced costs from the costs, and leaves y in s.extra.
func (s *Solver) computeDual() {
	s.rhs.Clear()
	for r, j := range s.basic {
		s.rhs.Value[r] = s.cost[j]
	}
	s.rhs.Relist()
	s.factor.Btran(&s.extra, &s.rhs, s.streams.rebuild)
	s.pricer.multiplyAll(s.dual, s.extra.Value)
	for j, c := range s.cost {
		s.dual[j] = c - s.dual[j]
	}
	for _, j := range s.basic {
		s.dual[j] = 0
	}
}
