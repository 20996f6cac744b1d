package scenarios

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// The primal method cleans up, and settles a problem whose dual is infeasible. If the
// entering column â has entries at its block's vacancies, x must move along
//
//	Δx = -K⁻ᵀâ_V
//
// to keep the fillers still, and the ratio test visits every block in which TΔx is
// not zero. Otherwise it stays within the one block.

// columnChoice is the state of the primal method's pricing, which is Devex.
type columnChoice struct {
	merit   []float64   // by block of this rank
	best    []int32     // likewise
	weights [][]float64 // by variable of such a block, or nil while all are 1
	ones    []float64

	// The entering variable, as all ranks know it.
	id                      int32
	direction, span, weight float64
	shares                  []share // â_V

	move    []float64 // Δx
	version int64     // of Δx
	inBlock step.Breakpoints
}

// StartPrimal is that of a step.Engine. Each stretch renews the weights by itself.
func (e *engine) StartPrimal() {}

// IteratePrimal is that of a step.Engine.
func (e *engine) IteratePrimal() step.Outcome {
	c, share := &e.columns, comm.BeginShare(e.comm, "rate columns")
	c.merit, c.best = sparse.Resize(c.merit, len(e.blocks)), sparse.Resize(c.best, len(e.blocks))
	c.weights, c.move = make([][]float64, len(e.blocks)), sparse.Resize(c.move, e.schur.order)
	for _, b := range e.blocks {
		e.rateColumns(b)
	}
	share.End()
	return e.iterate(e.primalIteration)
}

func (e *engine) primalIteration() step.Outcome {
	c := &e.columns
	if outcome := e.chooseColumn(); outcome != step.Pivoted {
		return outcome
	}
	if !e.mayPivot() {
		return step.LimitReached
	}
	e.collectPrimal()
	switch {
	case len(e.breakpoints.List) > 0:
	case c.span < math.Inf(1):
		e.flipEntering()
		return step.Pivoted
	default:
		return e.noRow()
	}
	e.takeRow()
	e.priceRow()
	outcome := e.exchange(c.id, nil, c.id)
	if outcome == step.Pivoted {
		e.updateColumns()
	}
	return outcome
}

// rateColumns finds the block's variable of greatest merit that is not rejected.
func (e *engine) rateColumns(b *block) {
	c, k := &e.columns, int(b.number)-e.firstBlock
	e.scratch.floats = sparse.Resize(e.scratch.floats, b.N+b.M)
	merits, weights := e.scratch.floats, c.weights[k]
	if weights == nil {
		c.ones = sparse.Filled(c.ones, b.N+b.M, 1)
		weights = c.ones
	}
	kernel.ColumnMerits(merits, b.Reduced, b.Move, weights, b.Tolerance)
	for _, j := range b.Free {
		if d := b.Reduced[j]; b.IsAttractive(j, d) {
			merits[j] = d * d / weights[j]
		}
	}
	c.best[k], c.merit[k] = e.greatest(merits, func(j int) int32 { return b.firstID + int32(j) })
}

// chooseColumn sets the entering variable, and returns Pivoted if there is one.
func (e *engine) chooseColumn() step.Outcome {
	c := &e.columns
	e.writeStop()
	e.out.Bool(e.damaged)
	if k := kernel.ArgMaxAbs(c.merit); k != step.None {
		b, q, weight := e.blocks[k], c.best[k], 1.0
		if c.weights[k] != nil {
			weight = c.weights[k][q]
		}
		e.out.Float(c.merit[k])
		e.out.Int(int(b.firstID + q))
		e.out.Float(-math.Copysign(1, b.Reduced[q]))
		e.out.Float(b.Span(q))
		e.out.Float(weight)
		if len(b.vacancies) > 0 {
			e.pivot.row.link.block = step.None
			for _, s := range e.sharesOf(c.shares[:0], b, e.enteringColumn(b, q).Value) {
				s.write(&e.out)
			}
		}
	}
	greatest, damaged := 0.0, false
	e.gather(func(_ int, r *comm.Reader) {
		e.readStop(r)
		if damaged = r.Bool() || damaged; !r.More() {
			return
		}
		if merit := r.Float(); merit > greatest {
			greatest, c.shares = merit, c.shares[:0]
			c.id, c.direction, c.span, c.weight = int32(r.Int()), r.Float(), r.Float(), r.Float()
			for r.More() {
				c.shares = append(c.shares, readShare(r, e.schur.order))
			}
		}
	})
	switch {
	case damaged:
		return step.MustRebuild
	case greatest == 0:
		return step.NoCandidate
	default:
		return step.Pivoted
	}
}

