package mps

import (
	"bytes"
	"fmt"
	"io"
	"math"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// maxFreeName is the longest name that Clp reads safely; GLPK takes 255 bytes.
const maxFreeName = 150

type writer struct {
	*emit.Writer
	model   *lp.Model
	source  emit.Columns
	bounded bool // some column needs a record in BOUNDS
	names   *emit.Names
	fixed   bool
	pending string // the header to write before the next record, if there is one
	number  []byte
	spilled int // numbers too long for their field in the fixed layout
}

// Write writes a model so that it reads back bit for bit, and returns warnings.
func Write(dst io.Writer, m *lp.Model, columns emit.Columns, fixed bool) ([]string, error) {
	for i, lower := range m.RowLower {
		if lower > m.RowUpper[i] {
			return nil, fmt.Errorf("the bounds of row %s cross, which MPS cannot express; write an LP file instead",
				scan.Quote([]byte(m.RowName(i))))
		}
	}
	rule := emit.NameRule{MaxLength: maxFreeName, Repair: repairFreeName}
	if fixed {
		rule = emit.NameRule{MaxLength: nameWidth, Repair: repairFixedName, IgnoreSpaces: true} // as Clp and GLPK do
	}
	w := &writer{Writer: emit.NewWriter(dst), model: m, source: columns, names: emit.SafeNames(m, rule), fixed: fixed}
	w.heading()
	w.rows()
	w.columns()
	w.rightHandSides()
	w.ranges()
	w.bounds()
	w.Line("ENDATA")
	return w.warnings(), w.Flush()
}

func repairFreeName(dst, name []byte) []byte {
	return emit.AppendWord(appendGuard(dst, name), name)
}

func repairFixedName(dst, name []byte) []byte {
	if name[0] == ' ' || name[len(name)-1] == ' ' {
		return repairFreeName(dst, name)
	}
	return emit.AppendPrintable(appendGuard(dst, name), name)
}

// appendGuard puts "_" before a name that some reader would take for a comment,
// a marker, a section, one of the writer's sets or the sign of a number.
func appendGuard(dst, name []byte) []byte {
	switch string(name) {
	case "+", "-", rhsSet, rangeSet, boundSet:
		return append(dst, '_')
	}
	if name[0] == '$' || name[0] == '*' || bytes.HasPrefix(name, []byte(markerWord)) || IsHeader(name) {
		return append(dst, '_')
	}
	return dst
}

// The names of the sets are ones that models are unlikely to use.
const rhsSet, rangeSet, boundSet = "RHS_SET", "RNG_SET", "BND_SET"

func (w *writer) warnings() []string {
	warnings := w.names.Warnings()
	if w.model.Maximize {
		warnings = append(warnings, "the sense is written as OBJSENSE MAX, which Clp ignores and GLPK rejects; "+
			"for those, write an LP file")
	}
	if w.model.Offset != 0 {
		warnings = append(warnings, "the objective's constant is written as minus its right-hand side, "+
			"which GLPK reads with the other sign; for GLPK, write an LP file")
	}
	if w.spilled > 0 {
		warnings = append(warnings, fmt.Sprintf("numbers that overrun their field so as to stay exact: %d; "+
			"for a strict reader of fixed MPS, write free MPS instead", w.spilled))
	}
	return warnings
}

func (w *writer) heading() {
	w.Text("NAME")
	w.Tab(secondNameAt)
	title := emit.Title(w.model)
	if len(title) == 0 {
		title = []byte(untitled)
	}
	w.Bytes(title)
	if !w.fixed {
		w.Text(freeMark)
	}
	w.Line("")
	if w.model.Maximize {
		w.Line("OBJSENSE")
		w.Line("    MAX")
	}
}

// begin starts a record with its code and first name.
func (w *writer) begin(code string, name []byte) {
	if w.pending != "" {
		w.Line(w.pending)
		w.pending = ""
	}
	w.Tab(codeAt)
	w.Text(code)
	w.Tab(firstNameAt)
	w.Bytes(name)
}

// record writes a line of two names and a value.
func (w *writer) record(code string, first, second []byte, value float64) {
	w.number = appendValue(w.number[:0], value, w.fixed)
	w.spelledRecord(code, first, second, w.number)
}

func (w *writer) spelledRecord(code string, first, second, value []byte) {
	w.begin(code, first)
	w.Tab(secondNameAt)
	w.Bytes(second)
	if len(value) > 0 {
		w.Tab(firstValueAt)
		w.Bytes(value)
	}
	if w.fixed && len(value) > valueWidth {
		w.spilled++
	}
	w.Line("")
}

func (w *writer) rows() {
	w.Line("ROWS")
	w.begin("N", w.names.Objective)
	w.Line("")
	for i := range w.model.Rows() {
		kind, _ := w.rowForm(i)
		w.begin(kind, w.names.Rows.Bytes(i))
		w.Line("")
	}
}

// rowForm returns the type and right-hand side of row i. A ranged row rests on
// its bound of smaller size, which a sum with the range could not reproduce. A
// free row gets an infinite side, since readers drop N rows.
func (w *writer) rowForm(i int) (kind string, rhs float64) {
	lower, upper := w.model.RowLower[i], w.model.RowUpper[i]
	switch {
	case lower == upper:
		return "E", lower
	case math.Abs(lower) < math.Abs(upper):
		return "G", lower
	default:
		return "L", upper
	}
}

func (w *writer) columns() {
	w.Line("COLUMNS")
	integers, inIntegers := w.model.Integer, false
	for j, c := range w.source {
		if w.Failed() {
			return
		}
		if isInteger := takeIfFirst(&integers, j); isInteger != inIntegers {
			inIntegers = isInteger
			w.marker(inIntegers)
		}
		name := w.names.Cols.Bytes(j)
		if c.Cost != 0 || len(c.Rows) == 0 {
			w.record("", name, w.names.Objective, c.Cost)
		}
		for k, i := range c.Rows {
			w.record("", name, w.names.Rows.Bytes(int(i)), c.Values[k])
		}
		w.bounded = w.bounded || inIntegers || c.Lower != 0 || !math.IsInf(c.Upper, 1)
	}
	if inIntegers {
		w.marker(false)
	}
}

// takeIfFirst removes j from the head of a rising list, if it is there.
func takeIfFirst(list *[]int32, j int) bool {
	if len(*list) == 0 || int((*list)[0]) != j {
		return false
	}
	*list = (*list)[1:]
	return true
}

func (w *writer) marker(opens bool) {
	w.begin("", []byte("MARKER"))
	w.Tab(secondNameAt)
	w.Text(markerWord)
	w.Tab(thirdNameAt)
	if opens {
		w.Line("'INTORG'")
	} else {
		w.Line("'INTEND'")
	}
}

func (w *writer) rightHandSides() {
	w.Line("RHS")
	set := []byte(rhsSet)
	if w.model.Offset != 0 {
		w.record("", set, w.names.Objective, -w.model.Offset)
	}
	for i := range w.model.Rows() {
		if _, rhs := w.rowForm(i); rhs != 0 {
			w.record("", set, w.names.Rows.Bytes(i), rhs)
		}
	}
}

func (w *writer) ranges() {
	w.pending = "RANGES"
	for i, lower := range w.model.RowLower {
		upper := w.model.RowUpper[i]
		if lower == upper || math.IsInf(lower, 0) || math.IsInf(upper, 0) {
			continue
		}
		near, far := upper, lower
		if kind, _ := w.rowForm(i); kind == "G" {
			near, far = lower, upper
		}
		w.number = appendRange(w.number[:0], near, far, w.fixed)
		w.spelledRecord("", []byte(rangeSet), w.names.Rows.Bytes(i), w.number)
	}
}

func (w *writer) bounds() {
	if !w.bounded {
		return
	}
	w.pending = "BOUNDS"
	integers := w.model.Integer
	for j, c := range w.source {
		w.columnBounds(j, c.Lower, c.Upper, takeIfFirst(&integers, j))
	}
}

// columnBounds leaves nothing to a default on which readers differ: the lower
// bound under a negative upper one, and the upper bound of an integer column.
func (w *writer) columnBounds(j int, lower, upper float64, isInteger bool) {
	set, name := []byte(boundSet), w.names.Cols.Bytes(j)
	switch {
	case lower == upper:
		w.record("FX", set, name, lower)
		return
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		w.spelledRecord("FR", set, name, nil)
		return
	case math.IsInf(lower, -1):
		w.spelledRecord("MI", set, name, nil)
	case lower != 0 || upper < 0:
		w.record("LO", set, name, lower)
	}
	if !math.IsInf(upper, 1) {
		w.record("UP", set, name, upper)
	} else if isInteger {
		w.spelledRecord("PL", set, name, nil)
	}
}
