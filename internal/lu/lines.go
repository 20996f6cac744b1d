package lu

import (
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

const none = -1

// lines holds the rows or the columns of the nucleus as lists that can grow,
// and files each under its length for the Markowitz search.
type lines struct {
	line      []line
	index     []int32
	value     []float64 // beside index, if hasValues
	hasValues bool
	compactAt int     // the length of index that calls for compact
	first     []int32 // by length: the first line of that length
}

type line struct {
	start, count, room int32
	previous, next     int32 // neighbours of the same length
}

// reset makes n lines without storage, each of at most maxCount entries.
func (l *lines) reset(n, maxCount int) {
	l.line = sparse.Resize(l.line, n)
	l.first = sparse.Filled(l.first, maxCount+1, none)
	l.index, l.value = l.index[:0], l.value[:0]
}

// allocate gives line i fresh storage for count entries and some fill.
func (l *lines) allocate(i, count int32) {
	ln := &l.line[i]
	ln.start, ln.room = int32(len(l.index)), count+count/2+4
	l.index = extend(l.index, int(ln.room))
	if l.hasValues {
		l.value = extend(l.value, int(ln.room))
	}
}

// extend lengthens s by n elements of unspecified content.
func extend[T any](s []T, n int) []T {
	if len(s)+n > cap(s) {
		s = append(make([]T, 0, (len(s)+n)*3/2), s...)
	}
	return s[:len(s)+n]
}

// compact closes the gaps that moved and finished lines have left, each
// time that the storage has grown by half.
func (l *lines) compact() {
	if len(l.index) < l.compactAt {
		return
	}
	var live []int32
	for i := range l.line {
		if ln := &l.line[i]; ln.count > 0 {
			live = append(live, int32(i))
		} else {
			ln.start, ln.room = 0, 0
		}
	}
	slices.SortFunc(live, func(i, k int32) int { return int(l.line[i].start - l.line[k].start) })
	end := int32(0)
	for _, i := range live {
		ln := &l.line[i]
		copy(l.index[end:], l.indices(i))
		if l.hasValues {
			copy(l.value[end:], l.values(i))
		}
		ln.start, end = end, end+ln.room
	}
	if l.index = l.index[:end]; l.hasValues {
		l.value = l.value[:end]
	}
	l.compactAt = int(end)*3/2 + len(l.line)
}

// move gives line i room for count entries, and keeps those that it has.
func (l *lines) move(i, count int32) {
	old := l.line[i]
	l.allocate(i, count)
	start := l.line[i].start
	copy(l.index[start:], l.index[old.start:old.start+old.count])
	if l.hasValues {
		copy(l.value[start:], l.value[old.start:old.start+old.count])
	}
}

func (l *lines) indices(i int32) []int32 {
	ln := &l.line[i]
	return l.index[ln.start : ln.start+ln.count]
}

func (l *lines) values(i int32) []float64 {
	ln := &l.line[i]
	return l.value[ln.start : ln.start+ln.count]
}

// reserve makes room for extra more entries in line i.
func (l *lines) reserve(i, extra int32) {
	if ln := &l.line[i]; ln.count+extra > ln.room {
		l.move(i, ln.count+extra)
	}
}

// push appends an index to line i, which has room, and returns where it went.
func (l *lines) push(i, index int32) int32 {
	ln := &l.line[i]
	at := ln.start + ln.count
	l.index[at] = index
	ln.count++
	return at
}

// drop removes an index from line i, which has no values.
func (l *lines) drop(i, index int32) {
	list := l.indices(i)
	list[find(list, index)] = list[len(list)-1]
	l.line[i].count--
}

// file lists line i under its length, which must not change until unfile.
func (l *lines) file(i int32) {
	ln := &l.line[i]
	ln.previous, ln.next = none, l.first[ln.count]
	if ln.next != none {
		l.line[ln.next].previous = i
	}
	l.first[ln.count] = i
}

func (l *lines) unfile(i int32) {
	ln := &l.line[i]
	if ln.previous == none {
		l.first[ln.count] = ln.next
	} else {
		l.line[ln.previous].next = ln.next
	}
	if ln.next != none {
		l.line[ln.next].previous = ln.previous
	}
}