// ftran computes the entering column in the whole basis, and visits the blocks in
// which it is not zero. Variable q is the entering one in its own block, and else None.
func (e *engine) ftran(visit func(b *block, q int32, column *sparse.Vector)) {
	c, k := &e.columns, &e.schur
	home, entering := e.find(c.id)
	if len(c.shares) == 0 {
		if home != nil {
			visit(home, entering, e.ftranColumn(home, entering))
		}
		return
	}
	clear(k.byPosition)
	for _, s := range c.shares {
		k.byPosition[k.positionOfSlot[s.slot]] = -s.value
	}
	k.solveTransposed(c.move)
	c.version++
	defer comm.BeginShare(e.comm, "FTRAN").End()
	for _, b := range e.blocks {
		product := b.t.times(&b.t.ofDirection, c.move, c.version)
		if product.isZero && b != home {
			continue
		}
		column, q := zeroed(&e.scratch.column, b.M), int32(step.None)
		if b.addProduct(column.Value, product, 1); b == home {
			q = entering
			b.addColumn(column.Value, q, 1)
		}
		b.factor.Ftran(column.Value)
		e.clearVacancies(b, column.Value)
		column.Relist()
		visit(b, q, column)
	}
}

// collectPrimal gives all ranks the breakpoints of the entering column. Each has the
// ID of its variable if that falls, and the complement if it rises.
func (e *engine) collectPrimal() {
	c, all := &e.columns, &e.breakpoints
	all.Begin(step.Shortest, e.Tolerance)
	e.ftran(func(b *block, _ int32, column *sparse.Vector) {
		e.refresh(b)
		b.CollectPrimal(&c.inBlock, column, c.direction, min(c.span, all.Reach), e.Guard.MinPivot(e.pivots))
		for _, p := range c.inBlock.List {
			id := b.firstID + b.Basic[p.ID]
			if c.direction*column.Value[p.ID] < 0 {
				id = ^id
			}
			all.Add(id, p.Rate, p.Gap, p.Drop)
		}
	})
	e.gatherBreakpoints(step.Shortest)
}

// takeRow ends the ratio test, and tells all ranks the leaving row.
func (e *engine) takeRow() {
	chosen, _ := e.breakpoints.Choose()
	e.pivot.byFtran = math.Copysign(chosen.Rate, float64(chosen.ID)) * e.columns.direction
	if b, j := e.find(max(chosen.ID, ^chosen.ID)); b != nil {
		r := int32(slices.Index(b.Basic, j))
		atUpper, bound := b.Arrive(r, chosen.ID >= 0, chosen.Gap < 0)
		e.writeRow(b, r, b.BasicValue[r]-bound, atUpper)
	}
	e.gatherRecords(func(r *comm.Reader) { e.pivot.row.read(r, e.schur.order) })
}

func (e *engine) flipEntering() {
	c := &e.columns
	e.Control.Iterations++
	e.pivots++
	e.Guard.ForgetBases()
	if b, q := e.find(c.id); b != nil {
		b.flip(q)
		e.rateColumns(b)
	}
	for _, s := range c.shares {
		e.schur.links[s.slot].level -= c.direction * c.span * s.value
	}
	e.schur.locate()
}

// updateColumns carries the weights and the merits over a pivot.
func (e *engine) updateColumns() {
	defer comm.BeginShare(e.comm, "rate columns").End()
	c, p := &e.columns, &e.pivot
	for _, b := range p.touched {
		k := int(b.number) - e.firstBlock
		if c.weights[k] == nil {
			c.weights[k] = slices.Repeat([]float64{1}, b.N+b.M)
		}
		leaving := int32(step.None)
		if b.number == p.row.link.block {
			leaving = p.row.id - b.firstID
		}
		step.UpdateDevexColumns(c.weights[k], &b.row, leaving, c.weight, p.entry.byRow)
		e.rateColumns(b)
	}
}

// noRow is for a column that nothing limits, which fresh factors may show to be a ray.
func (e *engine) noRow() step.Outcome {
	if e.pivots > 0 || !e.JudgeRay(e.columns.id) {
		return step.MustRebuild
	}
	for _, b := range e.blocks {
		b.Ray = nil
	}
	e.ftran(func(b *block, q int32, column *sparse.Vector) { b.SetRay(q, e.columns.direction, column) })
	return step.Proven
}
