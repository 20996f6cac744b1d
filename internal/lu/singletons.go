package lu

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// singletonEntryWork is the counted work of the singleton passes per entry.
const singletonEntryWork = 30

// singletons finds the pivots that are alone in their column or row. They need
// no arithmetic, and most of a typical basis is made of them.
type singletons struct {
	rowStart, rowColumns []int32 // the pattern by rows, without the logicals' rows
	rowCount, colCount   []int32 // entries that are still active
	queue                []int32
}

func (e *elimination) takeSingletons() {
	e.colDone = sparse.Filled(e.colDone, len(e.columns), false)
	e.indexRows()
	e.takeColumnSingletons()
	e.columnSingletonEnd = len(e.pivots)
	e.takeRowSingletons()
}

// indexRows counts the active entries and lists each row's columns.
func (e *elimination) indexRows() {
	s, m := &e.singletons, e.a.Rows
	s.rowCount = sparse.Filled(s.rowCount, m, 0)
	s.colCount = sparse.Resize(s.colCount, len(e.columns))
	s.rowStart = sparse.Resize(s.rowStart, m+1)
	rowCount, stepOfRow := s.rowCount, e.stepOfRow
	for c := range e.columns {
		rows, _ := e.column(int32(c))
		count := int32(0)
		for _, i := range rows {
			active := int32(uint32(stepOfRow[i]) >> 31) // 1 for unpivoted, with no branch to mispredict
			rowCount[i] += active
			count += active
		}
		s.colCount[c] = count
		e.work += int64(singletonEntryWork * (len(rows) + 1))
	}
	end := int32(0)
	for i, count := range rowCount {
		end += count
		s.rowStart[i] = end
	}
	s.rowStart[m] = end
	s.rowColumns = sparse.Resize(s.rowColumns, int(end))
	rowStart, rowColumns := s.rowStart, s.rowColumns
	for c := range e.columns {
		rows, _ := e.column(int32(c))
		for _, i := range rows {
			if stepOfRow[i] == unpivoted {
				rowStart[i]--
				rowColumns[rowStart[i]] = int32(c)
			}
		}
	}
}

func (s *singletons) row(i int32) []int32 { return s.rowColumns[s.rowStart[i]:s.rowStart[i+1]] }

func (s *singletons) enqueueOnes(counts []int32) {
	s.queue = s.queue[:0]
	for i, count := range counts {
		if count == 1 {
			s.queue = append(s.queue, int32(i))
		}
	}
}

func (e *elimination) takeColumnSingletons() {
	s := &e.singletons
	s.enqueueOnes(s.colCount)
	for next := 0; next < len(s.queue); next++ {
		c := s.queue[next]
		if s.colCount[c] != 1 {
			continue
		}
		rows, values := e.column(c)
		k := 0
		for e.stepOfRow[rows[k]] != unpivoted {
			k++
		}
		if math.Abs(values[k]) < minPivot {
			continue
		}
		e.record(rows[k], c, values[k])
		s.rowCount[rows[k]] = 0
		for _, other := range s.row(rows[k]) {
			if s.colCount[other]--; s.colCount[other] == 1 {
				s.queue = append(s.queue, other)
			}
		}
	}
}

func (e *elimination) takeRowSingletons() {
	s := &e.singletons
	s.enqueueOnes(s.rowCount)
	for next := 0; next < len(s.queue); next++ {
		row := s.queue[next]
		if s.rowCount[row] != 1 {
			continue
		}
		columns := s.row(row)
		for e.colDone[columns[0]] {
			columns = columns[1:]
		}
		rows, values := e.column(columns[0])
		value := values[find(rows, row)]
		if math.Abs(value) < minPivot {
			continue
		}
		step := e.record(row, columns[0], value)
		for k, i := range rows {
			if e.stepOfRow[i] != unpivoted {
				continue
			}
			e.lower = append(e.lower, kernel.Entry{Target: i, Source: step, Value: values[k] / value})
			if s.rowCount[i]--; s.rowCount[i] == 1 {
				s.queue = append(s.queue, i)
			}
		}
	}
}

// find returns the place of a value that the list is known to hold.
func find(list []int32, value int32) int {
	k := 0
	for list[k] != value {
		k++
	}
	return k
}
