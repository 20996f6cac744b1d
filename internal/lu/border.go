package lu

import (
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

const (
	// runGain is how many dense entries cost as much as one indexed entry.
	runGain = 4
	// A dense run must hold minRun nonzeros, and one for every runShare slots:
	// meeting a run makes a solve dense, which must not befall a hyper-sparse one.
	minRun, runShare = 24, 50
)

// border holds the vectors that the updates added to a triangle: vector k
// belongs to slot m+k, and has entries in earlier slots only.
//
// A forward sweep needs the product of each vector with x. So that a sparse x
// need not visit them all, the indexed entries of each slot are chained.
type border struct {
	vectors []borderVector
	index   []int32
	value   []float64
	runs    []float64

	links []link  // beside index
	last  []int32 // by slot: its newest entry
	work  int     // the counted work of a sweep through every vector
}

// borderVector is a list of indexed entries and one dense run of slots.
type borderVector struct {
	from, to       int32 // in index and value
	runFrom, runTo int32 // in runs
	runSlot        int32
}

type link struct{ vector, previous int32 }

// Counted work in a border: per vector, per indexed entry, and per link followed.
const borderVectorWork, borderEntryWork, linkWork = 25, 2, 10

func (b *border) reset(slots int) {
	b.vectors, b.index, b.value = b.vectors[:0], b.index[:0], b.value[:0]
	b.runs, b.links, b.work = b.runs[:0], b.links[:0], 0
	b.last = sparse.Filled(b.last, slots, none)
}

func (b *border) indexed(v *borderVector) ([]int32, []float64) {
	return b.index[v.from:v.to], b.value[v.from:v.to]
}

func (b *border) run(v *borderVector) []float64 { return b.runs[v.runFrom:v.runTo] }

// add appends the vector that has scale times the given values in the given
// slots, which are in rising order.
func (b *border) add(slots []int32, values []float64, scale float64) {
	first, end := densestRun(slots)
	if end-first < max(minRun, len(b.last)/runShare) {
		first, end = 0, 0
	}
	v := borderVector{from: int32(len(b.index)), runFrom: int32(len(b.runs))}
	if first < end {
		v.runSlot = slots[first]
		b.runs = extend(b.runs, int(slots[end-1]-v.runSlot)+1)
		run := b.runs[v.runFrom:]
		clear(run)
		for k, s := range slots[first:end] {
			run[s-v.runSlot] = scale * values[first+k]
		}
	}
	b.addIndexed(slots[:first], values[:first], scale)
	b.addIndexed(slots[end:], values[end:], scale)
	v.to, v.runTo = int32(len(b.index)), int32(len(b.runs))
	b.vectors = append(b.vectors, v)
	b.work += v.work()
}

func (v *borderVector) work() int {
	return borderVectorWork + borderEntryWork*int(v.to-v.from) + int(v.runTo-v.runFrom)/3
}

func (b *border) addIndexed(slots []int32, values []float64, scale float64) {
	at, vector := len(b.index), int32(len(b.vectors))
	b.index, b.value, b.links = extend(b.index, len(slots)), extend(b.value, len(slots)), extend(b.links, len(slots))
	copy(b.index[at:], slots)
	stored, links, last := b.value[at:], b.links[at:], b.last
	for k, s := range slots {
		stored[k] = scale * values[k]
		links[k] = link{vector, last[s]}
		last[s] = int32(at + k)
	}
}

// densestRun returns the stretch of the sorted slots that gains most from dense
// storage: each nonzero in it saves runGain, and each slot that it spans costs 1.
func densestRun(slots []int32) (first, end int) {
	bestGain, lowest, lowestAt := 0, 1<<31-1, 0
	for k, s := range slots {
		level := runGain*k - int(s)
		if level < lowest {
			lowest, lowestAt = level, k
		}
		if level-lowest > bestGain {
			bestGain, first, end = level-lowest, lowestAt, k+1
		}
	}
	return first, end
}

// retire removes a slot's entry from every vector, and empties its own vector
// if the slot is past m.
func (b *border) retire(slot int32, m int) {
	for at := b.last[slot]; at != none; at = b.links[at].previous {
		b.value[at] = 0
	}
	b.last[slot] = none
	if len(b.runs) > 0 {
		for k := range b.vectors {
			if v := &b.vectors[k]; slot >= v.runSlot && slot-v.runSlot < v.runTo-v.runFrom {
				b.runs[v.runFrom+slot-v.runSlot] = 0
			}
		}
	}
	if int(slot) >= m {
		v := &b.vectors[int(slot)-m]
		b.work -= v.work()
		clear(b.value[v.from:v.to])
		v.to, v.runTo = v.from, v.runFrom
	}
}

// packed is a vector as rising slots and their values.
type packed struct {
	slots  []int32
	values []float64
}

// remove deletes the entry of a slot, if there is one.
func (p *packed) remove(slot int32) {
	if at, found := slices.BinarySearch(p.slots, slot); found {
		p.slots, p.values = slices.Delete(p.slots, at, at+1), slices.Delete(p.values, at, at+1)
	}
}
