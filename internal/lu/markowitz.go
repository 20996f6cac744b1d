package lu

import "math"

// searchLines is the number of rows and columns that a search looks at once it
// has a candidate. Looking further saves little fill.
const searchLines = 4

// candidate is the best pivot that a Markowitz search has seen.
type candidate struct {
	row, col int32
	merit    int64   // (row length - 1)·(column length - 1), which bounds the fill
	share    float64 // its magnitude over the greatest of its column
}

func (c *candidate) offer(row, col int32, merit int64, share float64) {
	if merit < c.merit || share > c.share {
		*c = candidate{row, col, merit, share}
	}
}

// choosePivot looks through the shortest columns and rows for an entry of small
// Markowitz merit that passes the threshold. If it meets a column that has only
// noise, it returns that with the row none.
func (e *elimination) choosePivot() (row, col int32) {
	n := &e.nucleus
	best := candidate{row: none, merit: math.MaxInt64}
	searched := 0
	for count := int64(1); ; count++ {
		if int(count) < len(n.cols.first) {
			for j := n.cols.first[count]; j != none; j = n.cols.line[j].next {
				if !(n.largestIn(j) >= minPivot) { // also for NaN
					return none, j
				}
				e.searchColumn(j, &best)
				if searched++; searched >= searchLines || best.merit <= (count-1)*(count-1) {
					return best.row, best.col
				}
			}
		}
		if int(count) < len(n.rows.first) {
			for i := n.rows.first[count]; i != none; i = n.rows.line[i].next {
				e.searchRow(i, &best)
				if searched++; best.row != none && (searched >= searchLines || best.merit <= count*(count-1)) {
					return best.row, best.col
				}
			}
		}
		if best.row != none && best.merit <= count*count {
			return best.row, best.col
		}
	}
}

func (e *elimination) searchColumn(j int32, best *candidate) {
	n := &e.nucleus
	rows, values := n.cols.indices(j), n.cols.values(j)
	for k, i := range rows {
		if merit := int64(n.rows.line[i].count-1) * int64(len(rows)-1); merit <= best.merit {
			e.offerIfStable(best, i, j, merit, values[k])
		}
	}
	e.work += int64(nucleusLineWork + 2*nucleusEntryWork*len(rows))
}

func (e *elimination) searchRow(i int32, best *candidate) {
	n := &e.nucleus
	columns := n.rows.indices(i)
	for _, j := range columns {
		rows := n.cols.indices(j)
		if merit := int64(len(columns)-1) * int64(len(rows)-1); merit < best.merit {
			e.offerIfStable(best, i, j, merit, n.cols.values(j)[find(rows, i)])
			e.work += int64(nucleusLineWork/2 + nucleusEntryWork*len(rows))
		}
	}
	e.work += int64(nucleusLineWork + nucleusEntryWork*len(columns))
}

func (e *elimination) offerIfStable(best *candidate, i, j int32, merit int64, value float64) {
	size, largest := math.Abs(value), e.nucleus.largestIn(j)
	if size >= e.threshold*largest && size >= minPivot {
		best.offer(i, j, merit, size/largest)
	}
}

// largestIn returns the greatest magnitude in column j.
func (n *nucleus) largestIn(j int32) float64 {
	if n.largest[j] == unknown {
		// Magnitudes order like their bits, and integers have a branchless max.
		var largest uint64
		for _, v := range n.cols.values(j) {
			largest = max(largest, math.Float64bits(v)<<1)
		}
		n.largest[j] = math.Float64frombits(largest >> 1)
	}
	return n.largest[j]
}
