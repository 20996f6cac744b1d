package presolve

import (
	"context"

	"github.com/parplex/parplex/internal/lp"
)

// Step is one rule, to be applied on its own. Rules that take a line get the first.
type Step func(*workspace)

var (
	FirstRow           Step = func(w *workspace) { w.examineRow(0) }
	FirstColumn        Step = func(w *workspace) { w.examineColumn(0) }
	DualBounds         Step = (*workspace).applyDualBounds
	PrimalBounds       Step = (*workspace).applyPrimalBounds
	SubstituteFirst    Step = func(w *workspace) { w.substituteIfFree(0) }
	ParallelRows       Step = (*workspace).mergeParallelRows
	ParallelColumns    Step = (*workspace).mergeParallelColumns
	DependentEquations Step = (*workspace).removeDependentEquations
)

// ReduceBy applies only the given step.
func ReduceBy(p *lp.Problem, step Step) *Reduction {
	w := newWorkspace(context.Background(), p)
	step(w)
	return w.reduction(p)
}

// RuleCount is the number of kinds of undo record.
const RuleCount = int(parallelColumnRule) + 1

// CountRecords adds the number of r's undo records of each kind to counts.
func (r *Reduction) CountRecords(counts *[RuleCount]int) {
	for order := r.undo.order; !order.empty(); {
		counts[*order.pop()]++
	}
}
