package pipeline

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/race"
	"github.com/parplex/parplex/internal/method/sip"
	"github.com/parplex/parplex/internal/presolve/dual"
	"github.com/parplex/parplex/internal/simplex"
)

// What Auto does with a sparse problem that has no basis to start from. It may first
// solve the problem's parts, or its dual. Either gives a basis from which the solver of
// the whole then needs no pivot, or proves what else is the case.

const (
	// minSharedEntries is the size from which a solve is long enough to start threads for.
	minSharedEntries = 8000
	// A problem is tall from tallRows rows in all, and tallRatio for each column.
	tallRows, tallRatio = 1000, 3
)

// chooseDual returns the method for a sparse problem, and says what else may come of it.
func chooseDual(p *lp.Problem, threads int) (method Method, reason string) {
	method, reason = Dual, "the dual simplex is the fastest on most sparse models"
	if threads > 1 && p.Nonzeros() >= minSharedEntries {
		method, reason = SIP, reason+", and this one is large enough to share among threads"
	}
	if isTall(p) {
		reason += "; it has so many rows that its dual problem is solved, unless it falls into parts"
	}
	return method, reason + "; if that takes long, a crossover from a first-order estimate races it, and if it diverges, the primal"
}

// runAuto solves the problem of s by the method that Auto chose, or by one that suits the start.
func (j *job) runAuto(s *simplex.Solver, cold bool) lp.Status {
	switch {
	case cold:
		return j.runCold(s)
	case isTall(s.Problem) && s.SuitsPrimal(s): // as a basis from its dual problem does
		j.result.Method = Primal
	}
	return j.runMethod(s, false)
}

// runCold solves the problem of s, which is at the basis of logicals.
func (j *job) runCold(s *simplex.Solver) lp.Status {
	var basis *lp.Basis
	if parts := independentParts(s.Problem); parts != nil {
		basis = j.solveParts(s.Problem, parts)
	} else if isTall(s.Problem) {
		basis = j.solveDualProblem(s)
	} else {
		return j.runRace(s)
	}
	s.SetBasis(basis)
	return s.Dual()
}

func isTall(p *lp.Problem) bool {
	return p.Rows() >= tallRows && p.Rows() >= tallRatio*p.Cols()
}

// solveDualProblem returns the basis that is complementary to the last one of the LP dual.
func (j *job) solveDualProblem(whole *simplex.Solver) *lp.Basis {
	d := dual.Of(whole.Problem)
	if report := j.control.Report; report != nil {
		defer func() { j.control.Report = report }()
		j.control.Report = func(now simplex.Progress) {
			report(simplex.Progress{
				Phase: now.Phase + " of the dual problem", Objective: 0 - now.Objective,
				PrimalInfeasibility: now.DualInfeasibility, DualInfeasibility: now.PrimalInfeasibility,
				Basis: func() *lp.Basis { return d.PrimalBasis(now.Basis()) },
			})
		}
	}
	s := simplex.New(&d.Problem, j.control)
	s.Pricing = whole.Pricing
	j.runRace(s)
	return d.PrimalBasis(s.Basis())
}

// runRace runs the job's method, which is Dual or SIP, against its rival.
func (j *job) runRace(s *simplex.Solver) lp.Status {
	own, beside := s.Dual, j.result.Method == SIP
	if beside {
		defer j.formTeam(s)()
		own = func() lp.Status { return j.count(s.DualWith(sip.New(s))) }
	}
	status, winner := race.Run(s, own, beside)
	switch winner {
	case race.Crossover:
		j.result.Method = Dual // which ends it
	case race.Primal:
		j.result.Method = Primal
	case race.Dual:
	}
	return status
}
