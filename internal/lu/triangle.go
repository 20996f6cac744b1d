package lu

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// part names a triangular factor and the way in which it is traversed. FTRAN
// goes by columns and BTRAN by rows.
type part uint8

const (
	lowerByColumn part = iota
	upperByColumn
	upperByRow
	lowerByRow
)

func (p part) isBackward() bool { return p == upperByColumn || p == lowerByRow }
func (p part) isLower() bool    { return p == lowerByColumn || p == lowerByRow }
func (p part) isByRow() bool    { return p == upperByRow || p == lowerByRow }

// triangle holds the sparse entries of a part as the steps of its sweep, in the
// order in which they apply. The steps of one source slot are adjacent: between
// edge[s] and edge[s+1], which rise in a forward part and fall in a backward one.
type triangle struct {
	part  part
	edge  []int32
	steps []kernel.Entry
}

// fill stores entries, whose Target is the slot of their row and whose Source
// is that of their column.
func (t *triangle) fill(m int, entries []kernel.Entry) {
	t.steps = sparse.Resize(t.steps, len(entries))
	t.edge = sparse.Resize(t.edge, m+1)
	clear(t.edge)
	// end[s] is first the count of source s, then its end, and finally its start.
	end := t.edge[:m]
	if t.part.isBackward() {
		end = t.edge[1:]
	}
	if t.part.isByRow() {
		for _, e := range entries {
			end[e.Target]++
		}
	} else {
		for _, e := range entries {
			end[e.Source]++
		}
	}
	t.accumulate()
	steps := t.steps
	if t.part.isByRow() {
		for _, e := range entries {
			end[e.Target]--
			steps[end[e.Target]] = kernel.Entry{Target: e.Source, Source: e.Target, Value: e.Value}
		}
	} else {
		for _, e := range entries {
			end[e.Source]--
			steps[end[e.Source]] = e
		}
	}
}

// accumulate turns the counts in edge into running sums along the sweep.
func (t *triangle) accumulate() {
	sum, edge := int32(0), t.edge
	if t.part.isBackward() {
		for s := len(edge) - 1; s >= 0; s-- {
			sum += edge[s]
			edge[s] = sum
		}
		return
	}
	for s := range edge {
		sum += edge[s]
		edge[s] = sum
	}
}

// stepsOf returns the steps whose source is slot s.
func (t *triangle) stepsOf(s int32) []kernel.Entry {
	a, b := t.edge[s], t.edge[s+1]
	return t.steps[min(a, b):max(a, b)]
}

// retire zeroes the steps whose source is slot s, and the same entries in the
// transposed copy.
func (t *triangle) retire(s int32, transposed *triangle) {
	own := t.stepsOf(s)
	for k, e := range own {
		if e.Value == 0 {
			continue
		}
		own[k].Value = 0
		twins := transposed.stepsOf(e.Target)
		at := 0
		for twins[at].Target != s {
			at++
		}
		twins[at].Value = 0
	}
}
