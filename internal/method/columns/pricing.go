package columns

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/wide"
)

// A pass takes the rank's columns a block at a time through the products, the
// updates and the choice, so that only the columns' own figures come from memory.

// pass is the scratch of the passes.
type pass struct {
	order    []*part
	single   []float64
	pairs    [][2]float64
	products [2]wide.Scratch
	merit    wide.Scratch
	hits     [wide.MaxBlock]int32
	work     int64 // counted for each pass
}

// The counted work of a pass for each column and each row, in rough cycles.
const passColumnWork, passRowWork = 20, 20

func (s *pass) init(shard *wide.Shard, parts []part) {
	for n := range parts {
		s.order = append(s.order, &parts[n])
	}
	s.single, s.pairs = wide.NewVector(shard.Rows), wide.NewPairs(shard.Rows)
	s.work = passColumnWork*int64(shard.Cols()) + passRowWork*int64(shard.Rows)
}

// pad extends the products of a block to the length of its part's lists.
func (p *part) pad(products []float64) []float64 {
	whole := products[:len(p.reduced)]
	clear(whole[len(products):])
	return whole
}

// computeReduced sets the reduced costs of the rank's columns from the row duals.
func (e *engine) computeReduced(y []float64) {
	defer comm.BeginShare(e.comm, "price columns").End()
	copy(e.pass.single, y)
	weight := e.CostWeight()
	for n := range e.parts {
		p := &e.parts[n]
		cost := p.Costs()
		for k, v := range p.Products(&e.pass.products[0], e.pass.single) {
			p.reduced[k] = weight*cost[k] - v
		}
		p.aimFree()
	}
}

// rateAll makes the shortlist anew.
func (e *engine) rateAll() {
	e.best.clear()
	for n := range e.parts {
		e.rate(&e.parts[n])
	}
}

// addToReduced adds Aᵀy to the reduced costs, and makes the shortlist anew.
func (e *engine) addToReduced(y []float64) {
	copy(e.pass.single, y)
	e.best.clear()
	for n := range e.parts {
		p := &e.parts[n]
		kernel.Axpy(p.reduced, p.pad(p.Products(&e.pass.products[0], e.pass.single)), 1)
		e.rate(p)
	}
}

// updateOwn carries the reduced costs and the weights over a pivot, and makes
// the shortlist anew.
func (e *engine) updateOwn(pivot *simplex.Pivot) {
	defer comm.BeginShare(e.comm, "price columns").End()
	s, isSteepest := &e.pass, e.Columns.Rule == step.SteepestEdge
	if rho, cross := pivot.Rho.Result.Value, pivot.Cross.Result.Value; isSteepest {
		for i := range s.pairs {
			s.pairs[i] = [2]float64{rho[i], cross[i]}
		}
	} else {
		copy(s.single, rho)
	}
	e.best.clear()
	slices.Reverse(s.order) // begin with what the last pass left in the cache
	for _, p := range s.order {
		var row, cross []float64
		if isSteepest {
			row, cross = p.ProductPairs(&s.products, s.pairs)
			cross = p.pad(cross)
		} else {
			row = p.Products(&s.products[0], s.single)
		}
		row = p.pad(row)
		kernel.Axpy(p.reduced, row, -pivot.DualStep)
		e.Columns.UpdateOutside(pivot.Entering, pivot.ColumnEntry(), p.weight, row, cross)
		e.rate(p)
	}
}

// rate offers the attractive columns of a part to the shortlist.
func (e *engine) rate(p *part) {
	p.aimFree()
	merit, hits := e.pass.merit[:len(p.reduced)], e.pass.hits[:]
	kernel.ColumnMerits(merit, p.reduced, p.move, p.weight, e.Tolerance)
	cutoff := math.Nextafter(e.best.cutoff(), 0) // a tie may win
	for _, k := range hits[:kernel.Above(hits, merit, cutoff)] {
		if merit[k] >= e.best.cutoff() {
			e.offerOwn(place{p, int(k)}, merit[k])
		}
	}
}

// rateOne is rate for a column that was resident during the pass.
func (e *engine) rateOne(at place) {
	p, k, merit := at.part, at.k, e.pass.merit[:1]
	p.aimFree()
	kernel.ColumnMerits(merit, p.reduced[k:k+1], p.move[k:], p.weight[k:], e.Tolerance)
	e.offerOwn(at, merit[0])
}

func (e *engine) offerOwn(at place, merit float64) {
	if name := e.nameOf(at.part.Index(at.k)); merit > 0 && !e.Guard.IsRejected(name) {
		e.best.offer(pick{name: name, merit: merit, place: at})
	}
}
