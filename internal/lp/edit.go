package lp

import (
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

// Edit relates the rows and columns of a problem to those of an earlier version.
type Edit struct {
	Rows, Cols int // of the later version
	rows, cols lineage
}

// lineage is what has become of the rows, or of the columns.
type lineage struct {
	formerCount int
	origins     []int32 // nil if there has been no deletion
}

// Since returns the edit that led to p from a former version.
func (p *Problem) Since(former *Problem) Edit {
	return Edit{
		Rows: p.Rows(), rows: newLineage(p.RowIDs, p.Rows(), former.RowIDs, former.Rows()),
		Cols: p.Cols(), cols: newLineage(p.ColIDs, p.Cols(), former.ColIDs, former.Cols()),
	}
}

func newLineage(ids IDs, count int, former IDs, formerCount int) lineage {
	if last := formerCount - 1; last < 0 || ids.Of(last) == former.Of(last) && count >= formerCount {
		return lineage{formerCount: formerCount} // a deletion would have moved the last
	}
	return lineage{formerCount, ids.origins(count, former, formerCount)}
}

func (l lineage) origin(k int) int {
	switch {
	case l.origins != nil:
		return int(l.origins[k])
	case k < l.formerCount:
		return k
	default:
		return -1
	}
}

func (l lineage) keeps(count int) bool { return l.origins == nil && l.formerCount == count }

// FormerRow returns the index that a row had, or -1 if it is new.
func (e Edit) FormerRow(i int) int { return e.rows.origin(i) }

// FormerCol returns the index that a column had, or -1 if it is new.
func (e Edit) FormerCol(j int) int { return e.cols.origin(j) }

// KeepsRows reports whether no row was added or deleted.
func (e Edit) KeepsRows() bool { return e.rows.keeps(e.Rows) }

// Deletes reports whether some row or column is gone.
func (e Edit) Deletes() bool { return e.rows.origins != nil || e.cols.origins != nil }

// KeepsLines reports whether no row or column was added or deleted.
func (e Edit) KeepsLines() bool { return e.KeepsRows() && e.cols.keeps(e.Cols) }

// Carry returns a basis of the former version, which has no Support, for the later
// one. New rows are basic and new columns are not. After a deletion the number of
// basics may be wrong.
func (e Edit) Carry(b *Basis) *Basis {
	return &Basis{Row: e.rows.carry(b.Row, e.Rows, Basic), Col: e.cols.carry(b.Col, e.Cols, AtLower)}
}

func (l lineage) carry(former []BasisStatus, count int, ifNew BasisStatus) []BasisStatus {
	statuses := slices.Repeat([]BasisStatus{ifNew}, count)
	for k := range statuses {
		if origin := l.origin(k); origin >= 0 {
			statuses[k] = former[origin]
		}
	}
	return statuses
}

// Subset returns the version of p, in the general shape, that has only some rows and
// columns. Their indices rise, and they have at most math.MaxInt32 entries.
func (p *Problem) Subset(rows, cols []int32) *Problem {
	q := &Problem{
		A: sparse.NewMatrix(len(rows), len(cols), 0), Offset: p.Offset, Maximize: p.Maximize,
		RowLower: Gather(rows, func(i int) float64 { return p.RowLower[i] }),
		RowUpper: Gather(rows, func(i int) float64 { return p.RowUpper[i] }),
		RowIDs:   p.RowIDs.Subset(rows, p.Rows()), ColIDs: p.ColIDs.Subset(cols, p.Cols()),
	}
	newRow := slices.Repeat([]int32{-1}, p.Rows())
	for k, i := range rows {
		newRow[i] = int32(k)
	}
	for j, c := range p.Columns() {
		if q.Cols() == len(cols) || int(cols[q.Cols()]) != j {
			continue
		}
		q.Cost, q.ColLower, q.ColUpper = append(q.Cost, c.Cost), append(q.ColLower, c.Lower), append(q.ColUpper, c.Upper)
		for k, i := range c.Rows {
			if newRow[i] >= 0 {
				q.A.Push(newRow[i], c.Values[k])
			}
		}
		q.A.EndColumn()
	}
	return q
}

// Subset is that of the Problem, with the names and the integer marks.
func (m *Model) Subset(rows, cols []int32) Model {
	subset := m.NameSubset(m.Problem.Subset(rows, cols), rows, cols)
	for _, j := range m.Integer {
		if k, kept := slices.BinarySearch(cols, j); kept {
			subset.Integer = append(subset.Integer, int32(k))
		}
	}
	return subset
}

// NameSubset gives p the names of some rows and columns of m. It stores every name,
// since a stand-in would change with its index.
func (m *Model) NameSubset(p *Problem, rows, cols []int32) Model {
	subset := Model{Problem: *p, Name: m.Name, ObjectiveName: m.ObjectiveName}
	for _, i := range rows {
		subset.RowNames.Append([]byte(m.RowName(int(i))))
	}
	for _, j := range cols {
		subset.ColNames.Append([]byte(m.ColName(int(j))))
	}
	return subset
}
