package mps

import (
	"bytes"
	"math"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// columnRecord appends to the last column, or begins a new one if the name
// differs. Names are not looked up here: closeColumns finds those that recur.
func (r *reader) columnRecord(fields [][]byte) error {
	if len(fields) == 1 {
		return r.misshapen(fields, "a column, a row and a value")
	}
	if len(fields) > 2 && string(fields[1]) == "'MARKER'" {
		return r.marker(fields[2])
	}
	var found [2]entry
	n, err := r.entries(fields[1:], &found)
	if err != nil {
		return r.looseMarker(fields, err)
	}
	for _, e := range found[:n] {
		if math.Abs(e.value) > math.MaxFloat64 {
			return r.s.Fail("a coefficient is infinite", "only bounds and right-hand sides may be")
		}
	}
	a := &r.model.A
	if name := fields[0]; a.Cols == 0 || len(name) > 0 && !bytes.Equal(name, r.model.ColNames.Bytes(a.Cols-1)) {
		if err := r.beginColumn(name); err != nil {
			return err
		}
	}
	for _, e := range found[:n] {
		if len(a.Index) == cap(a.Index) {
			if err := r.growth.GrowEntries(a); err != nil {
				return err
			}
		}
		a.Push(e.row, e.value)
	}
	a.Start[a.Cols] = int32(len(a.Index))
	return nil
}

func (r *reader) beginColumn(name []byte) error {
	if len(name) == 0 {
		return r.misshapen(nil, "a column's name")
	}
	if err := r.growth.AppendName(&r.model.ColNames, name); err != nil {
		return err
	}
	a := &r.model.A
	a.Start = scan.Grow(r.growth, a.Start)
	a.EndColumn()
	var flags colFlags
	if r.inIntegers {
		flags = integer
	}
	r.colFlags = append(scan.Grow(r.growth, r.colFlags), flags)
	return nil
}

// looseMarker reads a marker that is spelled or placed unusually. For any other
// line it returns the reason why that holds no entries.
func (r *reader) looseMarker(fields [][]byte, reason error) error {
	for k := min(2, len(fields)-2); k >= 0; k-- {
		if scan.Is(unquote(fields[k]), "marker") && (k > 0 || len(fields) == 2) {
			return r.marker(fields[k+1])
		}
	}
	return reason
}

func unquote(word []byte) []byte { return bytes.Trim(word, `'"`) }

func (r *reader) marker(word []byte) error {
	switch word = unquote(word); {
	case scan.Is(word, "intorg"), scan.Is(word, "intend"):
		r.inIntegers = scan.Is(word, "intorg")
		return nil
	case scan.Is(word, "sosorg"), scan.Is(word, "sosend"):
		return r.refuse("special ordered sets (SOS)")
	default:
		return r.s.Fail(scan.Quote(word)+" is not a known marker", "write 'INTORG' or 'INTEND'")
	}
}

// closeColumns indexes the columns and gives them their default bounds.
func (r *reader) closeColumns() {
	m := &r.model
	var repeats bool
	if r.columns, repeats = indexColumns(&m.ColNames); repeats {
		r.joinRuns(r.columns.table)
		r.columns, _ = indexColumns(&m.ColNames)
	}
	m.ColLower = scan.Make[float64](m.A.Cols)
	m.ColUpper = filled(m.A.Cols, math.Inf(1))
}

// joinRuns makes one column of all runs of entries under the same name.
func (r *reader) joinRuns(table *scan.Table) {
	runs := &r.model.A
	var names lp.Names
	var flags []colFlags
	// Transposing twice, with the runs renumbered between, sorts them together.
	column := make([]int32, runs.Cols)
	for run := range column {
		name := r.model.ColNames.Bytes(run)
		if first := table.Find(name); first < run {
			column[run] = column[first]
			flags[column[run]] |= r.colFlags[run]
			continue
		}
		column[run] = int32(names.Len())
		names.Append(name)
		flags = append(flags, r.colFlags[run])
	}
	byRow := runs.Transpose()
	for k, run := range byRow.Index {
		byRow.Index[k] = column[run]
	}
	byRow.Rows = names.Len()
	r.model.A, r.model.ColNames, r.colFlags = byRow.Transpose(), names, flags
}

// finishMatrix moves the objective's entries into the costs, and drops zeros and
// the other N rows, in place.
func (r *reader) finishMatrix(position []int32, objective int) {
	m, a := &r.model, &r.model.A
	m.Cost = scan.Make[float64](a.Cols)
	from, kept := int32(0), int32(0)
	for j := range a.Cols {
		to := a.Start[j+1]
		for k := from; k < to; k++ {
			row, value := a.Index[k], a.Value[k]
			if int(row) == objective && value != 0 {
				m.Cost[j] = value
			} else if i := position[row]; i >= 0 && value != 0 {
				a.Index[kept], a.Value[kept] = i, value
				kept++
			}
		}
		from, a.Start[j+1] = to, kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
}

// sumRepeats adds each repeated entry to its first, and leaves a zero behind.
// In after[i], zero at first, it keeps the place after row i's latest first entry.
func (r *reader) sumRepeats(after []int32) error {
	a := &r.model.A
	for j := range a.Cols {
		from, to := a.Start[j], a.Start[j+1]
		for k := from; k < to; k++ {
			row := a.Index[k]
			if after[row] <= from {
				after[row] = k + 1
				continue
			}
			colName, rowName := r.model.ColNames.Bytes(j), r.model.RowNames.Bytes(int(row))
			r.s.WarnAt(0, "column %s has duplicate entries in row %s, which are summed", colName, rowName)
			sum := a.Value[after[row]-1] + a.Value[k]
			if math.IsInf(sum, 0) {
				return r.s.FailAt(0, nil, "the entries of column "+scan.Quote(colName)+" in row "+scan.Quote(rowName)+
					" sum to infinity", "scale them down")
			}
			a.Value[after[row]-1], a.Value[k] = sum, 0
		}
	}
	return nil
}
