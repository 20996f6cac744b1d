package scenarios

import (
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/sparse"
)

// Factorize is that of a step.Engine. It leaves alone the blocks that have no update.
func (e *engine) Factorize() (nonsingular bool) {
	share := comm.BeginShare(e.comm, "factorise scenarios")
	for _, b := range e.blocks {
		b.vacancies = b.vacancies[:0]
		if !b.factored || b.factor.Updates() > 0 {
			e.factorize(b)
		}
	}
	share.End()
	nonsingular = e.gatherLinks()
	for repairs := 0; !e.schur.factorize(); repairs++ {
		e.repairLinks(repairs >= gentleRepairs)
		e.gatherLinks()
		nonsingular = false
	}
	if !nonsingular {
		e.Guard.NoteSingular()
		e.Guard.ForgetBases()
	}
	return nonsingular
}

// gatherLinks computes all links afresh, but for their levels, and deals out their
// slots. It reports false if some rank was damaged.
func (e *engine) gatherLinks() (whole bool) {
	defer comm.BeginShare(e.comm, "Schur complement").End()
	e.out.Bool(e.damaged)
	l := &e.pivot.row.link
	for _, b := range e.blocks {
		b.vacancies = b.vacancies[:0]
		for r := range int32(b.M) {
			if b.isVacant(r) {
				e.setLink(l, b, r)
				l.write(&e.out)
			}
		}
	}
	k := &e.schur
	k.links, e.damaged, whole = k.links[:0], false, true
	e.gather(func(_ int, r *comm.Reader) {
		for whole = !r.Bool() && whole; r.More(); {
			slot := len(k.links)
			k.links = slices.Grow(k.links, 1)[:slot+1]
			k.links[slot].read(r, k.order)
			if b := e.own(k.links[slot].block); b != nil {
				b.vacancies = append(b.vacancies, int32(slot))
			}
		}
	})
	return whole
}

// setLink gives l the g of a position, and returns its ρ.
func (e *engine) setLink(l *link, b *block, r int32) *sparse.Vector {
	rho, g := e.unitRow(b, r), zeroed(&e.scratch.link, e.schur.order)
	b.t.addTransposed(g.Value, rho.Value)
	g.Relist()
	l.set(g)
	l.block, l.position = b.number, r
	return rho
}

// gentleRepairs is the number of repairs after which every link is given up.
const gentleRepairs = 3

// repairLinks makes the fillers of dependent links basic, and holds the entries of x
// that are left undecided at a bound.
func (e *engine) repairLinks(drastic bool) {
	keep, hold := e.schur.diagnose()
	for slot := range e.schur.links {
		l := &e.schur.links[slot]
		if b := e.own(l.block); b != nil && (drastic || !keep[slot]) {
			b.Occupy(l.position, b.columns[l.position], 0)
		}
	}
	if root := e.own(0); root != nil {
		for r, j := range root.Basic {
			if int(j) < root.N && (drastic || hold[j]) {
				root.Vacate(int32(r), false)
			}
		}
	}
}

// ComputePrimal is that of a step.Engine.
func (e *engine) ComputePrimal() {
	defer comm.BeginShare(e.comm, "scenario values").End()
	for _, b := range e.blocks {
		b.computeRHS()
		b.changed()
		if len(b.vacancies) > 0 {
			e.writeLevels(b)
		}
	}
	e.gatherBySlot(func(slot int, level float64) { e.schur.links[slot].level = level })
	e.schur.locate()
	e.refineFirstStage()
	for _, b := range e.blocks {
		e.refresh(b)
	}
}

func (e *engine) writeLevels(b *block) {
	e.scratch.floats = append(e.scratch.floats[:0], b.rhs...)
	b.factor.Ftran(e.scratch.floats)
	e.writeVacancies(b, e.scratch.floats)
}

// refineFirstStage corrects x by the amounts that the fillers would have to move.
func (e *engine) refineFirstStage() {
	k := &e.schur
	for _, b := range e.blocks {
		if len(b.vacancies) > 0 {
			e.refresh(b)
			e.writeVacancies(b, e.correction(b))
		}
	}
	e.gatherBySlot(func(slot int, miss float64) { k.byPosition[k.positionOfSlot[slot]] = miss })
	k.solveTransposed(k.next)
	for j, change := range k.next {
		k.x[j] += change
	}
	k.version++
}

// correction returns what a step of iterative refinement adds to the basic values.
func (e *engine) correction(b *block) []float64 {
	residual := zeroed(&e.scratch.other, b.M).Value
	copy(residual, b.rhs)
	b.addProduct(residual, b.t.times(&b.t.ofPoint, e.schur.x, e.schur.version), -1)
	for r, v := range b.BasicValue {
		if v != 0 {
			b.addColumn(residual, b.columns[r], -v)
		}
	}
	b.factor.Ftran(residual)
	return residual
}

// writeVacancies writes the entries of a vector by position at the block's vacancies.
func (e *engine) writeVacancies(b *block, byPosition []float64) {
	for _, slot := range b.vacancies {
		e.out.Int(int(slot))
		e.out.Float(byPosition[e.schur.links[slot].position])
	}
}

func (e *engine) gatherBySlot(take func(slot int, value float64)) {
	e.gatherRecords(func(r *comm.Reader) {
		slot, value := r.Below(e.schur.order), r.Float()
		comm.Must(r.Err())
		take(slot, value)
	})
}

// ComputeDual is that of a step.Engine. With no cost at the vacancies, the duals π of
// the blocks leave x the reduced costs -Σ p Tᵀπ. The costs λ/p with K λ equal to that
// make them zero.
func (e *engine) ComputeDual() {
	defer comm.BeginShare(e.comm, "scenario duals").End()
	k := &e.schur
	clear(k.mu)
	sums := comm.NewSums(k.order)
	for _, b := range e.blocks {
		g := zeroed(&e.scratch.link, k.order)
		b.t.addTransposed(g.Value, e.computeDual(b).Value)
		for j, v := range g.Value {
			if v != 0 {
				sums.Add(j, -b.Weight*v)
			}
		}
	}
	sums.Write(&e.out)
	sums.Clear()
	e.gather(func(_ int, r *comm.Reader) { sums.Read(r) })
	for j, r := range k.factor.PositionOfRow {
		k.mu[r] = sums.Value(j)
	}
	k.factor.Ftran(k.mu)
	for _, b := range e.blocks {
		if len(b.vacancies) > 0 {
			e.computeDual(b)
		}
	}
}

// computeDual sets a block's reduced costs, for the λ in mu, and returns its duals.
func (e *engine) computeDual(b *block) *sparse.Vector {
	c := zeroed(&e.scratch.other, b.M).Value
	for r, j := range b.Basic {
		c[r] = b.Cost[j]
	}
	for _, slot := range b.vacancies {
		c[e.schur.links[slot].position] = e.schur.multiplier(slot) / b.Weight
	}
	y := e.btran(b, c)
	copy(b.Reduced, b.Cost)
	b.multiply(b.Reduced, y, -1)
	for _, j := range b.Basic {
		b.Reduced[j] = 0
	}
	return y
}
