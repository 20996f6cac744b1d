package simplex

import (
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/team"
)

const (
	// A slice gets about sliceRowLength entries of an average row, which keeps
	// the cost of starting on a row small. There are 2 to maxSlices of them.
	sliceRowLength, maxSlices = 64, 16
	// Slicing anew copies the matrix twice, into cold caches. This is its work for an entry.
	sliceEntryWork = 80
	// handoverWork is lost by sending ρ to another core and fetching the breakpoints.
	handoverWork Mean = 8000
)

// Mean is a running mean of counted work.
type Mean float64

// Add takes a new count into the mean.
func (m *Mean) Add(work int64) { *m += (Mean(work) - *m) / 16 }

// SlicedRow runs the dual method's steps along the pivot row on a team, a slice
// to a lane. The slices follow from the problem and the counted work alone, so
// the arithmetic is the same with any number of threads.
type SlicedRow struct {
	solver        *Solver
	team          *team.Team
	slices        []*Slice
	rho           []sparse.Vector // by slice: its own copy
	price, update []team.Task
	priced        *Pivot
	shared        bool
	updated       DualMove // a copy, since the next iteration begins meanwhile

	work Mean // of PRICE
	// away is the share of the row in the odd lanes, which with two threads are
	// the helper's. Regret is the work that a better share would have saved.
	away, bestAway, regret float64
}

// NewSlicedRow returns the sliced steps for s, which must have a Team.
func NewSlicedRow(s *Solver) *SlicedRow {
	count := 2
	for count < maxSlices && s.A.Nonzeros() >= 2*count*sliceRowLength*s.M {
		count *= 2
	}
	r := &SlicedRow{solver: s, team: s.Team, rho: make([]sparse.Vector, count)}
	r.price, r.update = make([]team.Task, count), make([]team.Task, count)
	for k := range count {
		r.rho[k] = s.Factor.NewVector()
		r.price[k].Name, r.price[k].Run = "price", func() int64 { return r.priceSlice(k) }
		r.update[k].Name, r.update[k].Run = "update duals", func() int64 {
			s.UpdateSlice(r.slices[k], r.updated)
			return int64(len(r.slices[k].row.Index))
		}
	}
	return r
}

func (r *SlicedRow) priceSlice(k int) int64 {
	rho := r.priced.Rho.Result
	if r.shared && k > 0 {
		rho = &r.rho[k]
		r.priced.receiveRho(rho)
	}
	r.solver.PriceSlice(r.slices[k], rho, r.priced.Excess)
	return r.slices[k].Work
}

// Begin is for the start of a stretch. The row stays in one slice, as in the serial
// method, until PRICE has become work enough to share.
func (r *SlicedRow) Begin() {
	s := r.solver
	if r.regret > float64(sliceEntryWork*(s.A.Nonzeros()+s.N)) {
		r.away, r.regret = r.bestAway, 0
	}
	count := 1
	if r.away > 0 {
		count = cap(r.price)
	}
	r.slices, r.price, r.update = s.sliceUnevenly(count, r.away), r.price[:count], r.update[:count]
}

// Balance takes, for each iteration, how much more other work the odd lanes have
// than the even ones before all must meet again. They get that much less of the row.
func (r *SlicedRow) Balance(surplus Mean) {
	r.weigh(0.5-float64(max(surplus, 0)+handoverWork/2)/float64(2*r.work+1), surplus)
}

// BalanceEvenly is Balance for when the other work must wait for the last slice.
func (r *SlicedRow) BalanceEvenly(surplus Mean) {
	r.weigh(0.5-float64(handoverWork/2)/float64(2*r.work+1), surplus)
}

// weigh decides between a share for the odd lanes and leaving the row whole.
func (r *SlicedRow) weigh(share float64, surplus Mean) {
	work, other := float64(r.work), float64(max(surplus, 0))
	span := func(away float64) float64 {
		if away == 0 {
			return max(work, other)
		}
		return max((1-away)*work+float64(handoverWork/2), away*work+other+float64(handoverWork))
	}
	if r.bestAway = 0; share > 0 && span(share) < span(0) {
		r.bestAway = share
	}
	// A part of a handover is within the error of the counts, and is forgotten.
	r.regret = max(r.regret+span(r.away)-span(r.bestAway)-float64(handoverWork/4), 0)
}

// IsShared reports whether the last pivot row went to the team.
func (r *SlicedRow) IsShared() bool { return r.shared }

// StartPrice begins to compute the pivot row and to collect its breakpoints, if the
// team is free and the work repays it. An update must have been joined.
func (r *SlicedRow) StartPrice(p *Pivot, teamIsFree bool) {
	r.priced = p
	if r.shared = teamIsFree && len(r.slices) > 1 && r.work > handoverWork; r.shared {
		p.sendRho()
		r.team.StartAll(r.price)
	}
}

// FinishPrice does the rest of that.
func (r *SlicedRow) FinishPrice() {
	r.runOwn(r.price)
	r.wait(r.price)
	var work int64
	for _, slice := range r.slices {
		work += slice.Work
	}
	r.work.Add(work)
}

// StartUpdate begins to update the reduced costs. Until Join, nothing else may
// touch them or the pivot row.
func (r *SlicedRow) StartUpdate(p *Pivot) {
	if r.updated = p.DualMove; r.shared {
		r.team.StartAll(r.update)
	}
}

// UpdateOwn does the caller's part of that.
func (r *SlicedRow) UpdateOwn() { r.runOwn(r.update) }

// Join waits for the rest of the update.
func (r *SlicedRow) Join() { r.wait(r.update) }

func (r *SlicedRow) runOwn(tasks []team.Task) {
	if r.shared {
		r.team.WaitOwn(tasks)
	} else {
		team.RunInTurn(tasks)
	}
}

func (r *SlicedRow) wait(tasks []team.Task) {
	if r.shared {
		r.team.WaitAll(tasks)
	}
}
