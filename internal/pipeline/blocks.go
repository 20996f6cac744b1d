package pipeline

import (
	"fmt"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/presolve/blocks"
)

const (
	// Auto takes the scenarios method for a general problem from so many rows and blocks.
	// Below either the dual simplex is about as fast.
	minBlockedRows, manyBlocks = 5000, 16
	// It also wants blocks that have this many columns for each of the first stage, all
	// together, since each round of the advanced start solves an LP over those.
	colsPerLink = 100
	// Blocks of fewer rows cost more to visit than to pivot in.
	minRowsPerBlock = 4
)

// prefersBlocks reports whether a general problem hides a two-stage one that repays its
// method. Blocks without links are better solved apart.
func prefersBlocks(p *lp.Problem) (yes bool, reason string) {
	if p.Shape() != lp.General || p.Rows() < minBlockedRows {
		return false, ""
	}
	found := blocks.Find(p, manyBlocks)
	if found == nil || found.Links == 0 || found.FirstCols*colsPerLink > p.Cols() || found.Blocks*minRowsPerBlock > p.Rows() {
		return false, ""
	}
	return true, fmt.Sprintf("without %d linking columns the model falls apart into %d blocks", found.Links, found.Blocks)
}

// findBlocks returns many blocks of a general problem if it can, else a few, else nil.
func findBlocks(p *lp.Problem) *blocks.Partition {
	if found := blocks.Find(p, manyBlocks); found != nil {
		return found
	}
	return blocks.Find(p, 2)
}

// solveBlocks runs the scenarios method on the blocks of the job's problem, which is
// general, and proves the verdict. It returns nil on workers, or if it finds no blocks.
func (j *job) solveBlocks(start *lp.Basis, advanced bool) *lp.Solution {
	if j.share != nil {
		return nil
	}
	found := findBlocks(j.problem)
	if found == nil {
		return nil
	}
	j.announce("split into blocks", j.problem)
	split, err := found.Split(j.control.Context, j.problem)
	if err != nil {
		return j.stopAt(start)
	}
	inner := j.onSplit(split)
	solution := split.Restore(inner.proveStages(split.Problem.Stages, split.Basis(start), advanced))
	if j.result = inner.result; !solution.Status.IsVerdict() {
		return solution
	}
	if err := j.verify(solution); err != nil {
		j.result.SerialReason = err.Error()
		return j.repair(solution.Basis, err)
	}
	return solution
}

// onSplit returns the job for a split of its problem. Its snapshots are those of j.
func (j *job) onSplit(split *blocks.Split) *job {
	inner := *j
	if inner.problem, inner.reduction = split.Problem, nil; j.options.Progress == nil {
		return &inner
	}
	inner.options.Progress = func(now Progress) {
		if snapshot := now.Snapshot; snapshot != nil {
			now.Snapshot = j.snapshotOf(func() *lp.Basis { return split.RestoreBasis(snapshot().Basis) })
		}
		j.options.Progress(now)
	}
	return &inner
}
