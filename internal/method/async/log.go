package async

import (
	"math"
	"sync/atomic"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/trace"
)

// log is the agreed sequence of the stretch's iterations. The holder of the
// front's lock appends to it, and anyone may read the first count.
type log struct {
	count      atomic.Int32
	_          [64]byte // keeps the count, which all poll, off the cache lines that are written
	iterations [stretchLength]iteration
	etas       [stretchLength]eta // the pivot columns, if another job may need them
	rows       int
}

// iteration is a pivot, or a bound flip if the position is step.None.
type iteration struct {
	position          int32
	entering, leaving int32
	move              int8 // that of the leaving or the flipped variable
	pivot             float64
	edge              step.Edge
	shedPenalty       float64
	renewsReference   bool
	lifted            eta // the penalties that the step lifted, by position
	factors           *factors
	span              trace.ID
}

// eta is a stored vector. It has every place if its index is empty.
type eta struct {
	index []int32
	value []float64
}

// An eta with one nonzero in denseEtaShare places is stored whole.
const denseEtaShare = 6

func (e *eta) pack(v *sparse.Vector) {
	e.index, e.value = append(e.index[:0], v.Index...), sparse.Resize(e.value, len(v.Index))
	for k, i := range v.Index {
		e.value[k] = v.Value[i]
	}
}

// storeColumn keeps the pivot column of a version.
func (l *log) storeColumn(version int32, column *sparse.Vector) {
	if e := &l.etas[version]; len(column.Index)*denseEtaShare > l.rows {
		e.index, e.value = e.index[:0], append(e.value[:0], column.Value[:l.rows]...)
	} else {
		e.pack(column)
	}
}

// Counted work of the product form, per eta and per indexed entry.
const etaWork, etaEntryWork = 20, 3

// ftran turns B⁻¹b for the version from into the same for the version to, and
// returns the counted work. With â the pivot column, x_r /= â_r and the other
// x_i -= â_i x_r.
func (l *log) ftran(x *sparse.Vector, from, to int32) (work int64) {
	listed := true
	for version := from; version < to; version++ {
		it, e := &l.iterations[version], &l.etas[version]
		if it.position == step.None || math.Abs(x.Value[it.position]) <= sparse.Tiny {
			continue
		}
		multiple := x.Value[it.position] / it.pivot
		switch listed = listed && len(e.index) > 0 && !x.IsDense(); {
		case listed:
			for k, i := range e.index {
				x.Add(i, -multiple*e.value[k])
			}
		case len(e.index) > 0:
			kernel.ScatterAxpy(x.Value, e.index, e.value, -multiple)
		default:
			kernel.Axpy(x.Value[:l.rows], e.value, -multiple)
		}
		x.Value[it.position] = multiple
		work += int64(etaWork + etaEntryWork*len(e.index) + len(e.value)/3)
	}
	if !listed {
		x.Relist()
	}
	return work + int64(to-from)
}
