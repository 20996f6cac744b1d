package pipeline

import (
	"cmp"
	"context"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/simplex"
)

// remoteInBlocks runs Scenarios on workers, for a problem that does not state its
// stages. Finding them takes all of it in this process. The split has the same
// numbers in another order, so the workers' proof holds for the problem.
func remoteInBlocks(ctx context.Context, remote Route, p *lp.Problem, o Options) (Result, error) {
	if result, crossed := Crossed(p); crossed {
		result.Method = Scenarios
		return result, nil
	}
	if err := roomForGeneral(p, memory.LimitOf(ctx)); err != nil {
		return Result{}, &SizeError{err}
	}
	general := p.General()
	if err := p.Wide.Err(); err != nil {
		return Result{}, err
	}
	found := findBlocks(general)
	if found == nil {
		staged := &lp.Problem{Offset: p.Offset, Maximize: p.Maximize}
		staged.SetStages(oneBlock(general))
		o.NoAdvancedStart = true
		return remote(ctx, staged, o)
	}
	o.Announce("split into blocks", p)
	split, stopped := found.Split(ctx, general)
	if stopped != nil {
		status := simplex.NewControl(ctx).Stopped()
		return Result{Method: Scenarios, Solution: lp.Solution{Status: status, Basis: cmp.Or(o.Start, lp.LogicalBasis(p))}}, nil //nolint:nilerr // a limit is a status
	}
	o.Start = split.Basis(o.Start.Expanded(general))
	if observer := o.Progress; observer != nil {
		o.Progress = func(now Progress) {
			if snapshot := now.Snapshot; snapshot != nil {
				now.Snapshot = func() *Snapshot {
					return &Snapshot{Basis: split.RestoreBasis(snapshot().Basis), Iterations: now.Iterations}
				}
			}
			observer(now)
		}
	}
	result, err := remote(ctx, split.Problem, o)
	if err == nil {
		result.Solution = *split.Restore(&result.Solution)
	}
	return result, err
}
