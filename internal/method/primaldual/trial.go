package primaldual

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
)

// trial is the outcome of a rank's subproblem.
type trial struct {
	rank       int
	status     lp.Status
	objective  float64 // +Inf if it is infeasible, and -Inf if it is unbounded
	artificial bool    // it has artificial columns, so its verdict is not the problem's
	duals      []float64
}

// budget is the count of iterations over all ranks, and its limit.
type budget struct{ used, limit int64 }

// shareBudget gives every rank the budget of rank 0.
func (r *run) shareBudget() error {
	var w comm.Writer
	w.Int64(r.options.Control.Iterations)
	w.Int64(r.options.Control.IterationLimit)
	message, err := r.comm.Broadcast(0, w.Bytes)
	reader := comm.NewReader(message)
	r.budget = budget{reader.Int64(), reader.Int64()}
	return cmp.Or(err, reader.Err())
}

// solveSubproblems has each rank solve its subproblem, within its share of the
// iterations left, and tells all ranks the outcomes.
func (r *run) solveSubproblems() error {
	control, ranks := r.options.Control, int64(r.comm.Size())
	limit := control.IterationLimit
	left := r.budget.limit - r.budget.used
	control.Iterations, control.IterationLimit = r.budget.used, r.budget.used+left/ranks
	if int64(r.comm.Rank()) < left%ranks {
		control.IterationLimit++
	}
	r.sub.Solve()
	r.sub.NoteStop()

	var w comm.Writer
	w.Int64(control.Iterations - r.budget.used)
	w.Int(int(r.sub.Solution.Status))
	w.Float(r.sub.Solution.Objective)
	w.Bool(r.sub.HasArtificials())
	w.Floats(r.sub.Solution.RowDual)
	parts, err := r.comm.AllGather(w.Bytes)
	r.trials = r.trials[:0]
	for rank, part := range parts {
		reader := comm.NewReader(part)
		r.budget.used += reader.Int64()
		r.trials = append(r.trials, readTrial(&reader, rank, len(r.pi)))
		err = cmp.Or(err, reader.Err())
	}
	control.Iterations, control.IterationLimit = r.budget.used, limit
	slices.SortStableFunc(r.trials, compareTrials)
	return err
}

func readTrial(r *comm.Reader, rank, rows int) trial {
	t := trial{rank: rank, status: lp.Status(r.Below(math.MaxUint8)), objective: r.Float(), artificial: r.Bool(), duals: make([]float64, rows)}
	r.Floats(t.duals)
	switch t.status {
	case lp.Infeasible:
		t.objective = math.Inf(1)
	case lp.Unbounded:
		t.objective = math.Inf(-1)
	}
	return t
}

// compareTrials puts first a trial that stops the solve, then the verdicts by
// their objectives. A rank in numerical trouble matters only if all are.
func compareTrials(a, b trial) int {
	class := func(t trial) int {
		switch {
		case t.status.IsVerdict():
			return 1
		case t.status == lp.NumericalTrouble:
			return 2
		default:
			return 0
		}
	}
	return cmp.Or(cmp.Compare(class(a), class(b)), cmp.Compare(a.objective, b.objective))
}

// trialDuals returns the duals of the subproblems that have an optimum.
func (r *run) trialDuals() (duals [][]float64) {
	for _, t := range r.trials {
		if t.status == lp.Optimal {
			duals = append(duals, t.duals)
		}
	}
	return duals
}
