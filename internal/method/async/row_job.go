package async

import (
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/trace"
)

// poolPerWorker is the number of candidates offered for each worker.
const poolPerWorker = 3

// back is the reduced costs and the weights, which follow the log at a distance.
// Only the row job of the next iteration in the log may touch it.
type back struct {
	state   step.State
	columns step.ColumnPricing
	chosen  []int32
	offered []candidate
	size    int
	span    trace.ID
}

func (b *back) begin(s *simplex.Solver, workers int) {
	b.state.Mirror(s.State)
	if b.columns.Weight == nil {
		b.columns.Start(&b.state, s.Columns.Rule)
	}
	b.columns.RateAll()
	b.size, b.span = poolPerWorker*workers, trace.None
}

// candidates returns attractive variables, the best first.
func (b *back) candidates() []candidate {
	b.chosen, b.offered = b.columns.Several(b.chosen, b.size), b.offered[:0]
	for _, j := range b.chosen {
		b.offered = append(b.offered, candidate{j, b.columns.Weight[j]})
	}
	return b.offered
}

// priceRow is the row job.
func (w *worker) priceRow(j job) {
	it, start := &w.log.iterations[j.version], w.trace.now()
	var work int64
	if it.position != step.None {
		w.unit.Clear()
		w.unit.Set(it.position, 1)
		work = w.btranAndPrice(it.factors, j.version)
		if !step.PivotsAgree(it.pivot, w.row.Row().Value[it.entering], int(j.version)) {
			w.stop(step.MustRebuild)
		}
	}
	priced := w.trace.add("btran and price", w.id, start, work, it.span, it.factors.span)
	if !w.await(func() bool { return w.board.priced.Load() == j.version }) {
		return
	}
	start = w.trace.now()
	w.back.follow(it, w.row)
	if len(it.lifted.index) > 0 {
		work += w.applyLifted(it, j.version+1)
	}
	candidates := w.back.candidates()
	w.back.span = w.trace.add("update duals", w.id, start, 0, priced, w.back.span)
	w.work += work
	w.board.setPool(candidates, j.version+1, w.back.span)
}

// btranAndPrice sets w.row to [A I]ᵀB⁻ᵀ times w.unit, for the basis of a version.
func (w *worker) btranAndPrice(f *factors, version int32) (work int64) {
	work = w.log.btran(&w.unit, f.version, version)
	permute(w.rho.RHS, &w.unit, f.sortedOf)
	f.Btran(w.rho.Result, w.rho.RHS, w.rho.Stream)
	w.row.Price(w.rho.Result)
	return work + w.rho.Stream.TakeWork() + w.row.Work
}

// follow carries the reduced costs and weights over an iteration.
func (b *back) follow(it *iteration, priced *simplex.Slice) {
	b.state.Follow(it.entering, it.leaving, it.move)
	if it.position == step.None {
		b.columns.Rate(it.entering)
		return
	}
	row, dualStep := priced.Row(), it.edge.Reduced/it.pivot
	row.AddTo(b.state.Reduced, -dualStep)
	b.state.Reduced[it.leaving] = -dualStep - it.shedPenalty
	if it.renewsReference {
		b.columns.ResetWeights()
		b.columns.RateAll()
		return
	}
	b.columns.Weight[it.entering] = it.edge.Weight
	b.columns.Update(it.entering, it.leaving, it.pivot, row, nil)
	b.columns.RateAlong(row)
	b.columns.Rate(it.leaving)
}

// applyLifted corrects the reduced costs for the penalties that an iteration lifted.
func (w *worker) applyLifted(it *iteration, version int32) (work int64) {
	w.unit.Clear()
	for k, r := range it.lifted.index {
		w.unit.Set(r, it.lifted.value[k])
	}
	work = w.btranAndPrice(it.factors, version)
	w.row.Row().AddTo(w.back.state.Reduced, 1)
	w.back.columns.RateAlong(w.row.Row())
	return work
}

// refillPool is for a pool whose every candidate was stale although the reduced
// costs are up to date, which only rounding does. It strikes them off.
func (w *worker) refillPool() {
	b := &w.back
	if len(b.offered) == 0 {
		w.stop(step.NoCandidate)
		return
	}
	for _, c := range b.offered {
		b.state.Reduced[c.variable] = 0
		b.columns.Rate(c.variable)
	}
	w.board.setPool(b.candidates(), w.board.priced.Load(), b.span)
	w.board.finishRefill()
}
