package lu

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// builder is the scratch of a factorisation.
type builder struct {
	elimination
	structural []int32 // the positions that hold columns of A
	origin     []int32 // by slot: the position before sorting
	sorted     []int32
	slotOfCol  []int32
}

// Factorize factorises the basis whose position k holds column basic[k] of
// [A I], and sorts basic into pivot order. It returns the former position of
// each column, valid until the next call, and the number of columns that it
// found dependent and replaced with logical ones.
//
// It polls stop, which may be nil, during long eliminations. Once that reports
// true it returns nil, and leaves the factor unusable.
func (f *Factor) Factorize(a *sparse.Matrix, basic []int32, stop func() bool) (origin []int32, replaced int) {
	b := &f.builder
	b.work, b.threshold, b.stop, b.workLimit = 0, f.threshold, stop, noWorkLimit
	for {
		if !f.eliminate(a, basic) {
			return nil, 0
		}
		if len(b.pivots) == f.m {
			break
		}
		replaced += b.replaceUnpivoted(basic)
	}
	f.assignSlots(basic)
	f.assemble()
	f.etas.reset(f.Slots())
	f.spikes.reset(f.Slots())
	return b.origin, replaced
}

// eliminate finds as many pivots as the basis has, or reports false if stopped.
func (f *Factor) eliminate(a *sparse.Matrix, basic []int32) bool {
	b := &f.builder
	b.begin(a)
	b.structural = b.structural[:0]
	b.origin = sparse.Resize(b.origin, f.m+1)[:0] // never nil
	for position, j := range basic {
		if int(j) < a.Cols {
			b.structural = append(b.structural, int32(position))
			b.columns = append(b.columns, j)
			continue
		}
		b.record(j-int32(a.Cols), logical, 1)
		b.origin = append(b.origin, int32(position))
	}
	b.takeSingletons()
	return b.reduceNucleus(&f.tail)
}

// replaceUnpivoted puts the logical of a row without a pivot in the place of
// each column without one, and counts them.
func (b *builder) replaceUnpivoted(basic []int32) int {
	row, count := 0, 0
	for c, position := range b.structural {
		if b.colDone[c] {
			continue
		}
		for b.stepOfRow[row] != unpivoted {
			row++
		}
		basic[position] = int32(b.a.Cols + row)
		row++
		count++
	}
	return count
}

// assignSlots numbers rows and columns by their pivot, and sorts the basis.
func (f *Factor) assignSlots(basic []int32) {
	b := &f.builder
	b.slotOfCol = sparse.Resize(b.slotOfCol, len(b.columns))
	for slot, p := range b.pivots {
		f.rowOfSlot[slot] = p.row
		f.inversePivot[slot] = 1 / p.value
		f.slotOfPosition[slot], f.positionOfSlot[slot] = int32(slot), int32(slot)
		if p.col != logical {
			b.slotOfCol[p.col] = int32(slot)
			b.origin = append(b.origin, b.structural[p.col])
		}
	}
	copy(f.slotOfRow, b.stepOfRow)
	b.sorted = append(b.sorted[:0], basic...)
	for slot, position := range b.origin {
		basic[slot] = b.sorted[position]
	}
}

// Counted work of assembling the factors, by slot and by entry.
const assemblySlotWork, assemblyEntryWork = 40, 40

// assemble stores both triangles by columns and by rows.
func (f *Factor) assemble() {
	b := &f.builder
	for k := range b.lower {
		b.lower[k].Target = f.slotOfRow[b.lower[k].Target]
	}
	for k := range b.upper {
		b.upper[k].Source = b.slotOfCol[b.upper[k].Source]
	}
	f.collectUntouchedUpper()
	f.lowerByColumn.fill(f.m, b.lower)
	f.lowerByRow.fill(f.m, b.lower)
	f.upperByColumn.fill(f.m, b.upper)
	f.upperByRow.fill(f.m, b.upper)

	entries := len(b.lower) + len(b.upper)
	f.buildWork = b.work + int64(assemblySlotWork*f.m+assemblyEntryWork*entries)
	perSlot := float64(entries) / float64(2*f.m+1)
	f.denseCount = int(float64(f.m) * (denseSlotWork + denseEntryWork*perSlot) / (sparseSlotWork + sparseEntryWork*perSlot))
}

// collectUntouchedUpper adds the rows of U that elimination did not change:
// those of the logicals and the column singletons, which come straight from A.
func (f *Factor) collectUntouchedUpper() {
	b := &f.builder
	untouched := int32(b.columnSingletonEnd)
	for c, j := range b.columns {
		source := b.slotOfCol[c]
		rows, values := b.a.Column(int(j))
		for k, i := range rows {
			if target := f.slotOfRow[i]; target < untouched && target != source {
				b.upper = append(b.upper, kernel.Entry{Target: target, Source: source, Value: values[k] * f.inversePivot[target]})
			}
		}
	}
}

// DependentColumns returns columns of a, which may have any shape, that are
// combinations of the others and leave those independent. It returns nil if
// finding them would touch more than workLimit entries.
func DependentColumns(a *sparse.Matrix, workLimit int64) []int32 {
	e := elimination{threshold: defaultThreshold, workLimit: workLimit * nucleusEntryWork, onlyRank: true}
	e.begin(a)
	for j := range a.Cols {
		e.columns = append(e.columns, int32(j))
	}
	e.takeSingletons()
	if !e.reduceNucleus(nil) {
		return nil
	}
	var dependent []int32
	for j, done := range e.colDone {
		if !done {
			dependent = append(dependent, int32(j))
		}
	}
	return dependent
}
