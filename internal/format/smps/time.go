package smps

import (
	"fmt"
	"slices"

	"github.com/parplex/parplex/internal/format/scan"
)

// maxPeriods is far more than a tree of MaxScenarios can use, and bounds its depth.
const maxPeriods = 1000

// timeReader reads a time file. An implicit one names the first column and row of each
// period. An explicit one lists the periods, and then that of each row and column.
type timeReader struct {
	lines
	// record reads a line of the current section.
	record             func(fields [][]byte) error
	firstRow, firstCol []int
}

func readTime(s *scan.Scanner, c *core) error {
	r := &timeReader{lines: newLines(s, c)}
	c.rows.period, c.cols.period = slices.Repeat([]int32{-1}, c.Rows()), slices.Repeat([]int32{-1}, c.Cols())
	if err := r.each(r.line, nil); err != nil {
		return err
	}
	if len(c.periods) < 2 {
		return r.failWhole("the file has fewer than two periods", "list them under PERIODS, or solve the core file alone with --format mps")
	}
	for t := range r.firstRow {
		fillFrom(c.rows.period, r.firstRow, t)
		fillFrom(c.cols.period, r.firstCol, t)
	}
	if i := slices.Index(c.rows.period, -1); i >= 0 {
		return r.failWhole("row "+c.quoteRow(int32(i))+" is in no period", "list it under ROWS")
	}
	if j := slices.Index(c.cols.period, -1); j >= 0 {
		return r.failWhole("column "+c.quoteCol(int32(j))+" is in no period", "list it under COLUMNS")
	}
	c.rows.index(len(c.periods))
	c.cols.index(len(c.periods))
	return r.checkStaircase()
}

// fillFrom gives period t the members from its first up to that of the next. The
// first period also takes any that come before.
func fillFrom(period []int32, first []int, t int) {
	from, to := first[t], len(period)
	if t == 0 {
		from = 0
	}
	if t+1 < len(first) {
		to = first[t+1]
	}
	for k := from; k < to; k++ {
		period[k] = int32(t)
	}
}

func (r *timeReader) line(fields [][]byte) error {
	switch word := fields[0]; {
	case r.record == nil && isAny(word, "time", "name"):
	case r.record == nil && scan.Is(word, "periods"):
		r.record = r.periodRecord
	case r.record == nil:
		return r.Fail(scan.Quote(word)+" is not a section of a time file", "the sections are TIME, PERIODS, ROWS, COLUMNS and ENDATA")
	case len(fields) == 1 && isAny(word, "rows", "columns") && len(r.firstRow) > 0:
		return r.Fail("the periods are given both by their first members and by lists", "put only their names under PERIODS, or remove ROWS and COLUMNS")
	case len(fields) == 1 && scan.Is(word, "rows"):
		r.record = r.rowRecord
	case len(fields) == 1 && scan.Is(word, "columns"):
		r.record = r.colRecord
	default:
		return r.record(fields)
	}
	return nil
}

func (r *timeReader) periodRecord(fields [][]byte) error {
	c, name := r.core, fields[len(fields)-1]
	implicit := len(fields) == 3
	switch {
	case !implicit && len(fields) != 1, len(c.periods) > 0 && implicit != (len(r.firstRow) > 0):
		return r.Misshapen("a period's first column, its first row and its name, or on every line only a name")
	case c.findPeriod(name) >= 0:
		return r.Fail("period "+scan.Quote(name)+" is declared twice", "give each period its own name")
	case len(c.periods) == maxPeriods:
		return r.Fail(fmt.Sprintf("the model has more than %d periods, which is the limit", maxPeriods), "merge some of them")
	}
	c.periods = append(c.periods, string(name))
	if implicit {
		return r.beginPeriod(fields[0], fields[1])
	}
	return nil
}

func (r *timeReader) beginPeriod(colName, rowName []byte) error {
	j := r.core.colTable.Find(colName)
	if j < 0 {
		return r.unknown("column", colName)
	}
	i, free := r.core.FreeRows[string(rowName)]
	if !free {
		if i = r.core.rowTable.Find(rowName); i < 0 {
			return r.unknown("row", rowName)
		}
	}
	if t := len(r.firstRow) - 1; t >= 0 && (i < r.firstRow[t] || j < r.firstCol[t]) {
		return r.Fail("this period begins before the one above it", "sort the core file's rows and columns by period, or list them under ROWS and COLUMNS here")
	}
	r.firstRow, r.firstCol = append(r.firstRow, i), append(r.firstCol, j)
	return nil
}

func (r *timeReader) rowRecord(fields [][]byte) error {
	if _, free := r.core.FreeRows[string(fields[0])]; free {
		return nil
	}
	return r.assign("row", r.core.rowTable, r.core.rows.period, fields)
}

func (r *timeReader) colRecord(fields [][]byte) error {
	return r.assign("column", r.core.colTable, r.core.cols.period, fields)
}

func (r *timeReader) assign(what string, names *scan.Table, period []int32, fields [][]byte) error {
	if len(fields) != 2 {
		return r.Misshapen("a " + what + " and its period")
	}
	k, t := names.Find(fields[0]), int32(r.core.findPeriod(fields[1]))
	switch {
	case k < 0:
		return r.unknown(what, fields[0])
	case t < 0:
		return r.Fail("period "+scan.Quote(fields[1])+" is unknown", "declare it under PERIODS, or correct its spelling and case")
	case period[k] >= 0 && period[k] != t:
		return r.Fail(what+" "+scan.Quote(fields[0])+" is in two periods", "remove one of its lines")
	}
	period[k] = t
	return nil
}

// checkStaircase refuses a constraint on a decision that comes after it.
func (r *timeReader) checkStaircase() error {
	c := r.core
	for j := range c.Cols() {
		rows, _ := c.A.Column(j)
		for _, i := range rows {
			if c.rows.period[i] < c.cols.period[j] {
				return r.failWhole(c.looksAhead(i, int32(j)))
			}
		}
	}
	return nil
}

func (c *core) looksAhead(i, j int32) (cause, remedy string) {
	return fmt.Sprintf("row %s of period %s has an entry in column %s of the later period %s",
			c.quoteRow(i), c.quotePeriod(c.rows.period[i]), c.quoteCol(j), c.quotePeriod(c.cols.period[j])),
		"move the row to the later period, or the column to the earlier one"
}
