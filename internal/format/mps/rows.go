package mps

import (
	"bytes"
	"math"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

func (r *reader) rowRecord(fields [][]byte) error {
	if len(fields) > 2 && fields[2][0] == '$' {
		fields = fields[:2]
	}
	if len(fields) != 2 || len(fields[0]) == 0 || len(fields[1]) == 0 {
		return r.misshapenRow(fields)
	}
	kind := scan.Lower(fields[0][0])
	if len(fields[0]) > 1 || kind != 'n' && kind != 'e' && kind != 'l' && kind != 'g' {
		return r.s.Fail(scan.Quote(fields[0])+" is not a type of row", "write N, E, L or G")
	}
	if err := r.growth.AppendName(&r.model.RowNames, fields[1]); err != nil {
		return err
	}
	r.rowKind = append(r.rowKind, kind)
	r.rowLines.note(len(r.rowKind)-1, r.s.LineNumber())
	return nil
}

func (r *reader) misshapenRow(fields [][]byte) error {
	const withPriorityWeightAndTolerances = 6
	if len(fields) == withPriorityWeightAndTolerances && scan.Is(fields[0], "n") {
		if _, ok := scan.Number(fields[2]); ok {
			return r.refuse("several ranked objectives")
		}
	}
	return r.misshapen(fields, "a row's type and its name")
}

// rowLines recalls on which line each row was declared, as runs of rows on
// consecutive lines.
type rowLines []struct{ row, line int }

func (l *rowLines) note(row, line int) {
	if n := len(*l); n == 0 || (*l)[n-1].line+row-(*l)[n-1].row != line {
		*l = append(*l, struct{ row, line int }{row, line})
	}
}

func (l *rowLines) of(row int) int {
	k := len(*l) - 1
	for (*l)[k].row > row {
		k--
	}
	return (*l)[k].line + row - (*l)[k].row
}

// closeRows indexes the rows in one go, which spares the table any regrowth.
func (r *reader) closeRows() error {
	names := &r.model.RowNames
	r.model.A.Rows, r.freeRows = names.Len(), bytes.Count(r.rowKind, []byte("n"))
	table, repeats := r.s.Index(names)
	for i := 0; repeats; i++ {
		if name := names.Bytes(i); table.Find(name) != i {
			return r.s.FailAt(r.rowLines.of(i), nil, "row "+scan.Quote(name)+" is declared twice", "give each row its own name")
		}
	}
	r.rowTable = table
	return nil
}

// objectiveRow returns the row that OBJNAME names, or the first N row, or -1.
func (r *reader) objectiveRow() (int, error) {
	name := []byte(r.model.ObjectiveName)
	if len(name) == 0 {
		return bytes.IndexByte(r.rowKind, 'n'), nil
	}
	i := r.rowTable.Find(name)
	if i < 0 || r.rowKind[i] != 'n' {
		return 0, r.s.FailAt(0, nil, "OBJNAME names "+scan.Quote(name)+", which is not an N row", "declare it in ROWS with the type N")
	}
	return i, nil
}

// finishObjective takes the objective's name and constant from its row.
func (r *reader) finishObjective(objective int) error {
	m := &r.model
	if objective < 0 {
		return nil
	}
	m.ObjectiveName = string(m.RowNames.Bytes(objective))
	rhs, _ := r.rhs.at(objective)
	if m.Offset = 0 + r.ledger.Put(lp.Objective, lp.Constant, rhs.Times(-1)); math.IsInf(m.Offset, 0) {
		return r.s.FailAt(0, nil, "the objective's constant is infinite", "give the objective a finite right-hand side")
	}
	return nil
}

// finishRows keeps the rows that are constraints and gives them their bounds.
func (r *reader) finishRows(objective int) error {
	m := &r.model
	// The bounds overwrite the values that they come from, never ahead of reading.
	m.RowLower, m.RowUpper = r.rhs.storage(len(r.rowKind)), r.ranges.storage(len(r.rowKind))
	for i, kind := range r.rowKind {
		if kind == 'n' {
			if i != objective {
				r.s.WarnAt(0, "N row %s is not the objective, and is dropped", m.RowNames.Bytes(i))
			}
			continue
		}
		low, high := r.rowBounds(i)
		lower, upper := r.ledger.Put(len(m.RowLower), lp.LowerBound, low), r.ledger.Put(len(m.RowUpper), lp.UpperBound, high)
		if math.IsInf(lower, 1) || math.IsInf(upper, -1) {
			return r.s.FailAt(r.rowLines.of(i), nil, "row "+scan.Quote(m.RowNames.Bytes(i))+" must reach an infinite right-hand side",
				"give it one below 1e20 in size")
		}
		m.RowLower, m.RowUpper = append(m.RowLower, lower), append(m.RowUpper, upper)
	}
	m.RowNames.Filter(func(i int) bool { return r.rowKind[i] != 'n' })
	m.A.Rows = len(m.RowLower)
	return nil
}

// rowBounds combines a row's type, right-hand side b and range R:
//
//	G, or E with R ≥ 0:  [b, b+|R|]
//	L, or E with R < 0:  [b-|R|, b]
func (r *reader) rowBounds(i int) (lower, upper scan.Figure) {
	rhs, _ := r.rhs.at(i)
	rhs = rhs.Bound()
	width := r.rangeOf(i)
	if width == (scan.Figure{}) {
		return rhs, rhs
	}
	side := towardsFarSide(r.rowKind[i], width.Value)
	far := scan.Figure{Value: math.Inf(int(side))}
	if size := math.Abs(width.Value); size < lp.InfiniteBound || r.ranges.precise[int32(i)] != nil {
		step := width.Times(side * math.Copysign(1, width.Value))
		far = r.ledger.RoundedSum(rhs, step, lp.Bound(r.ranges.farSide(i, rhs.Value, side, size)))
	}
	if side < 0 {
		return far, rhs
	}
	return rhs, far
}

// rangeOf returns the range of row i. Without one it is 0 for an equation, and else infinite.
func (r *reader) rangeOf(i int) scan.Figure {
	width, ranged := r.ranges.at(i)
	if !ranged && r.rowKind[i] != 'e' {
		width.Value = math.Inf(1)
	}
	return width
}

// towardsFarSide returns the sign of the step from a row's right-hand side to its other bound.
func towardsFarSide(kind byte, width float64) float64 {
	if kind == 'l' || kind == 'e' && width < 0 {
		return -1
	}
	return 1
}
