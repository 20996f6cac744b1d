package async

import (
	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/team"
	"github.com/parplex/parplex/internal/trace"
)

// trialsPerJob candidates are solved for at once: a second shares the first's
// pass over the factors, and makes it likelier that one is still attractive.
const trialsPerJob = 2

// trial is a candidate with its pivot column.
type trial struct {
	candidate
	solve  lu.Solve
	column sparse.Vector // by the log's positions
	edge   step.Edge
}

// front is the solver's State, which is always at the end of the log, and all
// that goes with it. Whoever holds the lock may make the next iteration.
type front struct {
	lock        team.SpinLock
	reference   step.ColumnPricing // measures true weights
	renewedAt   int32              // the version from which that reference set holds
	breakpoints step.Breakpoints
	lifted      sparse.Vector
	factors     *factors
	span        trace.ID
}

func (f *front) begin(s *simplex.Solver, first *factors) {
	if f.lifted.Value == nil {
		f.lifted = s.Factor.NewVector()
		f.reference.Start(s.State, s.Columns.Rule)
	}
	f.factors, f.renewedAt, f.span = first, 0, trace.None
}

// tryColumns is the column job.
func (w *worker) tryColumns(j job) {
	start, trials := w.trace.now(), w.trials[:j.count]
	work := w.solveTrials(&j)
	version := w.log.count.Load()
	etaWork := w.catchUp(trials, j.factors.version, version)
	solved := w.trace.add("ftran", w.id, start, work+etaWork, j.after, j.factors.span)

	w.front.lock.Lock()
	start = w.trace.now()
	etaWork += w.catchUp(trials, version, w.log.count.Load())
	var logged *iteration
	if best := w.bestTrial(trials); best != nil && !w.stopped.Load() {
		logged = w.iterateOn(best, j.version)
	}
	w.front.span = w.trace.add("ratio test", w.id, start, 0, solved, w.front.span)
	if logged != nil {
		logged.span = w.front.span
		if w.log.count.Add(1) == stretchLength {
			w.stop(step.MustRebuild)
		}
	}
	version = w.log.count.Load()
	w.front.lock.Unlock()

	w.work += work + etaWork
	w.board.finishColumns(&j, version, etaWork)
}

// solveTrials solves for the job's candidates with its factors alone.
func (w *worker) solveTrials(j *job) (work int64) {
	for k, c := range j.candidates[:j.count] {
		t := &w.trials[k]
		t.candidate = c
		t.solve.RHS.Clear()
		w.solver.AddColumn(t.solve.RHS, c.variable, 1)
	}
	if first := w.trials[0].solve; j.count == 1 {
		j.factors.Ftran(first.Result, first.RHS, first.Stream)
	} else {
		j.factors.FtranPair(first, w.trials[1].solve)
	}
	for k := range j.count {
		t := &w.trials[k]
		permute(&t.column, t.solve.Result, j.factors.positionOf)
		work += t.solve.Stream.TakeWork()
	}
	return work
}

func (w *worker) catchUp(trials []trial, from, to int32) (work int64) {
	for k := range trials {
		work += w.log.ftran(&trials[k].column, from, to)
	}
	return work
}

// bestTrial returns the trial of greatest true merit, or nil if all are stale.
func (w *worker) bestTrial(trials []trial) (best *trial) {
	s, bestMerit := w.solver, 0.0
	for k := range trials {
		t := &trials[k]
		t.edge = w.front.reference.Measure(t.variable, &t.column, nil)
		if !s.IsAttractive(t.variable, t.edge.Reduced) || s.Guard.IsRejected(t.variable) {
			w.Stale++
		} else if merit := t.edge.Reduced * t.edge.Reduced / t.edge.Weight; merit > bestMerit {
			best, bestMerit = t, merit
		}
	}
	return best
}

// iterateOn makes the iteration in which a trial's variable enters, and returns
// its place in the log, or nil if the stretch ends instead. The variable was
// chosen at the given version.
func (w *worker) iterateOn(t *trial, chosenAt int32) *iteration {
	s, f, version := w.solver, &w.front, w.log.count.Load()
	if !s.State.MayPivot(0) {
		w.stop(step.LimitReached)
		return nil
	}
	move := s.ChooseLeaving(&f.breakpoints, t.variable, t.edge.Reduced, &t.column, s.Guard.MinPivot(int(version)))
	switch {
	case move.IsUnlimited() && version > 0:
		w.stop(step.MustRebuild)
		return nil
	case move.IsUnlimited():
		w.stop(s.ProveUnbounded(move, &t.column))
		return nil
	}
	it := &w.log.iterations[version]
	*it = iteration{position: move.Position, entering: t.variable, leaving: t.variable, edge: t.edge, lifted: it.lifted, factors: f.factors}
	if r := move.Position; r != step.None {
		it.leaving, it.pivot = s.Basic[r], t.column.Value[r]
		it.renewsReference = chosenAt >= f.renewedAt && f.reference.HasDrifted(t.weight, t.edge)
		w.log.storeColumn(version, &t.column)
	}
	it.shedPenalty = s.TakePrimalStep(move, &t.column)
	it.move = s.Move[it.leaving]
	if it.renewsReference {
		f.reference.ResetWeights()
		f.renewedAt = version + 1
	}
	if s.LiftPenalties(&f.breakpoints, &f.lifted) || s.Guard.WantsRebuild(int(version)+1) {
		w.stop(step.MustRebuild)
	}
	it.lifted.pack(&f.lifted)
	return it
}
