package simplex

import "github.com/parplex/parplex/internal/team"

const (
	// A slice gets about sliceRowLength entries of an average row, which keeps
	// the cost of starting on a row small. There are 2 to maxSlices of them.
	sliceRowLength, maxSlices = 64, 16
	// minSlicedWork is the work of PRICE from which half of it outweighs moving ρ
	// to another core, and the breakpoints back.
	minSlicedWork = 80_000
)

// Mean is a running mean of counted work.
type Mean float64

// Add takes a new count into the mean.
func (m *Mean) Add(work int64) { *m += (Mean(work) - *m) / 16 }

// SlicedRow runs the dual method's steps along the pivot row on a team, a slice
// to a lane. The number of slices follows from the problem alone, so the
// arithmetic is the same with any number of threads.
type SlicedRow struct {
	work          Mean // of PRICE
	count         int  // of the slices in use
	solver        *Solver
	team          *team.Team
	slices        []*Slice
	price, update []team.Task
	priced        *Pivot
	updated       Pivot // a copy, since the next iteration begins meanwhile
	shared        bool
}

// NewSlicedRow returns the sliced steps for s, which must have a Team.
func NewSlicedRow(s *Solver) *SlicedRow {
	count := 2
	for count < maxSlices && s.A.Nonzeros() >= 2*count*sliceRowLength*s.M {
		count *= 2
	}
	r := &SlicedRow{count: 1, solver: s, team: s.Team, price: make([]team.Task, count), update: make([]team.Task, count)}
	for k := range count {
		r.price[k].Name, r.price[k].Run = "price", func() int64 {
			if r.shared {
				r.priced.Rho.Result.Fetch()
			}
			s.PriceSlice(r.slices[k], r.priced)
			return r.slices[k].Work
		}
		r.update[k].Name, r.update[k].Run = "update duals", func() int64 {
			s.UpdateSlice(r.slices[k], &r.updated)
			return int64(len(r.slices[k].row.Index))
		}
	}
	return r
}

// Begin is for the start of a stretch. The row stays in one slice, as in the serial
// method, until PRICE has become work enough to share.
func (r *SlicedRow) Begin() {
	if r.work > minSlicedWork {
		r.count = cap(r.price)
	}
	r.slices, r.price, r.update = r.solver.Slice(r.count), r.price[:r.count], r.update[:r.count]
}

// IsSliced reports whether there is more than one slice.
func (r *SlicedRow) IsSliced() bool { return r.count > 1 }

// Price computes the pivot row and collects its breakpoints, on the team if that
// is free and the work repays it. An update must have been joined.
func (r *SlicedRow) Price(p *Pivot, teamIsFree bool) {
	r.priced = p
	if r.shared = teamIsFree && r.count > 1 && r.work > minSlicedWork/2; r.shared {
		r.team.RunAll(r.price)
	} else {
		for k := range r.price {
			r.price[k].Run()
		}
	}
	var work int64
	for _, slice := range r.slices {
		work += slice.Work
	}
	r.work.Add(work)
}

// StartUpdate begins to update the reduced costs. Until Join, nothing else may
// touch them or the pivot row.
func (r *SlicedRow) StartUpdate(p *Pivot) {
	r.updated = *p
	for k := range r.update {
		if r.shared {
			r.team.Start(&r.update[k], k)
		} else {
			r.update[k].Run()
		}
	}
}

// UpdateOwn does the caller's own part of a started update.
func (r *SlicedRow) UpdateOwn() { r.team.Wait(&r.update[0]) }

// Join waits for a started update.
func (r *SlicedRow) Join() {
	if r.shared {
		r.team.WaitAll(r.update)
	}
}
