package lu

import (
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

// Several pivots can be solved for with the same factors, and then made one after
// the other. The halfway vectors of the later ones must follow each update.
// Below, r is the slot that the update retires and s the one that it opens.

// Pending is a pivot whose solves were made before an earlier pivot's Update.
type Pending struct {
	Column, Row *Stream
	// Multiplier is the entry of its column at the earlier pivot's position, in
	// the new basis. Entry is that of the earlier pivot's column at its position.
	Multiplier, Entry float64
}

// UpdateBefore is Update, and also makes the solves of the pending pivots, which
// are at other positions, fit for the new factors.
func (f *Factor) UpdateBefore(position int32, pivot float64, column, row *Stream, pending []Pending) {
	old, slot := f.slotOfPosition[position], int32(f.m+f.Updates())
	oldPivot := 1 / f.inversePivot[old]
	f.Update(position, pivot, column, row)
	for _, p := range pending {
		// Slot s is last in U, so its halfway value is its final one.
		p.Column.half.remove(old)
		p.Column.half.push(slot, p.Multiplier)

		// With z = U⁻ᵀe for the pending row, and z¹ for this one, z - z_r·z¹ is zero in
		// slot r, and its product with the spike is Entry - z_r·pivot.
		weight := p.Row.half.at(old) * oldPivot
		if weight != 0 {
			p.Row.half.subtract(weight, &row.half, &p.Row.spare)
			p.Row.half.remove(old)
		}
		p.Row.half.push(slot, (weight*pivot-p.Entry)*f.inversePivot[slot])
	}
}

func (p *packed) at(slot int32) float64 {
	if at, found := slices.BinarySearch(p.slots, slot); found {
		return p.values[at]
	}
	return 0
}

// push appends an entry for a slot past all the others, unless it is noise.
func (p *packed) push(slot int32, value float64) {
	if !isNoise(value) {
		p.slots, p.values = append(p.slots, slot), append(p.values, value)
	}
}

// subtract takes a multiple of another vector from p, and trades storage with spare.
func (p *packed) subtract(multiple float64, other, spare *packed) {
	room := len(p.slots) + len(other.slots)
	slots, values := sparse.Resize(spare.slots, room), sparse.Resize(spare.values, room)
	count, k := 0, 0
	for i, slot := range other.slots {
		for ; k < len(p.slots) && p.slots[k] < slot; k, count = k+1, count+1 {
			slots[count], values[count] = p.slots[k], p.values[k]
		}
		value := -multiple * other.values[i]
		if k < len(p.slots) && p.slots[k] == slot {
			value += p.values[k]
			k++
		}
		if slots[count], values[count] = slot, value; !isNoise(value) {
			count++
		}
	}
	*spare = packed{append(slots[:count], p.slots[k:]...), append(values[:count], p.values[k:]...)}
	*p, *spare = *spare, *p
}
