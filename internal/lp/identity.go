package lp

import "slices"

// IDs gives each row, or each column, a number that stays with it while others
// are added and deleted. The numbers rise with the index, and are never reused.
// In the zero value they are the indices. A value never changes.
type IDs struct {
	kept  []int64 // of those that the last deletion left
	next  int64   // of the first that was added after it
	owner any
}

// OwnedBy returns the IDs marked as those of one model, whose own may equal another's.
func (d IDs) OwnedBy(model any) IDs {
	d.owner = model
	return d
}

// Owner returns that mark, or nil.
func (d IDs) Owner() any { return d.owner }

// Of returns the ID at an index.
func (d IDs) Of(index int) int64 {
	if index < len(d.kept) {
		return d.kept[index]
	}
	return d.next + int64(index-len(d.kept))
}

// Find returns the index of an ID among count, or -1 if it has none.
func (d IDs) Find(id int64, count int) int {
	if index := id - d.next + int64(len(d.kept)); id >= d.next && index < int64(count) {
		return int(index)
	}
	if index, found := slices.BinarySearch(d.kept, id); found {
		return index
	}
	return -1
}

// Subset returns the IDs once all but some rising indices among count are deleted.
func (d IDs) Subset(indices []int32, count int) IDs {
	return IDs{kept: Gather(indices, d.Of), next: d.Of(count)}
}

// origins returns for each of count indices the one that had its ID among the
// formerCount of former, or -1.
func (d IDs) origins(count int, former IDs, formerCount int) []int32 {
	origins, at := make([]int32, count), 0
	for k := range origins {
		id := d.Of(k)
		for at < formerCount && former.Of(at) < id {
			at++
		}
		if origins[k] = -1; at < formerCount && former.Of(at) == id {
			origins[k] = int32(at)
		}
	}
	return origins
}

// Gather returns the values of a function at some indices.
func Gather[T any](indices []int32, of func(int) T) []T {
	values := make([]T, len(indices))
	for k, i := range indices {
		values[k] = of(int(i))
	}
	return values
}
