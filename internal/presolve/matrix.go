package presolve

import "github.com/parplex/parplex/internal/sparse"

// matrix is a sparse matrix that can be changed by rows and by columns. Each
// entry is stored once, and its row and its column list its position. Deleting
// an entry only zeroes it; a list sheds such entries when it is next read. So
// no change costs the length of the lines that cross it.
type matrix struct {
	entries      []entry
	byRow, byCol lists
}

type entry struct {
	row, col int32
	value    float64
}

// lists holds the positions of the entries of each row, or of each column.
type lists struct {
	lines     []line
	positions []int32
}

// line is the part of positions that belongs to one row or column.
type line struct {
	start, used, room int32
	count             int32 // of the used positions, those not deleted
}

// fillRoomDivisor reserves a quarter more than the entries for fill, which
// saves copying the arrays on most problems.
const fillRoomDivisor = 4

func newMatrix(a *sparse.Matrix) matrix {
	n := a.Nonzeros()
	room := n + n/fillRoomDivisor
	m := matrix{
		entries: make([]entry, n, room),
		byRow:   lists{make([]line, a.Rows), make([]int32, n, room)},
		byCol:   lists{make([]line, a.Cols), make([]int32, n, room)},
	}
	for _, i := range a.Index {
		m.byRow.lines[i].room++
	}
	start := int32(0)
	for i := range m.byRow.lines {
		l := &m.byRow.lines[i]
		l.start, l.count = start, l.room
		start += l.room
	}
	for j := range int32(a.Cols) {
		from, to := a.Start[j], a.Start[j+1]
		m.byCol.lines[j] = line{from, to - from, to - from, to - from}
		for at := from; at < to; at++ {
			l := &m.byRow.lines[a.Index[at]]
			m.entries[at] = entry{a.Index[at], j, a.Value[at]}
			m.byCol.positions[at] = at
			m.byRow.positions[l.start+l.used] = at
			l.used++
		}
	}
	return m
}

func (m *matrix) rowCount(i int32) int32 { return m.byRow.lines[i].count }

func (m *matrix) colCount(j int32) int32 { return m.byCol.lines[j].count }

// row returns the positions of row i's entries. They last until the row is read
// again after a deletion, or is added to.
func (m *matrix) row(i int32) []int32 { return m.byRow.read(i, m.entries) }

// col is as row, for column j.
func (m *matrix) col(j int32) []int32 { return m.byCol.read(j, m.entries) }

// find returns the position of entry (i, j), or -1, from the shorter line.
func (m *matrix) find(i, j int32) int32 {
	shorter, k := &m.byCol, j
	if m.rowCount(i) < m.colCount(j) {
		shorter, k = &m.byRow, i
	}
	for _, at := range shorter.read(k, m.entries) {
		if e := &m.entries[at]; e.row == i && e.col == j {
			return at
		}
	}
	return -1
}

func (m *matrix) insert(e entry) {
	at := int32(len(m.entries))
	m.entries = append(m.entries, e)
	m.byRow.add(e.row, at, m.entries)
	m.byCol.add(e.col, at, m.entries)
}

func (m *matrix) delete(at int32) {
	e := &m.entries[at]
	e.value = 0
	m.byRow.lines[e.row].count--
	m.byCol.lines[e.col].count--
}

func (s *lists) read(k int32, entries []entry) []int32 {
	l := &s.lines[k]
	list := s.positions[l.start : l.start+l.used]
	if l.used == l.count {
		return list
	}
	kept := list[:0]
	for _, at := range list {
		if entries[at].value != 0 {
			kept = append(kept, at)
		}
	}
	l.used = l.count
	return kept
}

// add appends a position to line k. A full line is left at least a third empty,
// by a move to the end if need be, so that additions take constant time on average.
func (s *lists) add(k, at int32, entries []entry) {
	l := &s.lines[k]
	if l.used == l.room {
		list := s.read(k, entries)
		if room := l.count + l.count/2 + 2; room > l.room {
			l.start, l.room = int32(len(s.positions)), room
			s.positions = append(s.positions, list...)
			s.positions = append(s.positions, make([]int32, room-l.count)...)
		}
	}
	s.positions[l.start+l.used] = at
	l.used++
	l.count++
}

// axis gives access to either the rows or the columns of the matrix, until an
// entry is inserted.
type axis struct {
	*lists
	entries []entry
	byRow   bool
}

// crossing returns the column of an entry in a row, or the row of one in a column.
func (a *axis) crossing(at int32) int32 {
	if a.byRow {
		return a.entries[at].col
	}
	return a.entries[at].row
}

func (m *matrix) rowAxis() axis { return axis{&m.byRow, m.entries, true} }

func (m *matrix) colAxis() axis { return axis{&m.byCol, m.entries, false} }
