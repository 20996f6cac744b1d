package presolve

import (
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

// matrix is a sparse matrix that can be changed by rows and by columns. Each
// entry is stored once, and its row and its column list its position. Deleting
// an entry only zeroes it; a list sheds such entries when it is next read. So
// no change costs the length of the lines that cross it.
type matrix struct {
	entries      []entry
	byRow, byCol lists
	deleted      int
	searched     int64 // the entries that searches have looked at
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

// Room for a quarter more entries is reserved for fill, and deleted entries are
// reclaimed once they make up an eighth of the work of doing so.
const (
	fillRoomDivisor = 4
	garbageDivisor  = 8
)

// newMatrix returns an empty matrix with room for a. It is filled by load, and
// can be read after listEntries.
func newMatrix(a *sparse.Matrix) matrix {
	n := a.Nonzeros()
	return matrix{
		entries: make([]entry, 0, n+n/fillRoomDivisor),
		byRow:   lists{make([]line, a.Rows), make([]int32, 0, 2*n)},
		byCol:   lists{make([]line, a.Cols), make([]int32, 0, 2*n)},
	}
}

func (m *matrix) load(e entry) {
	m.entries = append(m.entries, e)
	m.byRow.lines[e.row].count++
	m.byCol.lines[e.col].count++
}

// makeRoom reclaims the deleted entries, if n more would not fit otherwise.
func (m *matrix) makeRoom(n int) {
	if len(m.entries)+n > cap(m.entries) {
		m.collectGarbage()
	}
}

// collectGarbage closes up the entries if enough are deleted. That moves them all.
func (m *matrix) collectGarbage() {
	if m.deleted > (len(m.entries)+len(m.byRow.lines)+len(m.byCol.lines))/garbageDivisor {
		m.entries = slices.DeleteFunc(m.entries, func(e entry) bool { return e.value == 0 })
		m.deleted = 0
		m.listEntries()
	}
}

// listEntries builds the lists from the lines' counts. No entry may be deleted.
func (m *matrix) listEntries() {
	m.byRow.layOut()
	m.byCol.layOut()
	for at, e := range m.entries {
		m.byRow.place(e.row, int32(at))
		m.byCol.place(e.col, int32(at))
	}
}

func (s *lists) layOut() {
	start := int32(0)
	for k, l := range s.lines {
		s.lines[k] = line{start: start, room: l.count, count: l.count}
		start += l.count
	}
	s.positions = s.positions[:start]
}

func (s *lists) place(k, at int32) {
	l := &s.lines[k]
	s.positions[l.start+l.used] = at
	l.used++
}

func (m *matrix) rowCount(i int32) int32 { return m.byRow.lines[i].count }

func (m *matrix) colCount(j int32) int32 { return m.byCol.lines[j].count }

// row returns the positions of row i's entries. They last until the row is read
// again after a deletion, searched or added to.
func (m *matrix) row(i int32) []int32 { return m.byRow.read(i, m.entries) }

// col is as row, for column j.
func (m *matrix) col(j int32) []int32 { return m.byCol.read(j, m.entries) }

// find returns the position of entry (i, j), or -1. It searches the shorter line
// and moves the entry to its front, as the place where two long lines cross is
// often wanted again.
func (m *matrix) find(i, j int32) int32 {
	shorter, k := &m.byCol, j
	if m.rowCount(i) < m.colCount(j) {
		shorter, k = &m.byRow, i
	}
	l := shorter.lines[k]
	list := shorter.positions[l.start : l.start+l.used]
	if l.used > 2*l.count {
		list = shorter.read(k, m.entries)
	}
	for n, at := range list {
		if e := &m.entries[at]; e.row == i && e.col == j && e.value != 0 {
			list[0], list[n] = at, list[0]
			m.searched += int64(1 + n)
			return at
		}
	}
	m.searched += int64(1 + len(list))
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
	m.deleted++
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
	s.place(k, at)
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
